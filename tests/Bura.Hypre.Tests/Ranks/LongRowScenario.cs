using Bura.Hypre.Solving;

namespace Bura.Hypre.Tests.Ranks;

/// <summary>A star whose hub's row spans all ranks, and whose products cancel down to their rounding.</summary>
internal static class LongRowScenario
{
    private const int Leaves = 4096;
    private const double Edge = 1.9;

    public static void Run()
    {
        using var mpi = MpiSession.Start();
        var star = new SymmetricMatrixBuilder(Leaves + 1);
        star.Add(0, 0, Leaves * Edge);
        for (int leaf = 1; leaf <= Leaves; leaf++)
        {
            star.Add(leaf, leaf, Edge);
            star.Add(leaf, 0, -Edge);
        }

        Range own = mpi.Share(Leaves + 1);
        var block = RowBlock.FromMatrix(star.Build(), own);
        var pencil = new DistributedPencil(mpi.Communicator, block, null, mpi.Scope);

        // The rows sum to exactly zero, since the number of leaves is a power of two. So for a constant x the residual
        // is load − shift·x, which is the same in every row. Plain sums miss the hub's by about 1e-10.
        const double Shift = 0.5, Value = 0.7, Excess = 1.0 / (1L << 40);
        double[] x = [.. Enumerable.Repeat(Value, pencil.Size)], residual = new double[pencil.Size];
        double[] load = [.. Enumerable.Repeat((Shift * Value) + Excess, pencil.Size)];
        ResidualSize size = pencil.Residual(Shift, load, x, residual);

        Assert.All(residual, value => Assert.Equal(Excess, value, 1e-20));
        double exact = Excess * Math.Sqrt(Leaves + 1);
        Assert.InRange(size.Norm + size.Hidden, exact, 1.001 * exact);
    }
}
