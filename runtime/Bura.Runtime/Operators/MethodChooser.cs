using Bura.Ordering;
using Bura.Solvers;
using Bura.Solvers.Direct;
using Bura.Solvers.Krylov;
using Bura.Solvers.Multigrid;
using Bura.Sparse;

namespace Bura.Operators;

/// <summary>
/// Ranks the solvers by predicted time. It is the only code that knows their kinds. Each is made only when the ones
/// before it have failed or have been passed over, so that nothing is paid for that is not used.
/// </summary>
internal sealed class MethodChooser(Pencil pencil, PencilNorms norms, SolverSettings settings)
{
    // Below these seconds, the direct solver's sharp bounds and cheap further solves are worth more than any saving.
    private const double Trifling = 0.025;

    // A proof that takes no more seconds than this is always worth having.
    private const double CheapProof = 0.05;

    // Up to this many rows, even a full factor takes no longer than such a proof.
    private const int AlwaysSmall = 800;

    // The default tolerance takes about this degree.
    private const int TypicalDegree = 16;

    // On a uniform grid the depth is this many roots of the condition number.
    private const double DepthPerRootOfCondition = Math.PI / 2;

    // The steps of CG may be this many times the guess. To give up just short of the end would pay for two methods.
    private const double StepsInDoubt = 2;

    // Hubs force plain aggregates on multigrid, which then takes this many times as long.
    private const double HubPenalty = 4;

    private DirectSolver? direct;
    private MeshShape? shape;

    private DirectSolver Direct => direct ??= new DirectSolver(pencil, norms, settings);

    private MeshShape Shape => shape ??= MeshShape.Of(pencil.Graph);

    public static Solver ForCallback(
        MatrixProduct stiffness, double[] massDiagonal, SolverMethod method, SolverSettings settings) =>
        method is SolverMethod.Automatic or SolverMethod.ConjugateGradients
            ? new CallbackSolver(stiffness, massDiagonal, settings)
            : throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"The {method.ToString().ToLowerInvariant()} method needs entries, and a callback gives none.",
                "Pass a SymmetricMatrix, or leave the method automatic.");

    public IEnumerable<Candidate> Rank(SolverMethod method, bool takesCheapProof) => method switch
    {
        SolverMethod.Direct => [new(Direct)],
        SolverMethod.ConjugateGradients => [new(new KrylovSolver(pencil, norms, settings))],
        SolverMethod.Multigrid =>
            [new(new MultigridSolver(pencil, norms, Shape, settings), takesCheapProof && IsProofCheap())],
        _ => ByPredictedTime(),
    };

    private bool IsProofCheap() => pencil.Size <= AlwaysSmall
        || DirectSolver.Seconds(pencil.Graph, Shape, TypicalDegree, settings).Proof <= CheapProof;

    private IEnumerable<Candidate> ByPredictedTime()
    {
        foreach (var trial in pencil.Size <= AlwaysSmall || pencil.IsTridiagonal() ? [] : Trials())
        {
            yield return trial;
        }

        if (Direct.Fits)
        {
            yield return new(Direct);
        }

        yield return new(new KrylovSolver(pencil, norms, settings));
    }

    /// <summary>The iterations that promise to beat a factorisation, each limited to about its rival's time.</summary>
    private IEnumerable<Candidate> Trials()
    {
        var (directSeconds, proofSeconds) = DirectSolver.Seconds(pencil.Graph, Shape, TypicalDegree, settings);
        if (directSeconds <= Trifling)
        {
            yield break;
        }

        var survey = RowSurvey.Of(pencil, norms);
        double multigridSeconds = survey.IsLikeDiffusion
            ? MultigridSolver.Seconds(pencil, TypicalDegree, settings) * (survey.HasHubs ? HubPenalty : 1)
            : double.PositiveInfinity;
        double bestSeconds = Math.Min(directSeconds, multigridSeconds);

        // A proof by factoring may double the time, but no more.
        bool wantsProof = proofSeconds <= Math.Max(CheapProof, bestSeconds);
        double affordableSteps = bestSeconds / KrylovSolver.SecondsPerStep(pencil, settings.ExpectedSolves);
        double rootIfUniform = Shape.Depth / DepthPerRootOfCondition;
        double rootFromShape = Math.Max(rootIfUniform * survey.Grading, Math.Sqrt(survey.LeastCondition));
        double rootOfCondition = Math.Min(rootFromShape, Math.Sqrt(survey.Condition));
        double expectedSteps = KrylovSolver.StepsFor(rootOfCondition);
        if (expectedSteps < affordableSteps)
        {
            var limited = settings.LimitedTo(Math.Max(affordableSteps, StepsInDoubt * expectedSteps));
            yield return new(new KrylovSolver(pencil, norms, limited) { IsOnTrial = true }, wantsProof);
        }

        if (multigridSeconds < directSeconds)
        {
            var limited = settings.LimitedTo(MultigridSolver.PatientSteps * directSeconds / multigridSeconds);
            yield return new(new MultigridSolver(pencil, norms, Shape, limited), wantsProof);
        }
    }
}
