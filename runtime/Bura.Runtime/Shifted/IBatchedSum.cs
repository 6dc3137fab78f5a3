namespace Bura.Shifted;

/// <summary>A sum that can serve several right-hand sides in less than the time of as many calls.</summary>
internal interface IBatchedSum : IShiftedSum
{
    /// <summary>The most right-hand sides in one call.</summary>
    const int MaxColumns = 4;

    /// <summary>As <see cref="IShiftedSum.Apply"/>, for <c>errors.Length</c> loads that lie one after another.</summary>
    void Apply(ReadOnlySpan<double> loads, Span<double> results, double tolerance, Span<double> errors);

    double IShiftedSum.Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance)
    {
        double error = 0;
        Apply(load, result, tolerance, new Span<double>(ref error));
        return error;
    }
}
