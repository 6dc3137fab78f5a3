namespace Bura.Discretization;

/// <summary>The term W A^P of an equation.</summary>
/// <param name="Weight">W, positive.</param>
/// <param name="Exponent">P, at most 1 away from α.</param>
public readonly record struct PowerTerm(double Weight, double Exponent);
