using System.Runtime.CompilerServices;
using Bura.RandomFields.Dense;
using Bura.Threading;

namespace Bura.RandomFields.Fronts;

/// <summary>What one thread needs to work on fronts.</summary>
internal sealed class FrontWorker(RowLoop? loop) : IDisposable
{
    private Stretch[] stretches = [];

    public DenseAlgebra Algebra { get; } = DenseAlgebra.Create(loop);

    /// <summary>The squares within the branch at hand.</summary>
    public Scratch Squares { get; } = new();

    /// <summary>The inverse on the front at hand.</summary>
    public Scratch Inverse { get; } = new();

    /// <summary>Cuts a child's border into stretches of unknowns that are adjacent in its parent too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Stretch> StretchesOf(FrontTree tree, int child, int blockSize)
    {
        var places = tree.BorderPlaces.AsSpan(tree.Fronts[child].BorderStart, tree.Fronts[child].Border);
        if (stretches.Length < places.Length)
        {
            stretches = new Stretch[2 * places.Length];
        }

        int count = 0;
        for (int start = 0, end = 1; start < places.Length; end++)
        {
            if (end == places.Length || places[end] != places[end - 1] + 1)
            {
                stretches[count++] = new(start * blockSize, places[start] * blockSize, (end - start) * blockSize);
                start = end;
            }
        }

        return stretches.AsSpan(0, count);
    }

    public void Dispose()
    {
        Algebra.Dispose();
        Squares.Dispose();
        Inverse.Dispose();
    }

    public readonly record struct Stretch(int InChild, int InParent, int Length);
}
