namespace Bura.Solvers.Multigrid;

/// <summary>Makes the right-hand side of a cycle a few rows at a time, so that it never leaves the cache.</summary>
internal unsafe interface IFinestLoad<TFloat>
    where TFloat : unmanaged
{
    /// <summary>Writes some rows of a block. One thread takes all of a block's rows, in ascending order.</summary>
    void Write(int block, int start, int end, TFloat* load);
}
