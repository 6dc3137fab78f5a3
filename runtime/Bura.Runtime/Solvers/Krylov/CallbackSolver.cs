using Bura.Shifted;
using Bura.Spectrum;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>Multi-shift CG for an operator that is known only by its products.</summary>
internal sealed class CallbackSolver(MatrixProduct stiffness, double[] massDiagonal, IterationSettings settings) : IBuiltInSolver
{
    public string Name => "cg";

    public int Size => massDiagonal.Length;

    public MultiShiftMethod Method { get; } = new(stiffness, massDiagonal, settings);

    public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) => stiffness(x, result);

    public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result) => Vectors.Multiply(massDiagonal, x, result);

    public void GetMassDiagonal(Span<double> diagonal) => massDiagonal.CopyTo(diagonal);

    public long BytesFor(int terms) => MultiShiftMethod.BytesFor(Size, terms);

    public IShiftedSum Prepare(ShiftedTerms terms) => Method.Prepare(this, terms, terms.Spectrum.High);

    /// <summary>Conjugate gradients on an unsymmetric operator gives nonsense, and two products are enough to tell.</summary>
    public void RequireSymmetric()
    {
        double[] x = Lanczos.StartVector(Size), y = [.. x.Select((value, i) => x[^(i + 1)] * value - 1)], sx = new double[Size], sy = new double[Size];
        stiffness(x, sx);
        stiffness(y, sy);
        double difference = Vectors.Dot(y, sx) - Vectors.Dot(x, sy);
        double scale = Math.Sqrt(Vectors.Dot(y, y) / Size) * (Vectors.MaxMagnitude(sx) + Vectors.MaxMagnitude(sy)) * Math.Sqrt(Size);
        if (!(Math.Abs(difference) <= 1e-9 * scale && double.IsFinite(scale)))
        {
            throw double.IsFinite(scale)
                ? new InvalidInputException("The callback is not symmetric: y·(S x) differs from x·(S y). It must apply a symmetric matrix, and overwrite its result.")
                : Refusals.ProductNotFinite();
        }
    }
}
