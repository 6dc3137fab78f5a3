using Bura.Ordering;
using Bura.Solvers;
using Bura.Solvers.Direct;
using Bura.Solvers.Krylov;
using Bura.Sparse;

namespace Bura.Operators;

/// <summary>
/// Ranks the solvers by predicted time. It is the only code that knows their kinds. Each is made only when the ones
/// before it have failed or have been passed over, so that nothing is paid for that is not used.
/// </summary>
internal sealed class MethodChooser(Pencil pencil, PencilNorms norms, SolverSettings settings)
{
    // Below these seconds, the direct solver's sharp bounds and cheap further solves are worth more than any saving.
    private const double Trifling = 0.05;

    // The default tolerance takes about this degree.
    private const int TypicalDegree = 16;

    private DirectSolver? direct;

    private DirectSolver Direct => direct ??= new DirectSolver(pencil, norms, settings);

    public static Solver ForCallback(
        MatrixProduct stiffness, double[] massDiagonal, SolverMethod method, SolverSettings settings) =>
        method is SolverMethod.Automatic or SolverMethod.ConjugateGradients
            ? new CallbackSolver(stiffness, massDiagonal, settings)
            : throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"The {method.ToString().ToLowerInvariant()} method needs entries, and a callback gives none.",
                "Pass a SymmetricMatrix, or leave the method automatic.");

    public IEnumerable<Candidate> Rank(SolverMethod method) => method switch
    {
        SolverMethod.Direct => [new(Direct)],
        SolverMethod.ConjugateGradients => [new(new KrylovSolver(pencil, norms, settings))],
        _ => ByPredictedTime(),
    };

    private IEnumerable<Candidate> ByPredictedTime()
    {
        double analysis = DirectSolver.AnalysisSeconds(pencil.Graph);
        if (!pencil.IsTridiagonal() && analysis > Trifling / 10)
        {
            var shape = MeshShape.Of(pencil.Graph);
            double width = shape.Width;
            double rough = analysis + DirectSolver.Seconds(
                3 * width * width * width, (8 * width * width) + (20.0 * pencil.Size), TypicalDegree, settings);
            double steps = rough / KrylovSolver.SecondsPerStep(pencil, settings.ExpectedSolves);
            if (rough > Trifling && 4 * shape.Depth < steps && !shape.IsFlat)
            {
                var limited = settings with { MaxIterations = (int)Math.Min(steps, settings.MaxIterations) };
                yield return new(new KrylovSolver(pencil, norms, limited) { IsOnTrial = true });
            }
        }

        if (Direct.Fits)
        {
            yield return new(Direct);
        }

        yield return new(new KrylovSolver(pencil, norms, settings));
    }
}
