namespace Bura.Solvers.Multigrid;

/// <summary>An entry of a sparse row, with its column beside it so that a kernel reads one stream.</summary>
internal readonly record struct Link(int Index, float Value);
