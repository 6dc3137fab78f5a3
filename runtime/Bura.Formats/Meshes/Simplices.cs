using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Formats.Meshes;

/// <summary>The simplices of one dimension, each with the mark of the cell that it comes from.</summary>
internal sealed class Simplices(int dimension)
{
    private readonly List<int> vertices = [];

    public int Corners { get; } = dimension + 1;

    public List<int> Labels { get; } = [];

    /// <summary>What the file calls the cell of each.</summary>
    public List<long> Numbers { get; } = [];

    public int Count => Labels.Count;

    public ReadOnlySpan<int> Vertices => CollectionsMarshal.AsSpan(vertices);

    public ReadOnlySpan<int> this[int index] => Vertices.Slice(index * Corners, Corners);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> simplex, CellMark mark)
    {
        vertices.AddRange(simplex);
        Labels.Add(mark.Label);
        Numbers.Add(mark.Number);
    }

    public Simplices Where(Func<int, bool> keeps)
    {
        var kept = new Simplices(Corners - 1);
        foreach (int index in Enumerable.Range(0, Count).Where(keeps))
        {
            kept.Add(this[index], new CellMark(Labels[index], Numbers[index]));
        }

        return kept;
    }
}
