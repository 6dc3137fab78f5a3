using System.Runtime.CompilerServices;
using Bura.Discretization;
using Bura.Solve.Options;

namespace Bura.Solve;

/// <summary>
/// Solves a tiny problem on a second thread while a large file is read, so that the JIT has compiled the kernels
/// when they are needed. Otherwise every thread would wait for each in turn.
/// </summary>
internal static class Rehearsal
{
    // A smaller file is read before the rehearsal has ended.
    private const long LeastBytes = 8 << 20;

    // Enough for multigrid to have a level that it visits twice.
    private const int Cells = 12;

    public static void StartIfWorthwhile(Request request)
    {
        bool hasSpareThread = Environment.ProcessorCount > 1 && request.Settings.Solver.Threads != 1;
        bool mayUseMultigrid = request.Settings.Solver.Method is SolverMethod.Automatic or SolverMethod.Multigrid;
        if (RuntimeFeature.IsDynamicCodeCompiled && hasSpareThread && mayUseMultigrid && IsLarge(request.Input))
        {
            // Nothing depends on it, so nobody waits for it or asks how it ended.
            _ = Task.Factory.StartNew(Run, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private static bool IsLarge(string path) => File.Exists(path) && new FileInfo(path).Length >= LeastBytes;

    private static void Run()
    {
        var problem = new MeshProblem(Grid.UnitCube(Cells).Triangulate()).Assemble(MassMatrix.Consistent).Operator;
        var options = new SolverOptions { Method = SolverMethod.Multigrid, Threads = 1 };
        var a = new EllipticOperator(problem.Stiffness, problem.Mass, options);
        using var solver = a.Fractional(AnyAlpha.Families, 0.5);
        solver.SolveLoad([.. Enumerable.Repeat(1.0, a.Size)], new double[a.Size]);
    }
}
