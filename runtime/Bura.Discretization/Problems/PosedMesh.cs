using Bura.Discretization.Elements;
using Bura.Discretization.Estimates;
using Bura.Discretization.Solving;
using Bura.Vectorization;

namespace Bura.Discretization.Problems;

/// <summary>A problem on a mesh with its boundary data lifted out, for one equation and one tolerance.</summary>
internal sealed class PosedMesh : IPosedSystem
{
    private readonly DiscreteProblem problem;
    private readonly EllipticOperator a;
    private readonly FractionalEquation equation;
    private readonly Lifting lifting;
    private readonly double gain;
    private double loadError;

    public PosedMesh(DiscreteProblem problem, EllipticOperator a, FractionalEquation equation, double tolerance)
    {
        this.problem = problem;
        this.a = a;
        this.equation = equation;
        lifting = new Lifting(problem, a, equation.Families, equation.Reaction, tolerance);
        double[]? constants = lifting.SourceInNullSpace();
        Load = constants is null ? GetLoad : null;
        Source = constants ?? new double[a.Size];
        GetLoad(0, constants is null ? Source : new double[a.Size]);
        Initial = equation.Time is null ? [] : InitialUnknowns(tolerance);

        // A constant source on a floating mesh has no other part, whatever its load vector's rounding suggests.
        bool isOnlyMean = Load is null && problem.SteadySize.IsConstant && !problem.HasBoundaryData;
        double atZero = problem.Operator.Parts.IsAnyFloating ? SourceGain.AtZero(equation) : 0;
        gain = isOnlyMean ? atZero : Math.Max(atZero, SourceGain.Of(equation, a.Spectrum));
    }

    public Mesh Mesh => problem.Mesh;

    public double[] Source { get; }

    public TimeSource? Load { get; }

    public double[] Initial { get; }

    public IReadOnlyList<ResultWarning> Warnings => lifting.Warnings;

    public double[] ToValues(ReadOnlySpan<double> unknowns) => lifting.ToVertexValues(unknowns);

    public SolveReport BoundValues(ReadOnlySpan<double> unknowns, SolveReport bounds)
    {
        double added = loadError == 0 ? 0 : gain * loadError;
        if (problem.HasBoundaryData)
        {
            return lifting.Report(unknowns, bounds.AbsoluteErrorBound + added);
        }

        // The solver's relative bound may be the better one, if it comes from the approximation's own.
        double absolute = bounds.AbsoluteErrorBound + added;
        double least = problem.Operator.Norm(unknowns) / (1 + bounds.ErrorBound);
        double share = added == 0 ? 0 : added / Math.Max(0, least - added);
        double relative = double.IsFinite(share) ? bounds.ErrorBound + (share * (1 + bounds.ErrorBound)) : share;
        return share == 0 ? bounds : new SolveReport(relative, absolute);
    }

    public double Norm(double[] values) => problem.Integrals.Norm(values);

    public MeshEstimate EstimateMesh(double[] unknowns, double[] values)
    {
        MeshData data = problem.Data;
        bool isSourcePlain = problem.IsSteady && problem.SteadySize.IsConstant;
        var state = new SolvedState(values, problem.HasBoundaryData ? lifting.Values : null, unknowns, Initial)
        {
            SourceDefect = isSourcePlain ? null : DefectOf(data.SourceAt(equation.Time?.End ?? 0)),
            InitialDefect = equation.Time is null ? null : InitialDefect(),
        };
        Coefficients coefficients = data.ToCoefficients(equation, lifting.Values, isSourcePlain);
        bool lumped = problem.Integrals.IsLumped;
        if (lumped && !isSourcePlain)
        {
            coefficients = coefficients with { LumpedLoad = new double[a.Size] };
            lifting.WriteLoad(equation.Time?.End ?? 0, coefficients.LumpedLoad);
        }

        return new MeshErrorEstimator(Mesh, coefficients, problem.Operator, lumped, a, equation).Estimate(state);
    }

    private double[] InitialUnknowns(double tolerance)
    {
        InitialState state = problem.Data.Initial;
        if (state is not { IsProjected: true, Function: { } function })
        {
            return lifting.FromVertexValues(state.ValuesOn(Mesh) ?? new double[Mesh.VertexCount]);
        }

        // The power 0 of A turns a load into nodal values.
        var projection = new double[a.Size];
        using FractionalSolver identity = a.Fractional(equation.Families, alpha: 0, reaction: 0, tolerance);
        identity.SolveLoad(LoadLeftBy(function, lifting.Values), projection);
        return projection;
    }

    /// <summary>The load of the exact initial state, less that of the one that was used.</summary>
    private double[]? InitialDefect()
    {
        InitialState state = problem.Data.Initial;
        if (state.Function is not { } function)
        {
            return null;
        }

        double[]? ofRule = DefectOf(new(function));
        if (state.IsProjected)
        {
            return ofRule;
        }

        double[] defect = LoadLeftBy(function, lifting.ToVertexValues(Initial));
        Vectors.Combine(1, defect, ofRule is null ? 0 : 1, ofRule ?? defect, defect);
        return defect;
    }

    private double[] LoadLeftBy(Func<Position, double> function, double[] vertexValues)
    {
        double[] load = problem.Integrals.Load(function);
        double[] taken = problem.Operator.FromVertexValues(problem.Integrals.TimesWholeMass(vertexValues));
        Vectors.Combine(1, load, -1, taken, load);
        return load;
    }

    private double[]? DefectOf(ByRegion<Func<Position, double>> functions) =>
        LoadDefect.Of(Mesh, problem.Operator.UnknownOfVertex, a.Size, functions);

    private void GetLoad(double time, Span<double> load) =>
        loadError = Math.Max(loadError, lifting.WriteLoad(time, load));
}
