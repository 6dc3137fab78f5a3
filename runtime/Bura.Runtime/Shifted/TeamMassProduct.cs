using Bura.Sparse;
using Bura.Threading;

namespace Bura.Shifted;

/// <summary>M x on several threads, without allocating. For one calling thread.</summary>
internal sealed class TeamMassProduct(Pencil pencil, int threads) : IPartedWork
{
    // Long enough that handing out a block costs nothing beside it.
    private const int BlockLength = 4096;

    private readonly WorkerTeam team = new(threads);
    private readonly RowBlocks blocks = new(pencil.Size, BlockLength);
    private (double[] Vector, double[] Result) job;

    public void Multiply(double[] x, double[] result)
    {
        job = (x, result);
        team.Run(this, blocks.Count);
    }

    void IPartedWork.Run(int part, int worker) =>
        pencil.MultiplyMass(job.Vector, job.Result, blocks[part].Start, blocks[part].End);
}
