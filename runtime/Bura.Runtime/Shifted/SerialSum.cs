namespace Bura.Shifted;

/// <summary>A sum that takes its right-hand sides one at a time.</summary>
internal sealed class SerialSum(IShiftedSum sum, int size) : ShiftedSum
{
    public override void Apply(ReadOnlySpan<double> loads, Span<double> results, double tolerance, Span<double> errors)
    {
        for (int column = 0; column < errors.Length; column++)
        {
            errors[column] = sum.Apply(loads.Slice(column * size, size), results.Slice(column * size, size), tolerance);
        }
    }

    public override void Dispose() => sum.Dispose();
}
