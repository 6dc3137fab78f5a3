using Bura.Discretization.Elements;
using Bura.Discretization.Geometry;
using Bura.Discretization.Problems;
using Bura.Vectorization;

namespace Bura.Discretization;

/// <summary>
/// Splits u into v + w. The lift v solves the ordinary equation A v = 0 with the boundary data. The rest w has zero
/// data and the source f − b v, steady or in time (Antil, Pfefferer and Rogovs, 2018). Immutable.
/// </summary>
public sealed class Lifting
{
    // The lift's error reaches u directly, and through w's source and initial state. Together they multiply it by 1
    // at most, or by 1.21 where a second-order step overshoots.
    private const double GainOfLiftError = 1.25;

    private readonly DiscreteProblem problem;
    private readonly double[] lift;
    private readonly double[] steadyLoad;
    private readonly double liftError;
    private readonly double steadyLoadError;

    internal Lifting(
        DiscreteProblem problem, EllipticOperator a, ApproximationFamilies families, double reaction, double tolerance)
    {
        this.problem = problem;
        DiscreteOperator discrete = problem.Operator;
        Require.Length(a.Size, discrete.Size, "unknown");
        lift = [.. problem.FixedValues];
        steadyLoad = [.. problem.SteadyLoad];
        steadyLoadError = SumRounding * problem.SteadySize.Norm;
        if (!problem.HasBoundaryData)
        {
            return;
        }

        var inner = new double[a.Size];
        using (FractionalSolver ordinary = a.Fractional(families, alpha: 1, reaction: 0, tolerance))
        {
            liftError = ordinary.SolveLoad(problem.BoundaryLoad.Values, inner).AbsoluteErrorBound;
            Warnings = [.. ordinary.DetailedWarnings.Where(warning => warning.Cause != WarningCause.MeanRemoved)];
        }

        AddAtVertices(inner, lift);
        liftError += problem.BoundaryLoad.ErrorOfLift(a.Spectrum.Low) + (SumRounding * problem.Integrals.Norm(lift));
        if (reaction > 0)
        {
            double[] weighted = discrete.FromVertexValues(problem.Integrals.TimesWholeMass(lift));
            Vectors.Combine(1, steadyLoad, -reaction, weighted, steadyLoad);
        }

        if (discrete.Parts.IsAnyFloating)
        {
            steadyLoadError += AddNetFlux();
        }
    }

    /// <summary>What the user should know about the lift. Usually empty.</summary>
    public IReadOnlyList<ResultWarning> Warnings { get; } = [];

    /// <summary>v at each vertex.</summary>
    internal double[] Values => lift;

    private double SumRounding => problem.Integrals.NormRounding;

    /// <summary>Writes the load vector of w, for <c>SolveLoad</c>, <c>EvolveLoad</c> or <c>StepLoad</c>.</summary>
    /// <param name="time">The time, which a steady source ignores.</param>
    /// <param name="load">One value for each unknown.</param>
    public void GetLoad(double time, Span<double> load) => WriteLoad(time, load);

    /// <summary>The w of a state u, such as the initial one. Its values at fixed vertices are ignored.</summary>
    /// <param name="vertexValues">u at each vertex.</param>
    /// <exception cref="InvalidInputException">The number of values is wrong, or one is not finite.</exception>
    public double[] FromVertexValues(ReadOnlySpan<double> vertexValues)
    {
        VertexValues.Require(problem.Mesh, vertexValues, "state");
        double[] rest = problem.Operator.FromVertexValues(vertexValues);
        for (int row = 0; row < rest.Length; row++)
        {
            rest[row] -= lift[problem.Operator.VertexOfUnknown[row]];
        }

        return rest;
    }

    /// <summary>u at each vertex. One that no cell uses gets the value at the nearest point of the mesh.</summary>
    /// <param name="rest">w, with one value for each unknown.</param>
    public double[] ToVertexValues(ReadOnlySpan<double> rest) => problem.Vertices.FillUnused(Sum(rest));

