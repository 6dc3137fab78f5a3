namespace Bura.Solvers.Multigrid;

/// <summary>What becomes of a cycle's result y: direction = Step·y + Carry·direction.</summary>
/// <param name="Step">The multiple of the result.</param>
/// <param name="Carry">The multiple of the old direction.</param>
/// <param name="KeepsDirection">False if there is no old direction, so that it must not even be read.</param>
internal readonly record struct Turn<TFloat>(TFloat Step, TFloat Carry, bool KeepsDirection)
    where TFloat : unmanaged;
