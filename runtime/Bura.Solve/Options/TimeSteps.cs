namespace Bura.Solve.Options;

/// <summary>Equal steps from time 0 to <paramref name="End"/>.</summary>
/// <param name="Count">How many steps.</param>
/// <param name="End">The time at which they end.</param>
/// <param name="Scheme">The time scheme.</param>
/// <param name="Initial">The file, point array or formula of the state at time 0, or null for zero.</param>
internal sealed record TimeSteps(int Count, double End, TimeScheme Scheme, string? Initial);
