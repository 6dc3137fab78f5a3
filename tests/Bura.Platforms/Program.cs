// A short check of every solver method, which .ci/platforms runs on each platform.
// Usage: Platforms PLATFORM, where PLATFORM is what it should find itself on, such as linux-arm64-128.
using System.Runtime.InteropServices;
using Bura;
using Bura.Platforms;

string system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsBrowser() ? "browser" : "linux";
string platform = $"{system}-{RuntimeInformation.ProcessArchitecture}-{Simd.VectorBits}".ToLowerInvariant();
int failures = args is [var wanted] && wanted == platform ? 0 : 1;
Console.WriteLine($"{platform}, {RuntimeInformation.FrameworkDescription}");

foreach (SolverMethod method in Enum.GetValues<SolverMethod>())
{
    foreach (bool hasMass in new[] { false, true })
    {
        Check(method, new Square(hasMass));
    }
}

return failures;

void Check(SolverMethod method, Square square)
{
    const double Tolerance = 1e-8, Time = 0.5;
    var a = new EllipticOperator(square.Stiffness, square.Mass, new() { Method = method, Threads = 2 });
    double[] f = square.Mix(_ => 1), u = new double[a.Size];

    using (FractionalSolver solver = a.Fractional(AnyAlpha.Families, alpha: 0.37, reaction: 0.1, Tolerance))
    {
        Compare("any exponent", solver.Solve(f, u), Tolerance, x => 1 / (Math.Pow(x, 0.37) + 0.1));
    }

    using (FractionalSolver solver = a.Fractional(Bura.Q000.D8.A50.K6.Approximation))
    {
        Compare("typed constant", solver.Solve(f, u), solver.ErrorBound, x => 1 / Math.Sqrt(x));
    }

    // It takes some twenty solves, which is enough to do once for each method under an emulator.
    if (square.Mass is null)
    {
        const double Rough = 1e-4;
        using ExactEvolution evolution = a.EvolutionAt(AnyAlpha.Families, alpha: 0.5, [Time], tolerance: Rough);
        Compare("evolution", evolution.Evolve(f, [], u), Rough, x => Math.Exp(-Time * Math.Sqrt(x)));
    }

    void Compare(string problem, SolveReport report, double promised, Func<double, double> function)
    {
        double[] exact = square.Mix(function);
        double error = a.Norm([.. u.Zip(exact, (found, right) => found - right)]) / a.Norm(exact);
        if (!(error <= report.ErrorBound && report.ErrorBound <= promised))
        {
            failures++;
            Console.WriteLine($"{method}, {problem}: error {error}, bound {report.ErrorBound}, promised {promised}");
        }
    }
}
