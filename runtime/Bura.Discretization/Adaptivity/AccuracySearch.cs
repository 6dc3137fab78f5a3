using System.Diagnostics;
using Bura.Discretization.Estimates;
using Bura.Discretization.Geometry;
using Bura.Discretization.Problems;
using Bura.Discretization.Refinement;
using Bura.Discretization.Solving;

namespace Bura.Discretization.Adaptivity;

/// <summary>
/// Refines until the estimated error against the equation is within an accuracy. The last step halves every edge, so
/// that the difference of two solutions can confirm the estimate, whatever that has missed.
/// </summary>
internal sealed class AccuracySearch
{
    // Of the accuracy, for the time steps. The mesh gets what they and the solves leave.
    private const double ShareOfSteps = 0.4;

    // Halving every edge leaves a quarter of a smooth error. In layers, and as the difference shows it, it leaves more.
    private const double UsualGain = 0.52;
    private const double BestGain = 0.25;
    private const double WorstGain = 0.8;

    // A failed confirmation raises the gain by this factor at most, since it may be an accident of one mesh.
    private const double GainStep = 3;

    // The search aims this far below its goal, since missing it costs the dearest solve twice.
    private const double Aim = 0.85;

    // So many rounds without the error falling by a tenth show a solution that no mesh can follow.
    private const int Patience = 8;

    // A mesh with this share of the vertices allowed is not worth another solve to use the rest.
    private const double NearlyFull = 0.8;

    // What a solve holds for each vertex, by dimension, with a margin.
    private static readonly int[] BytesPerVertex = [0, 1500, 2500, 5000];

    private readonly MeshData given;
    private readonly SolveSettings settings;
    private readonly double accuracy;
    private readonly long mostVertices;
    private readonly long started = Stopwatch.GetTimestamp();
    private FractionalEquation equation;
    private (MeshData Data, Outcome Outcome)? best;
    private TimeSpan beforeBest;

    // The error after halving every edge, as a share of the estimate before.
    private double gain = UsualGain;

    public AccuracySearch(MeshData data, FractionalEquation equation, SolveSettings settings)
    {
        given = data with { Initial = data.Initial with { IsProjected = true } };
        this.equation = equation;
        this.settings = settings;
        accuracy = settings.Accuracy!.Value;
        long memory = settings.Solver.MemoryLimit ?? (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3);
        mostVertices = settings.MaxVertices ?? (memory / BytesPerVertex[data.Mesh.Dimension]);
    }

    public MeshSolution Run()
    {
        string? limit;
        try
        {
            limit = Search();
        }
        catch (Exception failure) when (LimitOf(failure) is not null)
        {
            limit = LimitOf(failure);
        }

        // A series must be that of the result, which need not be the last mesh that was tried.
        if (best is null || (limit is not null && settings.OnState is not null))
        {
            MeshData data = best?.Data ?? given;
            best = null;
            Solve(data, isShown: true);
        }

        var (result, outcome) = best!.Value;
        outcome = outcome with { Summary = outcome.Summary with { RefinementTime = beforeBest } };
        return new MeshSolution(result.Mesh, limit is null ? outcome : outcome.Missing(accuracy, limit));
    }

    private static string? LimitOf(Exception failure) => failure switch
    {
        OutOfMemoryException => "memory",
        ConvergenceException or InvalidInputException { Cause: InputFault.BeyondDoubles } => "double precision",
        _ => null,
    };

    /// <returns>The limit that ended it, or null if the accuracy is confirmed.</returns>
    private string? Search()
    {
        MeshData coarse = given;
        while (!coarse.HasUnknown(coarse.Boundary.FixVertices().IsFixed))
        {
            coarse = coarse.On(RefinedMesh.Subdivide(coarse.Mesh));
        }

        double toBeat = double.MaxValue;
        FittedMesh? fitted = FitWithinLimit(coarse);
        for (int stalled = 0; stalled < Patience; stalled++)
        {
            if (fitted is null)
            {
                return VertexLimit();
            }

            Outcome outcome = Solve(fitted.Data, isShown: false);
            double estimate = outcome.Mesh!.Relative, goal = GoalOf(outcome);
            if (!(goal > 0))
            {
                return outcome.TimeError > accuracy / 2 ? SolvePath.StepLimit(equation.Time!)
                    : equation.Approximation is null ? "double precision"
                    : "the given approximation";
            }

            var edges = new MeshEdges(fitted.Data.Mesh);
            bool canConfirm = (long)fitted.Data.Mesh.VertexCount + edges.Count <= mostVertices;
            if (canConfirm && gain * estimate <= goal && Confirms(fitted.Data, edges, outcome))
            {
                return null;
            }

            if (!canConfirm && estimate <= goal)
            {
                return VertexLimit();
            }

            (toBeat, stalled) = estimate < toBeat ? (0.9 * estimate, -1) : (toBeat, stalled);
            double wanted = Aim * goal / (canConfirm ? gain : 1) / estimate;
            int[] marked = Marking.Cells(fitted.AddUpByParent(outcome.Mesh.Squares()), wanted);
            (coarse, fitted) = Refine(coarse, marked, fitted.Data.Mesh.VertexCount);
        }

        return fitted is null ? VertexLimit() : "what refinement gains";
    }

