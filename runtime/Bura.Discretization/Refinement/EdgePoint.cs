namespace Bura.Discretization.Refinement;

/// <summary>A new vertex, at a share of the way from one old vertex to another.</summary>
internal readonly record struct EdgePoint(int From, int To, double Share)
{
    public double Between(double from, double to) => from + (Share * (to - from));
}
