using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>Each lane's matrix as the cycle sees it: multiples of S and M, of which the larger is 1.</summary>
internal readonly struct FloatShifts<TFloat, T>
    where TFloat : unmanaged, IFloatLanes<TFloat, T>
    where T : unmanaged, ILanes<T>
{
    public readonly TFloat Stiffness;
    public readonly TFloat Mass;

    /// <summary>The same, but never so small that a null space would make the cycle singular.</summary>
    public readonly TFloat SafeMass;

    /// <summary>The lane's true matrix over this one.</summary>
    public readonly T Scale;

    // Below this a part cannot matter, and its products would be subnormal, which is slow.
    private const double Negligible = 1e-25;

    public FloatShifts(in LaneMatrix<T> matrix, Units units, double leastShift)
    {
        T stiffness = matrix.Stiffness * T.Broadcast(units.Stiffness);
        T mass = matrix.Mass * T.Broadcast(units.Mass);
        T safeMass = matrix.Stiffness * T.Broadcast(leastShift) * T.Broadcast(units.Mass);
        for (int lane = 0; lane < T.Count; lane++)
        {
            Lanes.Of(ref safeMass)[lane] = Math.Max(Lanes.Get(safeMass, lane), Lanes.Get(mass, lane));
            Lanes.Of(ref Scale)[lane] = Math.Max(Lanes.Get(stiffness, lane), Lanes.Get(mass, lane));
        }

        Stiffness = Narrow(stiffness / Scale);
        Mass = Narrow(mass / Scale);
        SafeMass = Narrow(safeMass / Scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TFloat Mix(TFloat stiffness, float s, TFloat mass, float m) =>
        TFloat.AddProduct(mass * TFloat.Broadcast(m), stiffness, TFloat.Broadcast(s));

    private static TFloat Narrow(T share) => TFloat.Narrow(T.ZeroBelow(share, T.Broadcast(Negligible)));
}
