namespace Bura.Discretization;

/// <summary>The homogeneous condition on the boundary of the domain.</summary>
public sealed class Boundary
{
    private Boundary(Func<Position, bool> isFixed) => IsFixed = isFixed;

    /// <summary>u = 0 on the whole boundary, whose vertices then carry no unknown.</summary>
    public static Boundary Dirichlet { get; } = new(_ => true);

    /// <summary>No flux through the boundary. Without absorption, the constants are the null space.</summary>
    public static Boundary Neumann { get; } = new(_ => false);

    internal Func<Position, bool> IsFixed { get; }

    /// <summary>u = 0 at the boundary vertices that the function picks, and no flux elsewhere.</summary>
    public static Boundary Mixed(Func<Position, bool> isDirichlet)
    {
        ArgumentNullException.ThrowIfNull(isDirichlet);
        return new(isDirichlet);
    }
}
