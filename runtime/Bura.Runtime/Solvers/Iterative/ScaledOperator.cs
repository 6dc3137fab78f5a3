namespace Bura;

/// <summary>Â = M^-½ S M^-½ for a diagonal M. It has the eigenvalues of M⁻¹S, and the plain norm is the M-norm. For one thread.</summary>
internal abstract class ScaledOperator
{
    /// <summary>Sets <paramref name="result"/> to (Â + shift) x, and returns its dot product with x.</summary>
    public abstract double Multiply(ReadOnlyMemory<double> x, double shift, Memory<double> result);
}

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

internal sealed class ScaledProduct(SlicedMatrix matrix, WorkerTeam team) : ScaledOperator, IPartedWork
{
    private readonly double[] dots = new double[matrix.Blocks.Count];
    private (ReadOnlyMemory<double> X, double Shift, Memory<double> Result) job;

    public override double Multiply(ReadOnlyMemory<double> x, double shift, Memory<double> result)
    {
        job = (x, shift, result);
        team.Run(this, dots.Length);
        return RowBlocks.Total(dots);
    }

    void IPartedWork.Run(int part, int worker) => dots[part] = matrix.Multiply(part, job.X.Span, job.Shift, job.Result.Span);
}
