namespace Bura.Discretization.Solving;

/// <summary>An estimate of the distance from the solution on a mesh to that of the equation.</summary>
/// <param name="Relative">In the L² norm, as a share of the solution's.</param>
/// <param name="Squares">Finds each cell's part of its square.</param>
/// <param name="Doubt">Why it cannot be trusted, if so.</param>
internal sealed record MeshEstimate(double Relative, Func<double[]> Squares, ResultWarning? Doubt)
{
    /// <summary>The same with a larger total, which the cells share as before.</summary>
    public MeshEstimate RaisedTo(double total)
    {
        double factor = Relative > 0 ? total / Relative * (total / Relative) : 0;
        return this with { Relative = total, Squares = () => Array.ConvertAll(Squares(), square => factor * square) };
    }
}
