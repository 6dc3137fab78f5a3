namespace Bura;

/// <summary>Why an iteration stopped short, for a program to test. Later releases may add causes.</summary>
public enum ConvergenceFault
{
    /// <summary>The code that threw named no cause.</summary>
    Unspecified,

    /// <summary>A shifted solve reached its limit on iterations, or stopped making progress.</summary>
    Solve,

    /// <summary>An estimate of the spectrum did not settle.</summary>
    Spectrum,
}
