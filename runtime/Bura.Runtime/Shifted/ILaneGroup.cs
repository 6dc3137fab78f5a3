namespace Bura.Shifted;

/// <summary>A group of terms, whatever its lane type.</summary>
internal interface ILaneGroup
{
    /// <summary>Adds the group's weighted solutions to the sums, and their error bounds to the errors.</summary>
    /// <param name="loads">As many right-hand sides as there are errors, one after another.</param>
    /// <param name="sums">The weighted sums so far, likewise.</param>
    /// <param name="tolerance">The error to aim for, relative to the norm of each sum.</param>
    /// <param name="errors">One for each right-hand side.</param>
    void Add(ReadOnlySpan<double> loads, Span<double> sums, double tolerance, Span<double> errors);
}
