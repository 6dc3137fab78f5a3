namespace Bura.Solve.Options;

/// <summary>An evolution from time 0 to <paramref name="End"/>.</summary>
/// <param name="End">The time of the result.</param>
/// <param name="Order">The order of the time derivative.</param>
/// <param name="Steps">How many equal steps, or null for the exact state.</param>
/// <param name="Scheme">The rule for those steps.</param>
/// <param name="Initial">The file, point array or formula of the state at time 0, or null for zero.</param>
internal sealed record TimeRequest(double End, double Order, int? Steps, TimeScheme Scheme, string? Initial);
