namespace Bura.Spectrum;

/// <summary>Sets <paramref name="result"/> to B⁻¹ <paramref name="load"/>. It may first remove a null space from the load.</summary>
internal delegate void InverseProduct(Span<double> load, Span<double> result);
