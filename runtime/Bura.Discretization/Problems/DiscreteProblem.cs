using Bura.Discretization.Elements;
using Bura.Discretization.Problems;
using Bura.Discretization.Solving;

namespace Bura.Discretization;

/// <summary>A <see cref="MeshProblem"/> in matrices and vectors, ready to solve. Immutable.</summary>
public sealed class DiscreteProblem
{
    internal DiscreteProblem(
        MeshData data, DiscreteOperator discrete, Integrals integrals, double[] fixedValues, BoundaryLoad boundaryLoad)
    {
        Data = data;
        Operator = discrete;
        Integrals = integrals;
        FixedValues = fixedValues;
        BoundaryLoad = boundaryLoad;
        Vertices = new VertexValues(Mesh);
        HasBoundaryData = fixedValues.Concat(boundaryLoad.Values).Any(value => value != 0);
        SteadyLoad = new double[discrete.Size];
        SteadySize = new SourceSize(0, IsConstant: true);
        if (data.Sources.AtVertices is { } values)
        {
            SteadyLoad = discrete.FromVertexValues(integrals.TimesWholeMass(values));
            SteadySize = new SourceSize(integrals.Norm(values), !values.AsSpan().ContainsAnyExcept(values[0]));
        }

        if (IsSteady)
        {
            SteadySize = SteadySize.Plus(AddSourceTerms(0, SteadyLoad));
        }
    }

    /// <summary>The mesh.</summary>
    public Mesh Mesh => Data.Mesh;

    /// <summary>A with the same kinds of boundary condition, and zero data.</summary>
    public DiscreteOperator Operator { get; }

    internal MeshData Data { get; }

    internal Integrals Integrals { get; }

    internal VertexValues Vertices { get; }

    /// <summary>The Dirichlet data at their vertices, and zero at the others.</summary>
    internal double[] FixedValues { get; }

    /// <summary>The right-hand side that all the boundary data give to the ordinary equation A v = 0.</summary>
    internal BoundaryLoad BoundaryLoad { get; }

    internal bool IsSteady => Data.Sources.IsSteady;

    /// <summary>The part of the source's load vector that needs to be integrated only once.</summary>
    internal double[] SteadyLoad { get; }

    internal SourceSize SteadySize { get; }

    internal bool HasBoundaryData { get; }

    /// <summary>Solves (A^α + b) u = f, with the boundary data.</summary>
    /// <param name="families"><c>Bura.AnyAlpha.Families</c>.</param>
    /// <param name="alpha">α.</param>
    /// <param name="reaction">b, zero or more.</param>
    /// <param name="tolerance">The relative error allowed in the L² norm, against the exact discrete solution.</param>
    /// <param name="options">The method and limits.</param>
    /// <exception cref="InvalidInputException">A value is outside its range, or the source depends on time.</exception>
    public MeshSolution Solve(
        ApproximationFamilies families,
        double alpha,
        double reaction = 0,
        double tolerance = 1e-8,
        SolverOptions? options = null)
    {
        if (!IsSteady)
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"The source depends on time. Take steps, with MeshProblem.Solve.");
        }

        var equation = new FractionalEquation(families, alpha) { Reaction = reaction };
        var settings = new SolveSettings { Tolerance = tolerance, Solver = options ?? new() };
        settings = options is null ? settings.Expecting(equation.Solves(hasInitialState: false)) : settings;
        return new MeshSolution(Mesh, new SolvePath(new MeshSystem(this), equation, settings).Solve());
    }

    /// <summary>Takes the boundary data out of the problem, so that any solver or stepper of A can finish it.</summary>
    /// <param name="a">What <see cref="DiscreteOperator.ToEllipticOperator"/> made of <see cref="Operator"/>.</param>
    /// <param name="families"><c>Bura.AnyAlpha.Families</c>.</param>
    /// <param name="reaction">The b that the solver or stepper has.</param>
    /// <param name="tolerance">The relative error allowed in the ordinary solve that this takes.</param>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    public Lifting Lift(
        EllipticOperator a, ApproximationFamilies families, double reaction = 0, double tolerance = 1e-10)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(families);
        return new Lifting(this, a, families, reaction, tolerance);
    }

    internal SourceSize AddSourceTerms(double time, Span<double> load) => Integrals.AddCells(Data.SourceAt(time), load);
}
