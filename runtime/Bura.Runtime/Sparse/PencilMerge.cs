using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Threading;

namespace Bura.Sparse;

/// <summary>Puts S and M on one pattern. Both store every diagonal entry, and their columns ascend in a row.</summary>
internal sealed class PencilMerge
{
    private readonly SymmetricMatrix stiffness;
    private readonly SymmetricMatrix? consistent;
    private readonly int[] starts;

    public PencilMerge(SymmetricMatrix stiffness, SymmetricMatrix? mass, RowLoop loop)
    {
        int size = stiffness.Size;
        this.stiffness = stiffness;
        consistent = mass is { IsDiagonal: false } ? mass : null;
        starts = HugePages.Uninitialized<int>(size + 1);
        loop.For(size, CountEdges);
        Graph.AddUpLengths(starts);

        int edges = starts[size];
        Result = new Pencil(
            new Graph(size, starts, HugePages.Uninitialized<int>(edges)),
            HugePages.Uninitialized<double>(edges),
            consistent is null ? null : HugePages.Uninitialized<double>(edges),
            HugePages.Uninitialized<double>(size),
            consistent is null ? mass?.CopyDiagonal() ?? Pencil.Ones(size) : HugePages.Uninitialized<double>(size));
        loop.For(size, MergeRows);
    }

    public Pencil Result { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<int> ColumnsOf(SymmetricMatrix matrix, int row) =>
        matrix.ColumnArray.AsSpan(matrix.RowStartArray[row]..matrix.RowStartArray[row + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountUnion(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        int shared = 0;
        for (int p = 0, q = 0; p < first.Length && q < second.Length;)
        {
            int order = first[p] - second[q];
            shared += order == 0 ? 1 : 0;
            p += order <= 0 ? 1 : 0;
            q += order >= 0 ? 1 : 0;
        }

        return first.Length + second.Length - shared;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountEdges(int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            var own = ColumnsOf(stiffness, row);
            var other = consistent is null ? own : ColumnsOf(consistent, row);
            starts[row + 1] = (own.SequenceEqual(other) ? own.Length : CountUnion(own, other)) - 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeRows(int start, int end)
    {
        var ((size, _, columns), s, m, stiffnessDiagonal, massDiagonal) = Result;
        for (int row = start, edge = starts[start]; row < end; row++)
        {
            var (p, pEnd) = (stiffness.RowStartArray[row], stiffness.RowStartArray[row + 1]);
            var (q, qEnd) = (consistent?.RowStartArray[row] ?? 0, consistent?.RowStartArray[row + 1] ?? 0);
            while (p < pEnd || q < qEnd)
            {
                int nextInS = p < pEnd ? stiffness.ColumnArray[p] : size;
                int nextInM = q < qEnd ? consistent!.ColumnArray[q] : size;
                int column = Math.Min(nextInS, nextInM);
                double sValue = nextInS == column ? stiffness.ValueArray[p++] : 0;
                double mValue = nextInM == column ? consistent!.ValueArray[q++] : 0;
                if (column == row)
                {
                    stiffnessDiagonal[row] = sValue;
                    massDiagonal[row] = m is null ? massDiagonal[row] : mValue;
                    continue;
                }

                columns[edge] = column;
                s[edge] = sValue;
                m?[edge] = mValue;
                edge++;
            }
        }
    }
}
