namespace Bura.Precompute;

/// <summary>The error at a point, in the target's measure, and what the node iteration needs besides.</summary>
/// <param name="Error">g − r, or 1 − r/g.</param>
/// <param name="LogScale">The logarithm of the factor that turns the error into (g − r) Q².</param>
internal readonly record struct ErrorSample(Jet Error, double LogScale);
