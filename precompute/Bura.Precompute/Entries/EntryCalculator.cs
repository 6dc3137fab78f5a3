namespace Bura.Precompute;

/// <summary>
/// Computes entries. Every result has passed its <see cref="Certificate"/>, and is the same on every machine. Safe on
/// any thread.
/// </summary>
public static class EntryCalculator
{
    // The peaks are levelled this far beyond the digits asked for, so that the last digit is rounded rightly.
    private const int GuardDigits = 10;

    // Enough for the logarithm of a tolerance, which is wanted as a double but may be below the smallest one.
    private const int ToleranceBits = 64;

    /// <summary>Computes the entry for a specification.</summary>
    /// <param name="specification">What to compute.</param>
    /// <param name="digits">Significant digits, from 30 to <see cref="Entry.MaxDigits"/>.</param>
    /// <param name="cancellation">Stops the work within milliseconds.</param>
    /// <exception cref="PrecomputeException">
    /// The poles are too small for doubles, or no result could be certified.
    /// </exception>
    public static Entry Compute(
        EntrySpecification specification,
        int digits = Entry.DefaultDigits,
        CancellationToken cancellation = default)
    {
        if (digits is < Entry.DefaultDigits or > Entry.MaxDigits)
        {
            throw PrecomputeException.Because(
                PrecomputeFault.OutOfRange,
                $"An entry cannot have {digits} digits.",
                $"Ask for {Entry.DefaultDigits} to {Entry.MaxDigits}.");
        }

        // A URA's last peaks are lower than its BURA's by up to a factor q, against the size of the function.
        double decadesOfQ = PortableMath.LogOnePlus(specification.Q.ToDouble()) / PortableMath.Ln10;
        int uraDigits = specification.IsUra ? (int)decadesOfQ : 0;
        Interpolant best = NodeIteration.Run(specification, digits + GuardDigits + uraDigits, null, cancellation);
        Entry entry = EntryAssembly.Assemble(specification, best, digits, cancellation);
        DoubleRange.RequireInRange(entry);
        Certificate.Check(entry, cancellation);
        return entry;
    }

    /// <summary>Computes the entry of least degree whose error is at most <paramref name="tolerance"/>.</summary>
    /// <param name="problem">What to compute. Its degree is ignored.</param>
    /// <param name="tolerance">The largest error allowed.</param>
    /// <param name="inDoubles">
    /// True to hold <see cref="Entry.ErrorBound"/> to the tolerance, false for <see cref="Entry.Error"/>.
    /// </param>
    /// <param name="digits">As for <see cref="Compute"/>.</param>
    /// <param name="cancellation">Stops the work within milliseconds.</param>
    /// <exception cref="PrecomputeException">
    /// No degree up to 100 meets the tolerance, or <see cref="Compute"/> failed.
    /// </exception>
    public static Entry ComputeForTolerance(
        EntrySpecification problem,
        ExactNumber tolerance,
        bool inDoubles,
        int digits = Entry.DefaultDigits,
        CancellationToken cancellation = default)
    {
        if (!ExactNumber.Zero.IsBelow(tolerance))
        {
            throw PrecomputeException.Because(
                PrecomputeFault.OutOfRange,
                $"The tolerance is {tolerance}.",
                "Give a positive one, such as 1e-8.");
        }

        double floor = DoubleErrorBound.Of(problem, 0);
        if (inDoubles && tolerance.ToDouble() <= floor)
        {
            throw PrecomputeException.Because(
                PrecomputeFault.BeyondDoubles,
                $"Rounding to doubles alone can cost {floor:0.0e0}, which is beyond the tolerance {tolerance}.",
                "Raise the tolerance.");
        }

        double logTolerance = inDoubles
            ? PortableMath.Log(tolerance.ToDouble() - floor)
            : BigFloat.From(tolerance, ToleranceBits).Log();
        int first = DegreeSearch.LeastPlausible(problem, logTolerance, cancellation);
        for (int degree = first; degree <= EntrySpecification.MaxDegree; degree++)
        {
            Entry entry = Compute(problem.WithDegree(degree), digits, cancellation);
            bool meetsTolerance = inDoubles
                ? entry.ErrorBound <= tolerance.ToDouble()
                : !tolerance.IsBelow(ExactNumber.FromDecimal(entry.Error));
            if (meetsTolerance)
            {
                return entry;
            }
        }

        throw PrecomputeException.Because(
            PrecomputeFault.DegreeTooLow,
            $"No degree up to {EntrySpecification.MaxDegree} reaches the tolerance {tolerance}.",
            "Raise the tolerance or delta.");
    }
}
