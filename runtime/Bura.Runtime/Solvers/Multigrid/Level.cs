using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// One level's S and M in floats, in the units of its hierarchy. Each row lists first the neighbours that a forward
/// sweep reaches before it, and then the others.
/// </summary>
internal sealed class Level
{
    public Level(Pencil pencil, Units units, Prolongation? prolongation, RowLoop loop)
    {
        (Size, Starts, _) = pencil.Graph;
        Prolongation = prolongation;
        Blocks = SweepBlocks.Of(pencil.Graph, loop);
        Splits = HugePages.Uninitialized<int>(Size);
        Rows = HugePages.Uninitialized<RowTerms>(Size);
        Links = HugePages.Uninitialized<Link>(pencil.Graph.EdgeEnds);
        Masses = pencil.Mass is null ? null : HugePages.Uninitialized<float>(Links.Length);
        loop.ForParts(Blocks.Length, (block, _) => Fill(pencil, units, block));
        RestrictionStride = prolongation?.StrideWithoutOverlap(Blocks, loop) ?? 1;
        LongestHalo = Blocks.Max(block => block.HaloEnd - block.HaloStart);
    }

    public int Size { get; }

    public int[] Starts { get; }

    /// <summary>Where each row's later neighbours begin.</summary>
    public int[] Splits { get; }

    /// <summary>S off the diagonal.</summary>
    public Link[] Links { get; }

    /// <summary>M off the diagonal, which only the finest level can have.</summary>
    public float[]? Masses { get; }

    public RowTerms[] Rows { get; }

    public SweepBlock[] Blocks { get; }

    /// <summary>The most rows that one block refers to, its own included.</summary>
    public int LongestHalo { get; }

    /// <summary>From the next coarser level, if there is one.</summary>
    public Prolongation? Prolongation { get; }

    /// <summary>Blocks that lie so far apart restrict to different coarse rows.</summary>
    public int RestrictionStride { get; }

    /// <summary>The entries of the matrix, as a measure of what one visit costs.</summary>
    public long Work => (long)Links.Length + Size;

    public long Bytes =>
        ((long)Size * (Unsafe.SizeOf<RowTerms>() + (2 * sizeof(int))))
        + ((long)Links.Length * (Unsafe.SizeOf<Link>() + (Masses is null ? 0 : sizeof(float))))
        + (Prolongation?.Bytes ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Pencil pencil, Units units, int block)
    {
        var (start, end, _, _) = Blocks[block];
        var (starts, columns, s, m) = (Starts, pencil.Graph.Neighbours, pencil.Stiffness, pencil.Mass);
        var (links, masses, perStiffness, perMass) = (Links, Masses, 1 / units.Stiffness, 1 / units.Mass);
        bool isOdd = block % 2 == 1;
        for (int row = start; row < end; row++)
        {
            // An even block sweeps before both its neighbours, and an odd one after both.
            int firstOfRange = isOdd ? row : start;
            uint rangeLength = (uint)(isOdd ? end - row : row - start);
            var (front, back) = (starts[row], starts[row + 1]);
            var (stiffness, mass) = (pencil.StiffnessDiagonal[row], pencil.MassDiagonal[row]);
            var (stiffnessSum, massSum) = (stiffness, mass);
            for (int p = front, last = back; p < last; p++)
            {
                // No branch, since on a mesh none could be predicted.
                int earlier = ((uint)(columns[p] - firstOfRange) < rangeLength) ^ isOdd ? 1 : 0;
                back -= 1 - earlier;
                int place = back + (earlier * (front - back));
                front += earlier;
                links[place] = new Link(columns[p], (float)(s[p] * perStiffness));
                stiffnessSum += s[p];
                if (m is not null)
                {
                    masses![place] = (float)(m[p] * perMass);
                    massSum += m[p];
                }
            }

            Splits[row] = front;
            Rows[row] = new RowTerms(
                (float)(Math.Abs(stiffness) * perStiffness),
                (float)(mass * perMass),
                (float)(stiffnessSum * perStiffness),
                (float)(massSum * perMass));
        }
    }
}
