using Bura.Discretization;

namespace Bura.Solve.Output;

/// <summary>A solution on a mesh or for matrices, with all that the report says about it.</summary>
internal sealed record Answer(
    double[] Values, double ErrorBound, double AbsoluteErrorBound, SolveSummary Summary, string[] Warnings)
{
    /// <summary>Null for matrices.</summary>
    public MeshSolution? OnMesh { get; private init; }

    public TimeSpan ReadTime { get; init; }

    public static Answer Of(MeshSolution u, string[] ofInput) =>
        new(u.Values, u.ErrorBound, u.AbsoluteErrorBound, u.Summary, Join(ofInput, u.Warnings)) { OnMesh = u };

    public static Answer Of(OperatorSolution u, string[] ofInput) =>
        new(u.Values, u.ErrorBound, u.AbsoluteErrorBound, u.Summary, Join(ofInput, u.Warnings));

    private static string[] Join(string[] ofInput, IEnumerable<ResultWarning> ofSolve) =>
        [.. ofInput, .. ofSolve.Select(warning => warning.Message)];
}
