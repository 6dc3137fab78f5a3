namespace Bura;

/// <summary>Sets <paramref name="result"/> to a matrix times <paramref name="x"/>. The two never overlap.</summary>
public delegate void MatrixProduct(ReadOnlySpan<double> x, Span<double> result);
