using Bura.Discretization;

namespace Bura.Platforms;

/// <summary>
/// Assembles and solves on a triangulated square. With a lumped mass its elements are the five-point differences, so
/// products of sines are the eigenvectors.
/// </summary>
internal static class MeshCheck
{
    private const int Cells = 20;
    private const double Alpha = 0.6, Diffusion = 3, Absorption = 2, Tolerance = 1e-8;

    private static readonly (int X, int Y)[] Modes = [(1, 1), (2, 5), (Cells - 1, 7)];

    public static void Run(Verdict verdict, SolverMethod method)
    {
        Mesh mesh = Grid.UnitSquare(Cells).Triangulate();
        MeshSolution solution = new MeshProblem(mesh)
            .Diffusion(_ => Diffusion)
            .Absorption(_ => Absorption)
            .SourceAtVertices(Mix(mesh, _ => 1))
            .Assemble(MassMatrix.Lumped)
            .Solve(AnyAlpha.Families, Alpha, tolerance: Tolerance, options: new() { Method = method, Threads = 2 });

        // The inner vertices have equal masses, so the M-norm is a multiple of the plain one.
        double[] exact = Mix(mesh, eigenvalue => Math.Pow(eigenvalue, -Alpha));
        double squaredError = exact.Zip(solution.Values, (right, found) => Math.Pow(found - right, 2)).Sum();
        double error = Math.Sqrt(squaredError / exact.Sum(value => value * value));
        verdict.Require($"{method}, a mesh", error, solution.ErrorBound, Tolerance);
    }

    private static double[] Mix(Mesh mesh, Func<double, double> function) =>
    [
        .. Enumerable.Range(0, mesh.VertexCount).Select(mesh.GetVertex).Select(p => Modes.Sum(mode =>
            function(Eigenvalue(mode)) * double.SinPi(mode.X * p.X) * double.SinPi(mode.Y * p.Y))),
    ];

    private static double Eigenvalue((int X, int Y) mode) =>
        Absorption + (Diffusion * (OnALine(mode.X) + OnALine(mode.Y)));

    private static double OnALine(int mode) => Math.Pow(2 * Cells * double.SinPi(0.5 * mode / Cells), 2);
}
