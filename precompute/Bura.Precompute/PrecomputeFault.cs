namespace Bura.Precompute;

/// <summary>Why a request, name or file was refused, for a program to test.</summary>
public enum PrecomputeFault
{
    /// <summary>The code that threw named no cause.</summary>
    Unspecified,

    /// <summary>A name stands for no approximation.</summary>
    BadName,

    /// <summary>A value is not a finite number.</summary>
    BadNumber,

    /// <summary>A parameter lies outside its range, or does not go with another.</summary>
    OutOfRange,

    /// <summary>Doubles cannot hold the poles, or cannot meet the tolerance.</summary>
    BeyondDoubles,

    /// <summary>The degree, or even the largest degree, is too low for the interval or the tolerance.</summary>
    DegreeTooLow,

    /// <summary>The iteration stopped without a result.</summary>
    NotConverged,

    /// <summary>A data file is unreadable, damaged or edited.</summary>
    DamagedFile,

    /// <summary>A data file has a format that only a later release reads.</summary>
    LaterFormat,

    /// <summary>The numbers are not the approximation that they claim to be.</summary>
    FailedCertificate,
}
