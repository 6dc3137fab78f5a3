using Bura.Threading;

namespace Bura.Solvers.Krylov;

/// <summary>The scaled operator of a stored matrix, on several threads.</summary>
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

    void IPartedWork.Run(int part, int worker) =>
        dots[part] = matrix.Multiply(part, job.X.Span, job.Shift, job.Result.Span);
}
