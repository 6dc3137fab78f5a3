using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.Memory;
using Bura.Threading;

namespace Bura.Solvers.Krylov;

/// <summary>
/// The solutions and search directions of multi-shift CG. Updating them at every step would cost more memory traffic
/// than the matrix does, so several steps' residuals and coefficients are kept, and applied together while a block of
/// rows is in cache.
/// </summary>
internal sealed class ShiftedIterates : IPartedWork
{
    /// <summary>The steps that are applied together.</summary>
    public const int Delay = 8;

    // The residuals of a block fill a fraction of the level 2 cache.
    private const int BlockLength = 2048;

    private readonly WorkerTeam team;
    private readonly RowBlocks blocks;
    private readonly double[][] solutions, directions, residuals;
    private readonly (double Weight, double Carry, double Step)[] coefficients;
    private readonly int[] pendingSteps;
    private int step;

    public ShiftedIterates(int size, int shifts, WorkerTeam team)
    {
        this.team = team;

        // Vectors are padded so that no loop needs a tail.
        int width = Vector<double>.Count;
        blocks = new RowBlocks((size + width - 1) / width * width, BlockLength);
        (solutions, directions, residuals) = (NewVectors(shifts), NewVectors(shifts), NewVectors(Delay));
        coefficients = new (double, double, double)[shifts * Delay];
        pendingSteps = new int[shifts];
    }

    /// <summary>The seed system's residual at this step, padded with zeros.</summary>
    public double[] Residual => residuals[step];

    public double[] SolutionOf(int shift) => solutions[shift];

    public void Restart(int first, int count)
    {
        step = 0;
        Array.Clear(pendingSteps);
        for (int shift = first; shift < first + count; shift++)
        {
            Array.Clear(solutions[shift]);
            Array.Clear(directions[shift]);
        }
    }

    /// <summary>Notes direction = weight·residual + carry·direction, then solution += length·direction.</summary>
    public void Record(int shift, double weight, double carry, double length) =>
        coefficients[(shift * Delay) + pendingSteps[shift]++] = (weight, carry, length);

    /// <summary>Ends a step, and returns its residual. The next must be written to <see cref="Residual"/>.</summary>
    public double[] Advance()
    {
        double[] finished = Residual;
        step = (step + 1) % Delay;
        if (step == 0)
        {
            Flush();
        }

        return finished;
    }

    public void Flush()
    {
        team.Run(this, blocks.Count);
        Array.Clear(pendingSteps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void IPartedWork.Run(int part, int worker)
    {
        var (start, end) = blocks[part];
        for (int shift = 0; shift < pendingSteps.Length; shift++)
        {
            var x = Wide(solutions[shift], start, end);
            var p = Wide(directions[shift], start, end);
            for (int s = 0; s < pendingSteps[shift]; s++)
            {
                var (weight, carry, length) = coefficients[(shift * Delay) + s];
                var r = Wide(residuals[s], start, end);
                for (int i = 0; i < r.Length; i++)
                {
                    x[i] += length * (p[i] = (weight * r[i]) + (carry * p[i]));
                }
            }
        }
    }

    private static Span<Vector<double>> Wide(double[] vector, int start, int end) =>
        MemoryMarshal.Cast<double, Vector<double>>(vector.AsSpan(start..end));

    private double[][] NewVectors(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => HugePages.Zeroed<double>(blocks.Size))];
}
