namespace Bura.Benchmarks;

/// <summary>What bura-solve reports of a run, and what was measured around its process.</summary>
internal sealed record WholeJob(
    int Size,
    int Degree,
    string Method,
    double[] Spectrum,
    bool SpectrumProved,
    double ErrorBound,
    StageSeconds Seconds)
{
    /// <summary>The seconds from the start of the process to its exit, less its reading.</summary>
    public double Total { get; init; }

    /// <summary>The peak resident memory, reading included, or null without GNU time.</summary>
    public double? PeakBytes { get; init; }

    public string Description => $"{Method}, degree {Degree}, bounds {(SpectrumProved ? "proved" : "estimated")}";

    public string Stages =>
        $"analyse {Seconds.Analyse:F2}, spectrum {Seconds.Spectrum:F2}, factor {Seconds.Factor:F2}, apply "
            + $"{Seconds.Apply:F2}";
}
