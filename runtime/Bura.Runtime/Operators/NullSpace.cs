namespace Bura;

/// <summary>The known null space of a singular stiffness matrix.</summary>
public enum NullSpace
{
    /// <summary>There is none, and a singular matrix is refused.</summary>
    None,

    /// <summary>The constants on each connected component, so every row sums to zero: pure Neumann conditions, or a graph Laplacian.</summary>
    Constant,
}
