namespace Bura.Discretization.Problems;

/// <summary>The source in one region, or everywhere, as a function of time that gives a function of place.</summary>
internal sealed record SourceTerm(MeshGroup? Region, Func<double, Func<Position, double>> At, bool IsSteady);
