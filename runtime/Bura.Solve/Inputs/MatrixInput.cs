using Bura.Discretization;
using Bura.Solve.Options;
using Bura.Solve.Output;

namespace Bura.Solve.Inputs;

/// <summary>A problem that is given by the files of its matrices and vectors.</summary>
internal sealed class MatrixInput : IProblemInput
{
    private readonly Request request;
    private readonly OperatorProblem problem;
    private readonly double[] nullVector;
    private readonly string[] warnings;
    private SymmetricMatrix? stiffness;
    private SymmetricMatrix? mass;

    public MatrixInput(Request request)
    {
        this.request = request;
        var arrays = new InputArrays(request.Column);
        arrays.RequireColumnIn(
            [request.RightHandSide, request.Initial, request.NullVector], [request.Input, request.Mass]);
        stiffness = arrays.Matrix(request.Input);
        mass = request.Mass is null ? null : arrays.Matrix(request.Mass);
        int size = stiffness.Size;
        double[] source = request.RightHandSide is { } path ? Vector(path) : [.. Enumerable.Repeat(1.0, size)];
        problem = new OperatorProblem(Analyse).Source(source);
        if (request.Initial is not null)
        {
            problem.Initial(Vector(request.Initial));
        }

        nullVector = request.NullVector is null ? [] : Vector(request.NullVector);
        warnings = [.. arrays.Warnings];

        double[] Vector(string file) => arrays.Vector(file, size, request.Input, "rows");
    }

    public Answer Solve(SolveSettings settings)
    {
        OperatorSolution u = problem.Solve(request.Equation, settings);
        return Answer.Of(u, warnings);
    }

    // The operator keeps what it needs, so the matrices can be collected before the factors are made.
    private EllipticOperator Analyse(SolverOptions options)
    {
        var a = new EllipticOperator(stiffness!, mass, options with { NullVector = nullVector });
        stiffness = mass = null;
        return a;
    }
}
