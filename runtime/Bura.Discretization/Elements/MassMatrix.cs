namespace Bura.Discretization;

/// <summary>The kind of mass matrix for finite elements.</summary>
public enum MassMatrix
{
    /// <summary>The integrals of products of hat functions, as Galerkin's method has it.</summary>
    Consistent,

    /// <summary>Each row's sum on the diagonal. On a mesh with no obtuse angle, f ≥ 0 then gives u ≥ 0.</summary>
    Lumped,
}
