using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>Turns a levelled interpolant into an entry: extremal points, roots and both partial fractions.</summary>
internal static class EntryAssembly
{
    // Extra precision for the roots, beyond what their closeness costs.
    private const int RootGuardBits = 32;

    // A peak may be located this many digits short, since applying its last offset gains a double's digits more.
    private const int DigitsLeftToOffset = 3;

    // The certificate wants 13 digits of the lowest peak, and its own margins take a few more.
    private const int DigitsOfLowestPeak = 17;

    // A number that is rounded twice needs digits to spare the first time.
    private const int SpareDigits = 10;

    public static Entry Assemble(
        EntrySpecification specification,
        Interpolant best,
        int digits,
        CancellationToken cancellation)
    {
        TargetFunction target = best.Target;
        RationalFunction function = best.Function;
        Peak[] basePeaks = ExactPeaks(best, target, function, digits, cancellation);
        Peak[] peaks = basePeaks;
        if (specification.IsUra)
        {
            target = new TargetFunction(specification, specification.Q, target.Bits);
            function = function.WithReaction(BigFloat.From(specification.Q.Minus(specification.BaseQ), target.Bits));
            peaks = ExactPeaks(best, target, function, digits, cancellation);
        }

        // Close roots cost the monomial form up to a bit for each degree.
        int bits = target.Bits + specification.Degree + RootGuardBits;
        BigFloat[] zeros = Polynomial.NegativeRoots(function.Numerator, bits, cancellation);
        BigFloat[] poles = Polynomial.NegativeRoots(function.Denominator, bits, cancellation);
        BigFloat c0 = function.Numerator[specification.Degree];
        BigFloat[] residues = [.. poles.Select((_, j) => Residue(c0, zeros, poles, j))];

        BigFloat error = peaks.Select(peak => peak.Height).Aggregate((a, b) => (a - b).Sign > 0 ? a : b);
        int operatorDigits = OperatorDigits(specification, peaks, digits);
        BigFloat Place(Peak peak) => peak.Offset == 0 ? peak.Point.T : target.Move(peak.Point, peak.Offset).T;
        EDecimal[] Points(Peak[] found) => Rounded(found.Select(Place), digits);
        return new Entry
        {
            Specification = specification,
            Digits = digits,
            OperatorDigits = operatorDigits,
            Error = error.ToDecimal(digits),
            C0 = c0.ToDecimal(digits),
            Constant = (function.Numerator[0] / function.Denominator[0]).ToDecimal(operatorDigits),
            Poles = Rounded(poles, digits),
            Residues = Rounded(residues, digits),
            Zeros = Rounded(zeros, digits),
            Shifts = Rounded(poles.Select(pole => -1 / pole).Reverse(), operatorDigits),
            Weights = Rounded(poles.Select((pole, j) => -residues[j] / (pole * pole)).Reverse(), operatorDigits),
            ExtremalPoints = Points(peaks),
            BasePoints = specification.IsUra ? Points(basePeaks) : [],
            Numerator = Rounded(function.Numerator, digits),
            Denominator = Rounded(function.Denominator, digits),
        };
    }

    private static EDecimal[] Rounded(IEnumerable<BigFloat> values, int digits) =>
        [.. values.Select(value => value.ToDecimal(digits))];

    /// <summary>A URA's error has the zeros of its BURA's, so the same nodes bracket the peaks of both.</summary>
    private static Peak[] ExactPeaks(
        Interpolant best,
        TargetFunction target,
        RationalFunction function,
        int digits,
        CancellationToken cancellation)
    {
        double tolerance = PortableMath.Exp(-(digits - DigitsLeftToOffset) * PortableMath.Ln10);
        int last = best.Nodes.Length;
        var peaks = new Peak[last + 1];
        peaks[0] = Peak.AtEnd(target, function, target.Lower);
        peaks[last] = Peak.AtEnd(target, function, target.Upper);
        for (int j = 1; j <= last; j++)
        {
            cancellation.ThrowIfCancellationRequested();

            // A URA's error is damped towards t = 1, so its last peak can lie short of that end.
            if (j == last && peaks[j].Sample.Error.Slope.Sign == peaks[j].Sample.Error.Value.Sign)
            {
                break;
            }

            Point start = target.Move(best.Peaks[j].Point, best.Peaks[j].Offset);
            var bracket = (best.Nodes[j - 1].Log, j == last ? 0 : best.Nodes[j].Log);
            peaks[j] = Peak.Climb(target, function, start, bracket, tolerance) ?? throw new PrecomputeException(
                PrecomputeFault.NotConverged,
                "An extremal point was lost in rounding. Ask for more digits, and please report these parameters.");
        }

        return peaks;
    }

    private static BigFloat Residue(BigFloat c0, BigFloat[] zeros, BigFloat[] poles, int j)
    {
        BigFloat above = c0;
        BigFloat below = 1;
        for (int i = 0; i < poles.Length; i++)
        {
            above *= poles[j] - zeros[i];
            below = i == j ? below : below * (poles[j] - poles[i]);
        }

        return above / below;
    }

    /// <summary>
    /// Enough digits for the certificate to see the lowest peak, and if that is more, enough to round again safely.
    /// </summary>
    private static int OperatorDigits(EntrySpecification specification, Peak[] peaks, int digits)
    {
        double logSize = specification.IsRelative ? 0 : -PortableMath.LogOnePlus(specification.Q.ToDouble());
        int needed = DigitsOfLowestPeak + (int)((logSize - peaks.Min(peak => peak.Height.Log())) / PortableMath.Ln10);
        return needed <= digits ? digits : Math.Max(needed, digits + SpareDigits);
    }
}
