using System.Diagnostics;
using Bura.Discretization.Refinement;
using Bura.Discretization.Solving;

namespace Bura.Discretization.Problems;

/// <summary>Solves a problem on one mesh. It works in an order that suits memory, which nobody else sees.</summary>
internal static class MeshSolve
{
    public static Outcome Run(MeshData given, FractionalEquation equation, SolveSettings settings, double? stepAccuracy)
    {
        long started = Stopwatch.GetTimestamp();
        var order = new LocalOrder(given.Mesh);
        MeshData data = given.On(order);
        Action<Snapshot>? onState = settings.OnState is { } show
            ? state => show(new Snapshot(state.Time, order.RestoreVertices(state.Values), given.Mesh))
            : null;
        settings = settings.Expecting(equation.Solves(data.Initial.IsGiven)) with { OnState = onState };

        var (isFixed, fixedValues) = data.Boundary.FixVertices();
        if (!data.HasUnknown(isFixed))
        {
            Outcome trivial = JustBoundaryData(data.Mesh, fixedValues, equation, settings);
            return trivial with { Values = order.RestoreVertices(trivial.Values) };
        }

        var system = new MeshSystem(data.Assemble(settings.Mass, isFixed, fixedValues));
        TimeSpan assembly = Stopwatch.GetElapsedTime(started);
        Outcome outcome = new SolvePath(system, equation, settings) { StepAccuracy = stepAccuracy }.Solve();
        return outcome with
        {
            Values = order.RestoreVertices(outcome.Values),
            Mesh = outcome.Mesh is { } estimate
                ? estimate with
                {
                    Squares = () => order.RestoreCells(estimate.Squares()),
                }
                : null,
            Summary = outcome.Summary with { AssemblyTime = assembly },
        };
    }

    private static Outcome JustBoundaryData(
        Mesh mesh, double[] values, FractionalEquation equation, SolveSettings settings)
    {
        new VertexValues(mesh).FillUnused(values);
        settings.OnState?.Invoke(new Snapshot(equation.Time?.End ?? 0, values, mesh));
        const string Cure = "Refine the mesh, or give a Neumann or Robin condition.";
        var warning = new ResultWarning(
            WarningCause.OnlyBoundaryData,
            $"Every vertex lies on the Dirichlet boundary, so the solution is just the boundary data. {Cure}");
        return new Outcome(values, default, [warning], new SolveSummary());
    }
}
