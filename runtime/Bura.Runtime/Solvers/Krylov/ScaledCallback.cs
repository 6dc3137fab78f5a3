using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>The scaled operator of a user's callback.</summary>
internal sealed class ScaledCallback(MatrixProduct stiffness, double[] scales) : ScaledOperator
{
    private readonly double[]? scaled = scales.AsSpan().ContainsAnyExcept(1) ? new double[scales.Length] : null;

    public override double Multiply(ReadOnlyMemory<double> x, double shift, Memory<double> result)
    {
        if (scaled is null)
        {
            stiffness(x.Span, result.Span);
        }
        else
        {
            Vectors.Multiply(x.Span, scales, scaled);
            stiffness(scaled, result.Span);
            Vectors.Multiply(result.Span, scales, result.Span);
        }

        Vectors.Combine(1, result.Span, shift, x.Span, result.Span);
        return Vectors.Dot(x.Span, result.Span);
    }
}
