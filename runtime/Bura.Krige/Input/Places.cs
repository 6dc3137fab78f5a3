using Bura.Discretization;

namespace Bura.Krige.Input;

/// <summary>Points in the mesh's coordinates, with each covariate's values there.</summary>
internal sealed record Places(Position[] Points, (string Name, double[] Values)[] Covariates);