    /// <summary>Bisects the marked cells, or only the worst of them if all would pass the limit of vertices.</summary>
    private (MeshData Coarse, FittedMesh? Fitted) Refine(MeshData coarse, int[] worstFirst, int verticesNow)
    {
        // Neighbours are bisected too, so a quarter of the cells still brings about half of the new vertices.
        int fewest = verticesNow < NearlyFull * mostVertices ? 1 : worstFirst.Length;
        for (int count = worstFirst.Length; count >= fewest; count /= 4)
        {
            MeshData finer = coarse.On(RefinedMesh.Bisect(coarse.Mesh, worstFirst.AsSpan(0, count)));
            if (FitWithinLimit(finer) is { } fitted)
            {
                return (finer, fitted);
            }
        }

        return (coarse, null);
    }

    private FittedMesh? FitWithinLimit(MeshData coarse)
    {
        settings.Solver.CancellationToken.ThrowIfCancellationRequested();
        var fitted = new FittedMesh(coarse, equation, accuracy, best?.Outcome.Summary.Spectrum.Low);
        return fitted.Data.Mesh.VertexCount <= mostVertices ? fitted : null;
    }

    private string VertexLimit()
    {
        string reason = settings.MaxVertices is null ? " that the memory allows" : "";
        return FormattableString.Invariant($"{mostVertices} vertices{reason}");
    }

    private double GoalOf(Outcome outcome) =>
        accuracy - (outcome.TimeError ?? 0) - outcome.Bounds.ErrorBound;

    private bool Confirms(MeshData data, MeshEdges edges, Outcome coarse)
    {
        var finer = new RefinedMesh(data.Mesh, new Subdivision(data.Mesh, edges));
        MeshData fineData = data.On(finer);
        var earlier = best;
        Outcome fine = Solve(fineData, isShown: true);

        // If the error falls by the share ρ, the difference is at least 1 − ρ of the coarser one.
        MeshEstimate estimate = fine.Mesh!;
        double share =
            estimate.Relative > 0
                ? Math.Clamp(estimate.Relative / coarse.Mesh!.Relative, BestGain, WorstGain)
                : BestGain;
        double difference = RelativeDistance(finer.Mesh, finer.Interpolate(coarse.Values), fine.Values);
        double error = Math.Max(estimate.Relative, difference * share / (1 - share));
        fine = fine with
        {
            Mesh = estimate.RaisedTo(error),
            Warnings = [.. fine.Warnings.Except([MeshDoubts.OfShapes])],
        };
        best =
            fine.WholeError <= accuracy || fine.WholeError <= earlier?.Outcome.WholeError
                ? (fineData, fine)
                : earlier;
        gain = Math.Clamp(error / coarse.Mesh!.Relative, gain, GainStep * gain);
        return fine.WholeError <= accuracy;
    }

    private static double RelativeDistance(Mesh mesh, double[] from, double[] to)
    {
        var integrals = new Elements.Integrals(mesh, new Elements.Unknowns(mesh.VertexCount, _ => true), lumped: false);
        double distance = integrals.Norm([.. from.Zip(to, (x, y) => x - y)]);
        return distance == 0 ? 0 : distance / integrals.Norm(to);
    }

    private Outcome Solve(MeshData data, bool isShown)
    {
        TimeSpan before = Stopwatch.GetElapsedTime(started);
        SolveSettings own = isShown ? settings : settings with { OnState = null };
        Outcome outcome = MeshSolve.Run(data, equation, own, ShareOfSteps * accuracy);
        if (outcome.Steps > 0)
        {
            equation = equation with { Time = equation.Time! with { Steps = outcome.Steps } };
        }

        settings.OnRefinement?.Invoke(new RefinementStep(data.Mesh.VertexCount, outcome.Steps, outcome.WholeError));
        if (!(best?.Outcome.WholeError < outcome.WholeError))
        {
            best = (data, outcome);
            beforeBest = before;
        }

        return outcome;
    }
}
