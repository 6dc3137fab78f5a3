namespace Bura.RandomFields;

/// <summary>The part of the mean that depends on position alone. Covariates add to it.</summary>
public enum Trend
{
    /// <summary>An unknown constant.</summary>
    Constant,

    /// <summary>Zero.</summary>
    None,

    /// <summary>An unknown constant, and a slope along each axis on which the mesh extends.</summary>
    Linear,
}