    /// <summary>A bound on the relative error of u in the L² norm. It is infinite if u may be zero.</summary>
    /// <param name="rest">w, with one value for each unknown.</param>
    /// <param name="absoluteErrorBound">The bound on w's error that its solver or stepper gave.</param>
    public double BoundError(ReadOnlySpan<double> rest, double absoluteErrorBound) =>
        Report(rest, absoluteErrorBound).ErrorBound;

    /// <returns>A bound on the rounding of the load, in the norm of the source that it stands for.</returns>
    internal double WriteLoad(double time, Span<double> load)
    {
        Require.Length(load.Length, steadyLoad.Length, "unknown");
        steadyLoad.CopyTo(load);
        return steadyLoadError + (problem.IsSteady ? 0 : SumRounding * problem.AddSourceTerms(time, load).Norm);
    }

    /// <summary>As <see cref="BoundError"/>, with the absolute bound.</summary>
    internal SolveReport Report(ReadOnlySpan<double> rest, double absoluteErrorBound)
    {
        double norm = problem.Integrals.Norm(Sum(rest));
        double error = absoluteErrorBound + (GainOfLiftError * liftError);
        error += liftError > 0 ? SumRounding * norm : 0;
        return error == 0 ? default : new SolveReport(error / Math.Max(0, norm - error), error);
    }

    /// <summary>
    /// The nodal values of the source, if it lies in the null space; or else null. As a load vector it would do so only
    /// up to rounding, and the solution would be that rounding instead of zero.
    /// </summary>
    internal double[]? SourceInNullSpace()
    {
        if (!problem.Operator.Parts.IsAnyFloating || !problem.IsSteady)
        {
            return null;
        }

        double[] masses = RowMasses(), means = problem.Operator.Parts.MeanOf(steadyLoad, masses);
        bool IsMean(int row) =>
            Math.Abs(steadyLoad[row] - (means[row] * masses[row])) <= SumRounding * Math.Abs(steadyLoad[row]);
        return Enumerable.Range(0, means.Length).All(IsMean) ? means : null;
    }

    /// <summary>No lift can carry a net flux into an insulated part. As in A v = 0, it is a source.</summary>
    /// <returns>A bound on its rounding.</returns>
    private double AddNetFlux()
    {
        double[] masses = RowMasses(), flux = problem.BoundaryLoad.Values;
        double[] net = problem.Operator.Parts.MeanOf(flux, masses);
        double[] gross = problem.Operator.Parts.MeanOf(Array.ConvertAll(flux, Math.Abs), masses);
        NormSum grossNorm = default;
        for (int row = 0; row < net.Length; row++)
        {
            // Fluxes that balance leave only their rounding, which is no source to warn of.
            steadyLoad[row] += Math.Abs(net[row]) > SumRounding * gross[row] ? net[row] * masses[row] : 0;
            grossNorm.Add(gross[row], masses[row]);
        }

        return (2 * SumRounding * grossNorm.Value) + problem.BoundaryLoad.ErrorAsSource;
    }

    private double[] RowMasses()
    {
        var masses = new double[steadyLoad.Length];
        problem.Operator.Mass!.Multiply([.. Enumerable.Repeat(1.0, masses.Length)], masses);
        return masses;
    }

    private double[] Sum(ReadOnlySpan<double> rest)
    {
        Require.Length(rest.Length, steadyLoad.Length, "unknown");
        double[] u = [.. lift];
        AddAtVertices(rest, u);
        return u;
    }

    private void AddAtVertices(ReadOnlySpan<double> values, double[] vertexValues)
    {
        ReadOnlySpan<int> vertices = problem.Operator.VertexOfUnknown;
        for (int row = 0; row < values.Length; row++)
        {
            vertexValues[vertices[row]] += values[row];
        }
    }
}
