using Bura.Discretization;
using Bura.Formats;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>The true errors that an accuracy leads to, what it saves, and what the estimates cost.</summary>
internal static class AccuracySection
{
    private static readonly UnitBox Square = new(2, 0.25);

    private static int Passes => IsTrial ? 1 : 3;

    public static void Run()
    {
        Plot();
        Reach();
        AgainstAnEvenMesh();
        CostOfEstimates();
    }

    private static double Eased(double accuracy) => IsTrial ? 10 * accuracy : accuracy;

    private static Mesh Even(int cells) => Grid.UnitSquare(cells).Triangulate();

    // As loose as the solves on the way to that accuracy, and with no time spent on an estimate.
    private static SolveSettings JustSolving(double accuracy) =>
        new() { Tolerance = new SolveSettings { Accuracy = accuracy }.Tolerance, EstimatesErrors = false };

    private static void Plot()
    {
        var panel = new CurvePanel("A^0.25 u = 1 on the unit square")
        {
            XLabel = "unknowns",
            ValueLabel = "true relative error",
            IsLogarithmic = true,
            IsXLogarithmic = true,
        };
        int[] sides = [8, 16, 32, 64, 128, 256, 512];
        double[] accuracies = [1e-2, 3e-3, 1e-3, 3e-4];
        Add("even meshes", sides.Select(cells => Square.Solve(Even(cells), JustSolving(1e-3))));
        Add("--accuracy", accuracies.Select(each => Square.Solve(Square.CoarseMesh(), new() { Accuracy = each })));
        string path = Path.Combine(Path.GetTempPath(), "accuracy.png");
        Picture.Write(path, panel);
        Console.WriteLine($"\nThe plot of true error against unknowns is {path}.");

        void Add(string name, IEnumerable<MeshSolution> solutions)
        {
            var points = solutions.Select(u => (Size: (double)u.Summary.Size, Error: Square.TrueError(u))).ToList();
            panel.Add(name, [.. points.Select(point => point.Size)], [.. points.Select(point => point.Error)]);
        }
    }

    private static void Reach()
    {
        Table(
            "An accuracy, from a coarse unstructured mesh.",
            "problem", "accuracy", "true error", "vertices", "estimate / truth", "time", "warnings");
        (UnitBox Box, double Accuracy)[] rows =
        [
            (new(2, 0.1), 1e-3),
            (Square, 1e-3),
            (new(2, 0.5), 1e-4),
            (new(2, 0.75), 1e-4),
            (new(2, 0.25, isCheckerboard: true), 1e-3),
            (new(3, 0.25), 1e-2),
        ];
        foreach (var (box, accuracy) in rows)
        {
            var (u, seconds) = Time(box, box.CoarseMesh(), new() { Accuracy = Eased(accuracy) });
            double error = box.TrueError(u);
            Row(
                box.Name,
                $"{Eased(accuracy):0e0}",
                $"{error:0.0e0}",
                $"{u.Mesh.VertexCount:N0}",
                $"{u.MeshError / error:F2}",
                Seconds(seconds),
                $"{u.Warnings.Count}");
        }
    }

    private static void AgainstAnEvenMesh()
    {
        double accuracy = Eased(1e-3);

        // The error falls like the cells' width, so each try tells how many are needed.
        const double Margin = 1.01;
        int cells = 32;
        double error;
        while ((error = Square.TrueError(Square.Solve(Even(cells), JustSolving(accuracy)))) > accuracy)
        {
            cells = (int)Math.Ceiling(cells * Math.Min(Margin * error / accuracy, 8));
        }

        var (even, evenSeconds) = Time(Square, Even(cells), JustSolving(accuracy));
        var (refined, seconds) = Time(Square, Square.CoarseMesh(), new() { Accuracy = accuracy });
        Table($"{accuracy:0e0} on the {Square.Name}.", "mesh", "unknowns", "true error", "time", "ratio of times");
        Row("refined", $"{refined.Summary.Size:N0}", $"{Square.TrueError(refined):0.00e0}", Seconds(seconds), "1");
        Row("even", $"{even.Summary.Size:N0}", $"{error:0.00e0}", Seconds(evenSeconds), Ratio(evenSeconds / seconds));
    }

    private static void CostOfEstimates()
    {
        Table("What the estimates cost, at α = ½ and 1e-8.", "problem", "vertices", "without", "with", "more");
        var steady = new FractionalEquation(AnyAlpha.Families, 0.5);
        foreach (var (shape, dimensions) in new[] { ("plate", 2), ("part", 3) })
        {
            if (MeshCache.CanGive(shape))
            {
                Compare($"{shape}.msh", MeshFile.Read(MeshCache.Get(shape, dimensions)).Mesh, steady);
            }
            else
            {
                Row($"{shape}.msh", MeshCache.Missing, "", "", "");
            }
        }

        Mesh square = Even(Scaled(250));
        Compare("square, 50 steps", square, steady with { Time = new(1) { Steps = 50 } });
        Compare("square, 50 Caputo steps", square, steady with { Time = new(1) { Steps = 50, Order = 0.5 } });
    }

    private static void Compare(string name, Mesh mesh, FractionalEquation equation)
    {
        MeshProblem problem = new MeshProblem(mesh).Source(_ => 1);
        double With(bool estimates) =>
            Best(1, () => problem.Solve(equation, new() { EstimatesErrors = estimates }), AwaitColdMemory);
        double[] best = InTurn(Passes, () => [With(estimates: false), With(estimates: true)]);
        Row(name, $"{mesh.VertexCount:N0}", Seconds(best[0]), Seconds(best[1]), $"{100 * (best[1] / best[0] - 1):F0}%");
    }

    private static (MeshSolution Solution, double Seconds) Time(UnitBox box, Mesh mesh, SolveSettings settings)
    {
        MeshSolution? u = null;
        double seconds = Best(Passes, () => u = box.Solve(mesh, settings), AwaitColdMemory);
        return (u!, seconds);
    }
}
