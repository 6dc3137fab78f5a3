using Bura.Discretization;
using Bura.Solve.Options;

namespace Bura.Solve.Equations;

/// <summary>An equation that is given by its matrices.</summary>
internal sealed class MatrixEquation : IEquation
{
    private readonly PosedProblem problem;
    private readonly double[] nullVector;
    private (SymmetricMatrix Stiffness, SymmetricMatrix? Mass)? matrices;

    public MatrixEquation(Request request)
    {
        var arrays = new InputArrays(request.Column);
        arrays.RequireColumnIn(
            [request.RightHandSide, request.Time?.Initial, request.NullVector], [request.Input, request.Mass]);
        SymmetricMatrix stiffness = arrays.Matrix(request.Input);
        matrices = (stiffness, request.Mass is null ? null : arrays.Matrix(request.Mass));
        problem = new PosedProblem(Vector(request.RightHandSide, 1), Vector(request.Time?.Initial, 0));
        nullVector = request.NullVector is null ? [] : Vector(request.NullVector, 1);

        double[] Vector(string? path, double fallback) => path is null
            ? [.. Enumerable.Repeat(fallback, stiffness.Size)]
            : arrays.Vector(path, stiffness.Size, request.Input, "rows");
    }

    public Mesh? Mesh => null;

    public IReadOnlyList<string> Warnings => [];

    public double[]? FixedSolution => null;

    public bool HasBoundaryData => false;

    // The operator keeps what it needs, so the matrices can be collected before the factors are made.
    public EllipticOperator Analyse(SolverOptions options)
    {
        var (stiffness, mass) = matrices!.Value;
        matrices = null;
        return new EllipticOperator(stiffness, mass, options with { NullVector = nullVector });
    }

    public PosedProblem Pose(EllipticOperator a, double tolerance) => problem;
}
