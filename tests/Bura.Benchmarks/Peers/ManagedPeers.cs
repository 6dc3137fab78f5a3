using Bura.Vectorization;
using CSparse;
using CSparse.Double.Factorization;
using MathNet.Numerics.LinearAlgebra.Solvers;
using MathNetSolvers = MathNet.Numerics.LinearAlgebra.Double.Solvers;

namespace Bura.Benchmarks;

/// <summary>What a .NET program could use otherwise, on a problem with no mass matrix.</summary>
internal static class ManagedPeers
{
    /// <summary>
    /// The seconds to factor and to solve. The ordering is reused, which is all that its API lets one keep.
    /// </summary>
    public static (double Factor, double Apply) CSparse(Problem problem)
    {
        double factor = 0, apply = 0;
        double[] f = Measure.Ones(problem.Size), x = new double[f.Length], sum = new double[f.Length];
        SparseCholesky? cholesky = null;
        int[]? order = null;
        var s = problem.Stiffness;
        foreach (var (shift, weight) in problem.Terms)
        {
            var matrix = new CSparse.Double.SparseMatrix(
                s.Size, s.Size, Shifted(s, shift), s.Columns.ToArray(), s.RowStarts.ToArray());
            order ??= global::CSparse.Ordering.AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA);
            factor += Bench.Best(1, () => cholesky = SparseCholesky.Create(matrix, order));
            apply += Bench.Best(3, () => cholesky!.Solve(f, x));
            Vectors.Combine(1, sum, weight, x, sum);
        }

        problem.RequireAgreement("CSparse.NET", sum);
        return (factor, apply);
    }

    /// <summary>
    /// Math.NET has no sparse factorisation. These are the seconds of its best: BiCGStab with incomplete LU.
    /// </summary>
    public static double MathNet(Problem problem)
    {
        global::MathNet.Numerics.Control.UseSingleThread();
        var s = problem.Stiffness;
        var f = global::MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(s.Size, 1);
        var sum = 0 * f;
        double seconds = 0;
        foreach (var (shift, weight) in problem.Terms)
        {
            var matrix =
                global::MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.SparseFromCompressedSparseRowFormat(
                    s.Size, s.Size, s.EntryCount, s.RowStarts.ToArray(), s.Columns.ToArray(), Shifted(s, shift));
            var stop = new Iterator<double>(
                new IterationCountStopCriterion<double>(10_000), new ResidualStopCriterion<double>(1e-8));
            seconds += Bench.Best(
                1,
                () =>
                    sum +=
                        weight
                        * matrix.SolveIterative(
                            f, new MathNetSolvers.BiCgStab(), stop, new MathNetSolvers.MILU0Preconditioner()));
        }

        problem.RequireAgreement("Math.NET", [.. sum]);
        return seconds;
    }

    private static double[] Shifted(SymmetricMatrix s, double shift)
    {
        double[] values = s.Values.ToArray();
        for (int row = 0; row < s.Size; row++)
        {
            values[s.RowStarts[row] + s.Columns[s.RowStarts[row]..].IndexOf(row)] += shift;
        }

        return values;
    }
}
