namespace Bura;

/// <summary>A rule for one step of u′ + (A^α + b) u = f(t). Both are L-stable, and factor once.</summary>
public enum TimeScheme
{
    /// <summary>
    /// First order, one solve a step. With a lumped mass and α up to 1 it keeps a non-negative state non-negative.
    /// </summary>
    ImplicitEuler,

    /// <summary>Second order, two solves a step: Alexander's singly diagonally implicit Runge–Kutta method.</summary>
    SecondOrder,
}
