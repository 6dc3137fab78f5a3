using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>
/// What the cells add up on one edge between two unknowns. On the diagonal it is the edge from a row to the ground:
/// there the stiffness is the row's sum, which no large diagonal entry has swallowed.
/// </summary>
internal struct EntrySum
{
    public double Stiffness;
    public double Mass;

    /// <summary>Bounds the rounding of the diffusion's part of the stiffness.</summary>
    public double Error;

    /// <summary>Never negative, whatever the angles. All together hold at most the energy of the elements.</summary>
    public double Conductance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddDiffusion(double term, double residue, double conductance)
    {
        Stiffness += term;
        Error += (Rounding.Unit * ((2 * Math.Abs(term)) + Math.Abs(Stiffness))) + residue;
        Conductance += conductance;
    }
}
