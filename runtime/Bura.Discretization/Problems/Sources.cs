namespace Bura.Discretization.Problems;

/// <summary>All that makes up f: functions by region, and values at the vertices.</summary>
internal sealed record Sources(SourceTerm[] Terms, double[]? AtVertices)
{
    public bool IsSteady => Terms.All(term => term.IsSteady);
}
