namespace Bura.RandomFields.Inference;

/// <summary>What the posterior makes of one column y of data, with no trend.</summary>
/// <param name="Latent">The components z, side by side at each node.</param>
/// <param name="Force">Q z.</param>
/// <param name="Field">Their weighted sum u.</param>
/// <param name="Misfit">y − B u.</param>
internal sealed record LatentSolution(double[] Latent, double[] Force, double[] Field, double[] Misfit);
