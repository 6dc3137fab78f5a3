namespace Bura.Solve;

/// <summary>A solution, with all that the report says about it.</summary>
internal sealed record Outcome(
    EllipticOperator Operator,
    double[] U,
    int Degree,
    double ErrorBound,
    IReadOnlyList<string> Warnings)
{
    public double ReadSeconds { get; init; }

    public double AnalyseSeconds { get; init; }

    public double FactorSeconds { get; init; }

    public double ApplySeconds { get; init; }
}
