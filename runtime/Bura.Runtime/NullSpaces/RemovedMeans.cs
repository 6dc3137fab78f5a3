namespace Bura.NullSpaces;

/// <summary>The part of a vector that lay in the null space, as a <see cref="MeanProjector"/> found it.</summary>
/// <param name="Norm">Its M-norm.</param>
/// <param name="Error">A bound on the M-norm of its error. The opposite error is left in the rest.</param>
internal readonly record struct RemovedMeans(double Norm, double Error);
