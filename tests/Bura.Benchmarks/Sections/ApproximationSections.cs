using Bura.Precompute;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>Everything that is not a solver: Remez, the families, reading files, and the rival approximation.</summary>
internal static class ApproximationSections
{
    public static void Precompute()
    {
        Table(
            "Approximations and files. Remez is on one warm thread, to 30 digits, certificate included.",
            "work", "measured");
        foreach (int degree in new[] { 8, 32, 100 })
        {
            string[] names = [$"q000d0a50k{degree}", $"q000d8a37k{degree}", $"q400d0a25k{degree}"];
            double worst = names.Max(name =>
                Best(degree > 50 ? 1 : 8, () => EntryCalculator.Compute(EntryNames.Parse(name))));
            Row($"Remez, k = {degree} (the slowest of three)", Seconds(worst));
        }

        double catalogue = Best(
            1,
            () =>
                _ = PaperCatalogue
                    .Specifications.AsParallel()
                    .WithDegreeOfParallelism(2)
                    .Select(entry => EntryFile.Write(EntryCalculator.Compute(entry)))
                    .ToList());
        Row("the catalogue, on two cores", Seconds(catalogue));
        Row(
            "any α at δ = 1e-16, tolerance 1e-12",
            Seconds(Best(2000, () => AnyAlpha.Families.Approximate(0.4321, 1e-16, 1e-12))));
        Row(
            "the fewest terms for α = ½, δ = 2.5e-6, tolerance 1e-8",
            Seconds(Best(200, () => AnyAlpha.Families.Cheapest(0.5, 2.5e-6, 1e-8, terms => terms))));
        foreach (var problem in new[] { Problem.LargeSquare, Problem.Rail }.OfType<Problem>())
        {
            string path =
                problem == Problem.Rail ? Repository.ExternalPathTo("matrices/rail_79841_K.mtx") : problem.Files[0];
            Row(
                $"reading {problem.Name}",
                $"{new FileInfo(path).Length / 1e6 / Best(8, () => MatrixMarket.ReadMatrix(path)):F0} MB/s");
        }
    }

    public static void Sinc()
    {
        Table("Shifted solves for the same relative error on [1e-8, 1].", "α", "error", "ours", "sinc quadrature");
        foreach (var (alpha, tolerance) in new[] { (0.5, 1e-4), (0.5, 1e-8), (0.25, 1e-8), (0.75, 1e-8) })
        {
            var ours = AnyAlpha.Families.Approximate(alpha, 1e-8, tolerance);
            Row($"{alpha}", $"{ours.Error:0.0e+0}", $"{ours.Degree}", $"{FewestSincNodes(alpha, ours.Error)}");
        }
    }

    /// <summary>
    /// The trapezoidal rule on λ^−α = (sin πα / π) ∫ e^((1−α)y)/(e^y + λ) dy, as Bonito and Pasciak use it. The step
    /// and both ends are searched for, which is kinder to it than their formula.
    /// </summary>
    private static int FewestSincNodes(double alpha, double error)
    {
        double[] eigenvalues = [.. Enumerable.Range(0, 400).Select(i => Math.Pow(1e8, i / 399.0))];
        bool Meets(double step, int from, int to) =>
            eigenvalues.All(lambda =>
                error
                >= Math.Abs(
                    (
                        Math.Pow(lambda, alpha)
                        * step
                        * Math.Sin(Math.PI * alpha)
                        / Math.PI
                        * Enumerable
                            .Range(from, to - from + 1)
                            .Sum(j => Math.Exp((1 - alpha) * j * step) / (Math.Exp(j * step) + lambda))) - 1));

        int Nodes(double step)
        {
            int from = (int)(2 * Math.Log(error) / (1 - alpha) / step),
                to = (int)((20 - (2 * Math.Log(error) / alpha)) / step);
            if (!Meets(step, from, to))
            {
                return int.MaxValue;
            }

            while (Meets(step, from + 1, to))
            {
                from++;
            }

            while (Meets(step, from, to - 1))
            {
                to--;
            }

            return to - from + 1;
        }

        return Enumerable.Range(0, 12).Min(i => Nodes(2 * Math.PI * Math.PI / -Math.Log(error) * (1 - (0.02 * i))));
    }
}
