using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>
/// Bounds what the rounding of the sums does to the energy x·S x. An edge's error acts on the squared difference along
/// it, and so does its conductance: the energy changes by at most the largest ratio of the two.
/// </summary>
internal readonly struct AssemblyRounding
{
    // A loss's entries err by their rounding times (xᵢ − xⱼ)² ≤ 2xᵢ² + 2xⱼ², and its row sums by theirs times xᵢ².
    private const int LossErrors = 3;

    // Where a coefficient is nearly zero in part of a cell, the ground's conductance says little of its size.
    private const double LargestLossRatio = 100;

    /// <param name="pattern">The edges.</param>
    /// <param name="entries">Their sums.</param>
    /// <param name="losses">The part of S that absorption and Robin terms give, if any.</param>
    /// <param name="cellError">The share by which each cell's energy was off before it was summed.</param>
    /// <param name="sumRounding">The relative error of the losses.</param>
    /// <param name="massFloor">M is at least this times its diagonal.</param>
    public AssemblyRounding(
        LowerPattern pattern,
        EntrySum[] entries,
        double[]? losses,
        double cellError,
        double sumRounding,
        double massFloor)
    {
        double ofDiffusion = 0, ofLoss = 0;
        foreach (ref readonly EntrySum edge in entries.AsSpan())
        {
            double error = edge.Error + (losses is null ? 0 : Rounding.Unit * Math.Abs(edge.Stiffness));
            ofDiffusion = error == 0 ? ofDiffusion : Math.Max(ofDiffusion, error / edge.Conductance);
        }

        for (int row = 0; losses is not null && row < pattern.Size; row++)
        {
            int ground = pattern.IndexOf(row, row);
            double error = LossErrors * sumRounding * losses[ground];
            if (losses[ground] > LargestLossRatio * entries[ground].Conductance)
            {
                PerMass = Math.Max(PerMass, error / (massFloor * entries[ground].Mass));
            }
            else if (error > 0)
            {
                ofLoss = Math.Max(ofLoss, error / entries[ground].Conductance);
            }
        }

        Share = cellError + ofDiffusion + ofLoss;
    }

    /// <summary>The change is at most this share of the energy, plus <see cref="PerMass"/> x·M x.</summary>
    public double Share { get; }

    /// <inheritdoc cref="Share"/>
    public double PerMass { get; }
}
