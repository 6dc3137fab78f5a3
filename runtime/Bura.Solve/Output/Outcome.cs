namespace Bura.Solve.Output;

/// <summary>A solution, with all that the report says about it.</summary>
internal sealed record Outcome(double[] U, int Degree, SolveReport Bounds, IReadOnlyList<string> Warnings)
{
    /// <summary>Null if there was no unknown.</summary>
    public EllipticOperator? Operator { get; init; }

    public double ReadSeconds { get; init; }

    public double AnalyseSeconds { get; init; }

    public double FactorSeconds { get; init; }

    public double ApplySeconds { get; init; }

    public double ErrorBound => Bounds.ErrorBound;

    public int Size => Operator?.Size ?? 0;

    public string Method => Operator?.SolverName ?? "direct";

    public SpectralBounds Spectrum => Operator?.Spectrum ?? default(SpectralBounds) with { IsProved = true };
}
