using Bura.Discretization;
using Bura.RandomFields;
using Bura.RandomFields.Fronts;
using Bura.RandomFields.Inference;
using Bura.RandomFields.Model;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>
/// One likelihood of a Matérn field against CHOLMOD's factorisation of its posterior precision. One thread.
/// </summary>
internal static class FieldsSection
{
    private const double Noise = 0.1, CellsInRange = 30, Tolerance = 1e-2;
    private const int Rounds = 3, Passes = 2;

    public static void Run()
    {
        Table(
            "A Matérn field with ε = 1e-2 and a range of 30 cells, with half as many scattered observations as "
            + "vertices. No time includes the analysis. "
            + "A likelihood is the assembly, the factor, the prior's determinants and the solves. "
            + "\"Same matrix\" makes us factor the very matrix that CHOLMOD gets.",
            "ν", "vertices", "degree", "CHOLMOD's factor", "our likelihood", "ratio",
            "same matrix", "ratio", "variances, in factorisations");
        Compare(0.5, Scaled(130));
        Compare(0.5, Scaled(210));
        Compare(1, Scaled(250));
        Compare(1.5, Scaled(100));
    }

    private static void Compare(double smoothness, int cells)
    {
        Mesh mesh = Grid.UnitSquare(cells).Triangulate();
        var random = new Random(1);
        Position[] points = [.. Enumerable.Range(0, mesh.VertexCount / 2)
            .Select(_ => new Position(random.NextDouble(), random.NextDouble()))];
        var laplacian = new Laplacian(mesh, new FieldOptions { Threads = 1 });
        var sites = new Sites(laplacian, points, "Point");
        var regression = new Regression(new Observations(points, Measure.Noise(points.Length, 1)), mesh);
        double range = CellsInRange / cells;
        int degree = Covariance.Within(laplacian, smoothness, range, Tolerance).Degree, calls = 0;
        using var system = new LatentSystem(laplacian, sites);

        // The range differs a little at each call, or the prior's determinants would be remembered.
        Covariance Next() => Covariance.OfDegree(laplacian, smoothness, range * (1 + (1e-12 * ++calls)), degree);
        double Likelihood(bool isFactored) => isFactored
            ? ConditionedData.Of(system, regression, refines: false)!.LogLikelihood(1)
            : throw new InvalidOperationException("The factorisation failed.");

        double[] times = InTurn(Passes, () =>
        {
            double usual = 0, summed = 0;
            double ours = Best(Rounds, () => usual = Likelihood(system.TryFactor(Next(), Noise, Tolerance, Tolerance)));
            double factoring = Best(Rounds, () => system.TryFactorNearby(Next(), Noise, Tolerance));
            double variances = Best(Rounds, () => system.Covariances());
            double same = Best(Rounds, () => summed = Likelihood(system.Eliminate(LatentForm.Sum(Next()), Noise)));
            Measure.AtMost(Math.Abs((summed / usual) - 1), 1e-7, "difference between the two forms");
            return [ours, factoring, variances, same, NativePeer.IsInstalled ? CholmodSeconds(system) : double.NaN];
        });
        var (ours, factoring, variances, same) = (times[0], times[1], times[2], times[3]);
        double? peer = NativePeer.IsInstalled ? times[4] : null;
        Row(
            $"{smoothness}", $"{mesh.VertexCount:N0}", $"{degree}",
            peer is null ? NativePeer.Missing : Seconds(peer.Value),
            Seconds(ours), $"{peer / ours:G3}", Seconds(same), $"{peer / same:G3}", Ratio(variances / factoring));
    }

    /// <summary>The better of two orderings. Its solution for a load of ones must be ours.</summary>
    private static double CholmodSeconds(LatentSystem system)
    {
        SymmetricMatrix precision = Expand(system.Matrix, system.Tree);
        string path = Scratch.PathTo("precision.mtx");
        MatrixMarket.Write(path, precision);
        double[] ours = system.Solve(Measure.Ones(precision.Size));
        return NativePeer.Cholmod(path, ours).Min(result => result.Factor);
    }

    private static SymmetricMatrix Expand(BlockMatrix matrix, FrontTree tree)
    {
        Component[] parts = matrix.Components;
        var builder = new SymmetricMatrixBuilder(tree.Size * parts.Length);
        for (int column = 0; column < tree.Size; column++)
        {
            for (int entry = tree.EntryStarts[column]; entry < tree.EntryStarts[column + 1]; entry++)
            {
                int top = tree.Order[tree.EntryRows[entry]] * parts.Length, left = tree.Order[column] * parts.Length;
                for (int pair = 0; pair < parts.Length * parts.Length; pair++)
                {
                    var (i, j) = Math.DivRem(pair, parts.Length);
                    double prior =
                        i == j ? (parts[i].High * matrix.High[entry]) + (parts[i].Low * matrix.Low[entry]) : 0;
                    double value = prior + (matrix.Coupling![entry] * parts[i].Weight * parts[j].Weight);
                    if (value != 0 && (top != left || i >= j))
                    {
                        builder.Add(top + i, left + j, value);
                    }
                }
            }
        }

        return builder.Build();
    }
}
