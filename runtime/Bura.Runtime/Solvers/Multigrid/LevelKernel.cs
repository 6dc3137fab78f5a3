using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// The loops of a cycle over some rows of one level. A lane's matrix is A = L + D + U, where L holds the neighbours
/// that a forward sweep reaches first. <see cref="Cycle{TFloat, T}"/> owns the vectors and keeps the ranges valid.
/// </summary>
internal sealed unsafe class LevelKernel<TFloat, T>(Level level, FloatShifts<TFloat, T> shifts)
    where TFloat : unmanaged, IFloatLanes<TFloat, T>
    where T : unmanaged, ILanes<T>
{
    // Loads are scaled to about 1. Away from a point source a sweep would decay into subnormal numbers, which are slow.
    private const float LoadFloor = 1e-15f;

    // Adding and subtracting this clears the digits whose squares would be subnormal.
    private const float DirectionGrain = 1e-9f;

    /// <summary>Solves (D + L) z = load. The two may be the same vector.</summary>
    /// <returns>z·D z.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TFloat SweepForward(TFloat* load, TFloat* z, nint start, nint end)
    {
        var (stiffness, mass, safeMass) = (shifts.Stiffness, shifts.Mass, shifts.SafeMass);
        TFloat dot = default;
        fixed (int* starts = level.Starts, splits = level.Splits)
        fixed (Link* links = level.Links)
        fixed (float* masses = level.Masses)
        fixed (RowTerms* rows = level.Rows)
        {
            for (nint row = start; row < end; row++)
            {
                TFloat inverse = InverseDiagonal(rows + row, stiffness, safeMass);
                TFloat rest = load[row] + TFloat.Broadcast(LoadFloor);
                rest = LessLinks(rest, links, masses, starts[row], splits[row], z, stiffness, mass);
                TFloat own = rest * inverse;
                z[row] = own;
                dot = TFloat.AddProduct(dot, rest, own);
            }
        }

        return dot;
    }

    /// <summary>Adds Pᵀ times the residual that a forward sweep has left, which is −U z, to the coarse load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(TFloat* z, TFloat* coarse, nint start, nint end)
    {
        var (stiffness, mass) = (shifts.Stiffness, shifts.Mass);
        nint width = level.Prolongation!.Width;
        fixed (int* starts = level.Starts, splits = level.Splits)
        fixed (Link* links = level.Links, weights = level.Prolongation.Weights)
        fixed (float* masses = level.Masses)
        fixed (byte* counts = level.Prolongation.Counts)
        {
            for (nint row = start; row < end; row++)
            {
                TFloat residual = LessLinks(default, links, masses, splits[row], starts[row + 1], z, stiffness, mass);
                for (Link* weight = weights + (row * width), last = weight + counts[row]; weight < last; weight++)
                {
                    TFloat* target = coarse + weight->Index;
                    *target = TFloat.AddProduct(*target, TFloat.Broadcast(weight->Value), residual);
                }
            }
        }
    }

    /// <summary>fine = P coarse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prolong(TFloat* coarse, TFloat* fine, nint start, nint end)
    {
        nint width = level.Prolongation!.Width;
        fixed (Link* weights = level.Prolongation.Weights)
        fixed (byte* counts = level.Prolongation.Counts)
        {
            for (nint row = start; row < end; row++)
            {
                TFloat sum = default;
                for (Link* weight = weights + (row * width), last = weight + counts[row]; weight < last; weight++)
                {
                    sum = TFloat.AddProduct(sum, TFloat.Broadcast(weight->Value), coarse[weight->Index]);
                }

                fine[row] = sum;
            }
        }
    }

    /// <summary>
    /// The backward sweep from z + w, which is the solution of (D + U) y = D z − L w and so needs no load. Each yᵢ
    /// takes the place of wᵢ, and goes into the direction as the turn says.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepBackward(TFloat* z, TFloat* w, TFloat* direction, in Turn<TFloat> turn, nint start, nint end)
    {
        var (stiffness, mass, safeMass) = (shifts.Stiffness, shifts.Mass, shifts.SafeMass);
        var (step, carry, keeps) = (turn.Step, turn.Carry, turn.KeepsDirection);
        TFloat grain = TFloat.Broadcast(DirectionGrain);
        fixed (int* starts = level.Starts)
        fixed (Link* links = level.Links)
        fixed (float* masses = level.Masses)
        fixed (RowTerms* rows = level.Rows)
        {
            for (nint row = end - 1; row >= start; row--)
            {
                TFloat inverse = InverseDiagonal(rows + row, stiffness, safeMass);
                TFloat rest = LessLinks(default, links, masses, starts[row], starts[row + 1], w, stiffness, mass);
                TFloat own = TFloat.AddProduct(z[row], inverse, rest);
                w[row] = own;
                TFloat turned = TFloat.AddProduct(grain, step, own);
                direction[row] = (keeps ? TFloat.AddProduct(turned, carry, direction[row]) : turned) - grain;
            }
        }
    }

    /// <summary>These rows' share of x·A x, from the differences to their later neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TFloat Energy(TFloat* x, nint start, nint end)
    {
        var (stiffness, mass) = (shifts.Stiffness, shifts.Mass);
        TFloat energy = default;
        fixed (int* starts = level.Starts, splits = level.Splits)
        fixed (Link* links = level.Links)
        fixed (float* masses = level.Masses)
        fixed (RowTerms* rows = level.Rows)
        {
            for (nint row = start; row < end; row++)
            {
                TFloat own = x[row];
                TFloat byStiffness = default;
                TFloat byMass = default;
                for (nint p = splits[row], last = starts[row + 1]; p < last; p++)
                {
                    TFloat difference = own - x[links[p].Index];
                    TFloat square = difference * difference;
                    byStiffness = TFloat.AddProduct(byStiffness, TFloat.Broadcast(links[p].Value), square);
                    if (masses is not null)
                    {
                        byMass = TFloat.AddProduct(byMass, TFloat.Broadcast(masses[p]), square);
                    }
                }

                TFloat share = RowSum(rows + row, stiffness, mass) * own * own;
                energy += TFloat.SubtractProduct(TFloat.SubtractProduct(share, mass, byMass), stiffness, byStiffness);
            }
        }

        return energy;
    }

    /// <summary>residual = load − A x on a coarse level, from differences, since x is smooth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Subtract(TFloat* load, TFloat* x, TFloat* residual, nint start, nint end)
    {
        var (stiffness, safeMass) = (shifts.Stiffness, shifts.SafeMass);
        fixed (int* starts = level.Starts)
        fixed (Link* links = level.Links)
        fixed (RowTerms* rows = level.Rows)
        {
            for (nint row = start; row < end; row++)
            {
                TFloat own = x[row];
                TFloat flow = default;
                for (nint p = starts[row], last = starts[row + 1]; p < last; p++)
                {
                    flow = TFloat.AddProduct(flow, TFloat.Broadcast(links[p].Value), own - x[links[p].Index]);
                }

                TFloat rest = TFloat.SubtractProduct(load[row], RowSum(rows + row, stiffness, safeMass), own);
                residual[row] = TFloat.AddProduct(rest, stiffness, flow);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TFloat Dot(TFloat* x, TFloat* y, nint start, nint end)
    {
        TFloat dot = default;
        for (nint row = start; row < end; row++)
        {
            dot = TFloat.AddProduct(dot, x[row], y[row]);
        }

        return dot;
    }

    /// <summary>Subtracts some links' part of A x. There are two loops, so that neither has a branch inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFloat LessLinks(
        TFloat rest, Link* links, float* masses, nint p, nint last, TFloat* x, TFloat stiffness, TFloat mass)
    {
        TFloat byStiffness = default;
        if (masses is null)
        {
            for (; p < last; p++)
            {
                byStiffness = TFloat.AddProduct(byStiffness, TFloat.Broadcast(links[p].Value), x[links[p].Index]);
            }

            return TFloat.SubtractProduct(rest, stiffness, byStiffness);
        }

        TFloat byMass = default;
        for (; p < last; p++)
        {
            TFloat other = x[links[p].Index];
            byStiffness = TFloat.AddProduct(byStiffness, TFloat.Broadcast(links[p].Value), other);
            byMass = TFloat.AddProduct(byMass, TFloat.Broadcast(masses[p]), other);
        }

        return TFloat.SubtractProduct(TFloat.SubtractProduct(rest, mass, byMass), stiffness, byStiffness);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFloat InverseDiagonal(RowTerms* row, TFloat stiffness, TFloat mass) =>
        TFloat.Broadcast(1) / FloatShifts<TFloat, T>.Mix(stiffness, row->StiffnessDiagonal, mass, row->MassDiagonal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFloat RowSum(RowTerms* row, TFloat stiffness, TFloat mass) =>
        FloatShifts<TFloat, T>.Mix(stiffness, row->StiffnessSum, mass, row->MassSum);
}
