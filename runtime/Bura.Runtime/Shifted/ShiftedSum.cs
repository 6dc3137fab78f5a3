namespace Bura.Shifted;

/// <summary>A prepared sum as the rest of the library sees it. It may serve several right-hand sides at once.</summary>
internal abstract class ShiftedSum : IShiftedSum
{
    /// <summary>The most right-hand sides in one call, for any solver.</summary>
    public const int MaxBatch = 4;

    /// <summary>How many right-hand sides it serves faster together than one at a time.</summary>
    public virtual int Batch => 1;

    /// <summary>What the user should know about how it is applied, if anything. A solve may set it.</summary>
    public ResultWarning? Warning { get; set; }

    /// <summary>
    /// As <see cref="IShiftedSum.Apply"/>, for as many loads, one after another, as there are errors.
    /// </summary>
    public abstract void Apply(ReadOnlySpan<double> loads, Span<double> results, double tolerance, Span<double> errors);

    public double Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance)
    {
        double error = 0;
        Apply(load, result, tolerance, new Span<double>(ref error));
        return error;
    }

    public abstract void Dispose();
}
