namespace Bura.Solvers.Multigrid;

/// <summary>Consecutive rows that one thread sweeps.</summary>
/// <param name="Start">The first row.</param>
/// <param name="End">The row after the last.</param>
/// <param name="HaloStart">The first row that they refer to. It lies in this block or the one before.</param>
/// <param name="HaloEnd">The row after the last that they refer to, in this block or the next.</param>
internal readonly record struct SweepBlock(int Start, int End, int HaloStart, int HaloEnd);
