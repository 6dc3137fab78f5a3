using Bura.Discretization.Solving;

namespace Bura.Discretization.Problems;

/// <summary>An assembled problem, as the path to its solution sees it.</summary>
/// <param name="problem">The problem.</param>
/// <param name="initial">The state at time 0, at each vertex; or null for zero.</param>
internal sealed class MeshSystem(DiscreteProblem problem, double[]? initial) : IDiscreteSystem
{
    public bool HasBoundaryData => problem.HasBoundaryData;

    // A given approximation, or the bound on an exponential decay, is only as good as the lower bound is sharp. So
    // then that is searched for.
    public EllipticOperator Analyse(FractionalEquation equation, SolverOptions options) => problem.Operator.Analyse(
        options, usesLowerBound: equation is { Approximation: null, Time: not { Steps: null, Order: 1 } });

    public IPosedSystem Pose(EllipticOperator a, FractionalEquation equation, double tolerance) =>
        new Posed(problem, a, equation, tolerance, initial);

    private sealed class Posed : IPosedSystem
    {
        private readonly DiscreteProblem problem;
        private readonly Lifting lifting;
        private readonly double gain;
        private double loadError;

        public Posed(
            DiscreteProblem problem, EllipticOperator a, FractionalEquation equation, double tolerance, double[]? start)
        {
            this.problem = problem;
            lifting = new Lifting(problem, a, equation.Families, equation.Reaction, tolerance);
            double[]? constants = lifting.SourceInNullSpace();
            Load = constants is null ? GetLoad : null;
            Source = constants ?? new double[a.Size];
            GetLoad(0, constants is null ? Source : new double[a.Size]);
            Initial = equation.Time is null ? [] : lifting.FromVertexValues(start ?? new double[Mesh.VertexCount]);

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

        private void GetLoad(double time, Span<double> load) =>
            loadError = Math.Max(loadError, lifting.WriteLoad(time, load));
    }
}
