using Bura.Discretization;

namespace Bura.Solve.Output;

/// <summary>A solution on a mesh or for matrices, with all that the report says about it.</summary>
internal sealed record Answer(
    double[] Values, double ErrorBound, double AbsoluteErrorBound, SolveSummary Summary, string[] Warnings)
{
    /// <summary>Null for matrices.</summary>
    public MeshSolution? OnMesh { get; private init; }

    /// <summary>The vertices that the input has. A refined mesh has more, after them.</summary>
    public int GivenVertices { get; private init; }

    public bool IsRefined => OnMesh?.Mesh.VertexCount > GivenVertices;

    /// <summary>The values at the input's vertices or rows.</summary>
    public double[] GivenValues => IsRefined ? Values[..GivenVertices] : Values;

    public double? MeshError => OnMesh?.MeshError;

    public double? TimeError { get; private init; }

    /// <summary>The steps that were taken, or 0.</summary>
    public int Steps { get; private init; }

    /// <summary>The mesh's point array that --column has made the source.</summary>
    public string? SourceColumn { get; init; }

    public TimeSpan ReadTime { get; init; }

    public static Answer Of(MeshSolution u, Mesh given, string[] ofInput) =>
        new(u.Values, u.ErrorBound, u.AbsoluteErrorBound, u.Summary, Join(ofInput, u.Warnings))
        {
            OnMesh = u,
            GivenVertices = given.VertexCount,
            TimeError = u.TimeError,
            Steps = u.Steps,
        };

    public static Answer Of(OperatorSolution u, string[] ofInput) =>
        new(u.Values, u.ErrorBound, u.AbsoluteErrorBound, u.Summary, Join(ofInput, u.Warnings))
        {
            TimeError = u.TimeError,
            Steps = u.Steps,
        };

    private static string[] Join(string[] ofInput, IEnumerable<ResultWarning> ofSolve) =>
        [.. ofInput, .. ofSolve.Select(warning => warning.Message)];
}
