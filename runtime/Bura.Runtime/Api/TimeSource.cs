namespace Bura;

/// <summary>Writes the source at a time into <paramref name="values"/>.</summary>
public delegate void TimeSource(double time, Span<double> values);
