using Bura.Shifted;

namespace Bura.Spectrum;

/// <summary>
/// All that error bounds assume of an operator. The spectrum counts as proved only if the mass does too.
/// </summary>
internal readonly record struct OperatorBounds(SpectralBounds Spectrum, MassBounds Mass);
