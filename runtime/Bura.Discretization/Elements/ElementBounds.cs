namespace Bura.Discretization.Elements;

/// <summary>Low·M ≤ S ≤ High·M and MassFloor·diag(M) ≤ M ≤ MassCeiling·diag(M), for the stored matrices.</summary>
internal sealed record ElementBounds(double? Low, double High, double MassFloor, double MassCeiling);
