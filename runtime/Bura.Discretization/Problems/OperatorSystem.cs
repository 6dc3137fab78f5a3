using Bura.Discretization.Solving;

namespace Bura.Discretization.Problems;

/// <summary>The user's own operator and vectors, which need no posing. A missing vector is zero.</summary>
internal sealed class OperatorSystem(Func<SolverOptions, EllipticOperator> analyse, double[]? source, double[]? initial)
    : IDiscreteSystem
{
    public bool HasBoundaryData => false;

    public EllipticOperator Analyse(FractionalEquation equation, SolverOptions options) => analyse(options);

    public IPosedSystem Pose(EllipticOperator a, FractionalEquation equation, double tolerance) =>
        new Posed(a, source ?? new double[a.Size], equation.Time is null ? [] : initial ?? new double[a.Size]);

    private sealed record Posed(EllipticOperator Operator, double[] Source, double[] Initial) : IPosedSystem
    {
        public Mesh? Mesh => null;

        public TimeSource? Load => null;

        public IReadOnlyList<ResultWarning> Warnings => [];

        public double[] ToValues(ReadOnlySpan<double> unknowns) => unknowns.ToArray();

        public SolveReport BoundValues(ReadOnlySpan<double> unknowns, SolveReport bounds) => bounds;

        public double Norm(double[] values) => Operator.Norm(values);

        public MeshEstimate? EstimateMesh(double[] unknowns, double[] values) => null;
    }
}
