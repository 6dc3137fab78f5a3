namespace Bura.Shifted;

/// <summary>A group of terms, whatever its lane type.</summary>
internal interface ILaneGroup
{
    /// <summary>Adds the group's weighted solutions for each of <c>errors.Length</c> loads to the sums, and their error bounds to the errors.</summary>
    void Add(ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors);
}
