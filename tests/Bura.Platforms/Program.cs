// A short check of every solver method, a mesh solve and a kriging, which .ci/platforms runs on each platform.
// Usage: Platforms PLATFORM, where PLATFORM is what it should find itself on, such as linux-arm64-128.
using System.Runtime.InteropServices;
using Bura;
using Bura.Platforms;

string system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsBrowser() ? "browser" : "linux";
string platform = $"{system}-{RuntimeInformation.ProcessArchitecture}-{Simd.VectorBits}".ToLowerInvariant();
bool isWanted = args is [var wanted] && wanted == platform;
var verdict = new Verdict();
Console.WriteLine($"{platform}, {RuntimeInformation.FrameworkDescription}");

// The first is small enough for an interpreter, and the second just large enough for work to be shared between threads.
const int Small = 24, Large = 96;
const double Tolerance = 1e-8, Rough = 1e-4, Time = 0.5;

foreach (SolverMethod method in Enum.GetValues<SolverMethod>())
{
    Check(method, new Square(Small, hasMass: true), Reaction, x => 1 / (Math.Pow(x, 0.37) + 0.1), Tolerance);
    Check(method, new Square(Small, hasMass: false), Evolution, x => Math.Exp(-Time * Math.Sqrt(x)), Rough);

    // The constant's absolute error is near 1e-4, which is a relative one of about 1e-2 at the top of this spectrum.
    bool isThreaded = !OperatingSystem.IsBrowser() && method != SolverMethod.Automatic;
    Check(method, new Square(isThreaded ? Large : Small, hasMass: false), TypedConstant, x => 1 / Math.Sqrt(x), 1e-2);
    MeshCheck.Run(verdict, method);
}

KrigingCheck.Run(verdict);
return verdict.Failures + (isWanted ? 0 : 1);

static SolveReport Reaction(EllipticOperator a, double[] f, double[] u)
{
    using FractionalSolver solver = a.Fractional(AnyAlpha.Families, alpha: 0.37, reaction: 0.1, Tolerance);
    return solver.Solve(f, u);
}

static SolveReport Evolution(EllipticOperator a, double[] f, double[] u)
{
    using ExactEvolution evolution = a.EvolutionAt(AnyAlpha.Families, alpha: 0.5, [Time], tolerance: Rough);
    return evolution.Evolve(f, [], u);
}

static SolveReport TypedConstant(EllipticOperator a, double[] f, double[] u)
{
    using FractionalSolver solver = a.Fractional(Bura.Q000.D8.A50.K6.Approximation);
    return solver.Solve(f, u);
}

void Check(
    SolverMethod method,
    Square square,
    Func<EllipticOperator, double[], double[], SolveReport> solve,
    Func<double, double> function,
    double promised)
{
    var a = new EllipticOperator(square.Stiffness, square.Mass, new() { Method = method, Threads = 2 });
    double[] exact = square.Mix(function), u = new double[a.Size];
    double bound = solve(a, square.Mix(_ => 1), u).ErrorBound;
    double error = a.Norm([.. u.Zip(exact, (found, right) => found - right)]) / a.Norm(exact);
    verdict.Require($"{method}, {a.Size} rows", error, bound, promised);
}
