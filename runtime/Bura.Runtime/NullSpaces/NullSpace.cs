namespace Bura;

/// <summary>The known null space of a singular stiffness matrix.</summary>
public enum NullSpace
{
    /// <summary>There is none, and a singular matrix is refused.</summary>
    None,

    /// <summary>
    /// The constants on each connected component: pure Neumann conditions, or a graph Laplacian. Every row must sum to
    /// zero up to rounding, and the answers are for the matrix whose diagonal makes them sum to exactly zero.
    /// </summary>
    Constant,
}
