using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// The scalars of conjugate gradients in each lane. Residuals shrink by more than the range of a float's squares, so
/// each step scales them back to about 1, and these scalars make up for it.
/// </summary>
internal struct LaneRecurrence<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int rows;
    private T scales;
    private T earlierScales;
    private T dots;

    /// <param name="loadSizes">The size of an entry of each lane's load.</param>
    /// <param name="rows">The length of a vector.</param>
    public LaneRecurrence(T loadSizes, int rows)
    {
        this.rows = rows;
        scales = ScalesFor(loadSizes);
    }

    /// <summary>For the next residual. It is zero in a lane that stands still.</summary>
    public readonly T ResidualScale => scales;

    public readonly bool AllStand => Lanes.Sum(scales) == 0;

    /// <summary>The powers of two that bring these sizes near 1.</summary>
    public static T ScalesFor(T sizes)
    {
        foreach (ref double size in Lanes.Of(ref sizes))
        {
            size = 1 / Units.PowerOfTwoNear(size);
        }

        return sizes;
    }

    public void Stop(int lane) => Lanes.Of(ref scales)[lane] = 0;

    /// <summary>The multiple of the old direction in the new one.</summary>
    /// <param name="newDots">r·B r for the scaled residual.</param>
    public T Carry(T newDots)
    {
        T carry = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            var (scale, earlierDot) = (Lanes.Get(scales, lane), Lanes.Get(dots, lane));
            if (scale > 0 && earlierDot > 0)
            {
                double rescaling = Lanes.Get(earlierScales, lane) / scale;
                Lanes.Of(ref carry)[lane] = Lanes.Get(newDots, lane) / earlierDot * rescaling;
            }
        }

        dots = newDots;
        return carry;
    }

    /// <summary>How far to move along the new direction. It ends the step.</summary>
    /// <param name="energies">p·A p for that direction.</param>
    /// <returns>NaN in a lane whose matrix or cycle is not positive definite in floats.</returns>
    public T Length(T energies)
    {
        T lengths = default;
        earlierScales = scales;
        for (int lane = 0; lane < T.Count; lane++)
        {
            var (scale, dot, energy) = (Lanes.Get(scales, lane), Lanes.Get(dots, lane), Lanes.Get(energies, lane));
            if (scale > 0)
            {
                Lanes.Of(ref lengths)[lane] = dot > 0 && energy > 0 ? dot / energy / scale : double.NaN;
                Lanes.Of(ref scales)[lane] = scale / Units.PowerOfTwoNear(Math.Sqrt(dot / rows));
            }
        }

        return lengths;
    }
}
