using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>Turns a levelled interpolant into an entry: extremal points, roots and both partial fractions.</summary>
internal static class EntryAssembly
{
    public static Entry Assemble(EntrySpecification specification, Interpolant best, int digits, CancellationToken cancellation)
    {
        Target target = best.Target;
        RationalFunction function = best.Function;
        Peak[] basePeaks = ExactPeaks(best, target, function, digits, cancellation);
        Peak[] peaks = basePeaks;
        if (specification.IsUra)
        {
            target = new Target(specification, specification.Q, target.Bits);
            function = function.WithReaction(Real.From(specification.Q.Minus(specification.BaseQ), target.Bits));
            peaks = ExactPeaks(best, target, function, digits, cancellation);
        }

        // Close roots cost the monomial form up to a bit for each degree.
        int bits = target.Bits + specification.Degree + 32;
        Real[] zeros = Polynomial.NegativeRoots(function.Numerator, bits, cancellation);
        Real[] poles = Polynomial.NegativeRoots(function.Denominator, bits, cancellation);
        Real c0 = function.Numerator[specification.Degree];
        Real[] residues = [.. poles.Select((_, j) => Residue(c0, zeros, poles, j))];

        Real error = peaks.Select(peak => peak.Height).Aggregate((a, b) => (a - b).Sign > 0 ? a : b);
        int operatorDigits = OperatorDigits(specification, peaks, digits);
        EDecimal[] Rounded(IEnumerable<Real> values, int count) => [.. values.Select(value => value.ToDecimal(count))];
        EDecimal[] Points(Peak[] found) => Rounded(found.Select(peak => peak.Offset == 0 ? peak.Point.T : target.Move(peak.Point, peak.Offset).T), digits);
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

    /// <summary>A URA's error has the zeros of its BURA's, so the same nodes bracket the peaks of both.</summary>
    private static Peak[] ExactPeaks(Interpolant best, Target target, RationalFunction function, int digits, CancellationToken cancellation)
    {
        // Applying the last offset gains a double's digits more.
        double tolerance = PortableMath.Exp(-(digits - 3) * PortableMath.Ln10);
        int last = best.Nodes.Length;
        Peak[] peaks = [Peak.AtEnd(target, function, target.Lower), .. new Peak[last - 1], Peak.AtEnd(target, function, target.Upper)];
        for (int j = 1; j <= last; j++)
        {
            cancellation.ThrowIfCancellationRequested();

            // A URA's error is damped towards t = 1, so its last peak can lie short of that end.
            if (j == last && peaks[j].Sample.Error.Slope.Sign == peaks[j].Sample.Error.Value.Sign)
            {
                break;
            }

            Point start = target.Move(best.Peaks[j].Point, best.Peaks[j].Offset);
            peaks[j] = Peak.Climb(target, function, start, (best.Nodes[j - 1].Log, j == last ? 0 : best.Nodes[j].Log), tolerance)
                ?? throw new PrecomputeException("An extremal point was lost in rounding. Ask for more digits, and please report these parameters.");
        }

        return peaks;
    }

    private static Real Residue(Real c0, Real[] zeros, Real[] poles, int j)
    {
        Real above = c0;
        Real below = 1;
        for (int i = 0; i < poles.Length; i++)
        {
            above *= poles[j] - zeros[i];
            below = i == j ? below : below * (poles[j] - poles[i]);
        }

        return above / below;
    }

    /// <summary>Enough digits for the certificate to see the lowest peak, and if that is more, enough to round again safely.</summary>
    private static int OperatorDigits(EntrySpecification specification, Peak[] peaks, int digits)
    {
        double logSize = specification.IsRelative ? 0 : -PortableMath.LogOnePlus(specification.Q.ToDouble());
        int needed = 17 + (int)((logSize - peaks.Min(peak => peak.Height.Log())) / PortableMath.Ln10);
        return needed <= digits ? digits : Math.Max(needed, digits + 10);
    }
}
