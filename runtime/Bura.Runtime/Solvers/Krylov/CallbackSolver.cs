using Bura.Shifted;
using Bura.Spectrum;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Solvers.Krylov;

/// <summary>Multi-shift CG for an operator that is known only by its products.</summary>
internal sealed class CallbackSolver : Solver
{
    // Far above the rounding of two dot products, and far below any real asymmetry.
    private const double SymmetryTolerance = 1e-9;

    private readonly MultiShiftMethod method;

    public CallbackSolver(MatrixProduct stiffness, double[] massDiagonal, int longestRow, SolverSettings settings)
        : base(new OperatorArithmetic(new Products(stiffness, massDiagonal, longestRow)))
    {
        RequireSymmetric(stiffness);
        method = new MultiShiftMethod(stiffness, massDiagonal, settings);
    }

    public override string Name => "cg";

    public override long? BytesFor(int terms) => MultiShiftMethod.BytesFor(Size, terms);

    public override OperatorBounds BoundSpectrum(SpectrumRequest request)
    {
        var lanczos = method.NewLanczos(modes: null, request);
        double low = EstimateVerdict.Low(request, lanczos.SettleBottom(), lanczos.HighestSeen);
        double high = EstimateVerdict.High(request, lanczos.SettleTop());
        return new OperatorBounds(new SpectralBounds(low, high), MassBounds.Diagonal);
    }

    public override ShiftedSum Prepare(ShiftedTerms terms) => method.Prepare(Arithmetic, terms);

    /// <summary>Conjugate gradients on an unsymmetric operator gives nonsense, and two products tell.</summary>
    private void RequireSymmetric(MatrixProduct stiffness)
    {
        double[] x = Noise.Vector(Size, mean: 1);
        double[] y = Noise.Vector(Size, firstRow: Size);
        var (sx, sy) = (new double[Size], new double[Size]);
        stiffness(x, sx);
        stiffness(y, sy);
        double scale = Math.Sqrt(Size) * (Vectors.MaxMagnitude(sx) + Vectors.MaxMagnitude(sy));
        if (!double.IsFinite(scale))
        {
            throw Refusals.ProductNotFinite();
        }

        if (!(Math.Abs(Vectors.Dot(y, sx) - Vectors.Dot(x, sy)) <= SymmetryTolerance * scale))
        {
            throw new InvalidInputException(
                InputFault.NotSymmetric,
                "The callback is not symmetric: y·(S x) differs from x·(S y). "
                + "It must apply a symmetric matrix, and overwrite its result.");
        }
    }

    /// <summary>The products alone, in the form that the arithmetic takes.</summary>
    private sealed class Products(MatrixProduct stiffness, double[] massDiagonal, int longestRow) : IShiftedSolver
    {
        public string Name => "callback";

        public int Size => massDiagonal.Length;

        public int LongestRow => longestRow;

        public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) => stiffness(x, result);

        public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result) =>
            Vectors.Multiply(massDiagonal, x, result);

        public void GetMassDiagonal(Span<double> diagonal) => massDiagonal.CopyTo(diagonal);

        public IShiftedSum Prepare(ShiftedTerms terms) => throw new NotSupportedException();
    }
}
