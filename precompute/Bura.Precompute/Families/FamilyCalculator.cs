namespace Bura.Precompute;

/// <summary>
/// Computes families. Every result has passed its <see cref="FamilyCertificate"/>, and is the same on every machine.
/// </summary>
public static class FamilyCalculator
{
    // The runtime's smallest tolerance is 1e-12. The rest is room for rounding, and for problems that split their
    // tolerance.
    private const double FinalError = 2.5e-13;

    // One digit beyond a family's resolution of 1e-17.
    private const int LevelDigits = 18;

    // The series fall by a factor of six a term, or of four at the lowest degree, and must reach 1e-17.
    private const int Terms = 24;
    private const int TermsAtLowestDegree = 32;

    // So many solved values of α predict the nodes at the next.
    private const int ExtrapolationPoints = 7;

    /// <summary>
    /// The families for δ = 10^−<paramref name="decades"/>, by rising degree, until one is accurate enough for every
    /// tolerance.
    /// </summary>
    public static IEnumerable<Family> ComputeLadder(int decades, CancellationToken cancellation = default)
    {
        for (int degree = Family.DegreeStep; ; degree += Family.DegreeStep)
        {
            Family family = Compute(decades, degree, cancellation);
            yield return family;
            if (Enumerable.Range(1, 99).All(percent => family.ErrorAt(percent / 100.0) <= FinalError))
            {
                yield break;
            }
        }
    }

    /// <summary>The family for δ = 10^−<paramref name="decades"/> and one degree.</summary>
    /// <exception cref="PrecomputeException">The result could not be certified.</exception>
    public static Family Compute(int decades, int degree, CancellationToken cancellation = default)
    {
        ExactNumber delta = ExactNumber.Parse(FormattableString.Invariant($"1e-{decades}"));

        var fit = new ChebyshevFit(degree <= Family.DegreeStep ? TermsAtLowestDegree : Terms);
        var solved = new List<(double Alpha, double[] Nodes)>();
        var logs = new List<BigFloat[]>();
        foreach (ExactNumber alpha in fit.Alphas)
        {
            var specification = new EntrySpecification(EntryKind.Relative, alpha, ExactNumber.Zero, delta, degree);
            double[]? start = Extrapolate(solved, alpha.ToDouble());
            Interpolant best = NodeIteration.Run(specification, LevelDigits, start, cancellation);
            solved.Add((alpha.ToDouble(), [.. best.Nodes.Select(node => node.Log)]));
            logs.Add(SmoothLogs(alpha, best, cancellation));
        }

        long[][] series = [.. logs[0].Select((_, quantity) => fit.Series(logs.Select(atAlpha => atAlpha[quantity])))];
        var family = new Family(
            decades,
            Error: series[0],
            Constant: series[1],
            Shifts: [.. series.Skip(2).Take(degree)],
            Weights: [.. series.Skip(2 + degree)]);
        FamilyCertificate.Check(family, cancellation);
        return family;
    }

    /// <summary>Continuation in α: nodes predicted from the last few leave Remez two steps instead of seven.</summary>
    private static double[]? Extrapolate(List<(double Alpha, double[] Nodes)> solved, double alpha)
    {
        var recent = solved.Skip(solved.Count - ExtrapolationPoints).ToList();
        if (recent.Count == 0)
        {
            return null;
        }

        double LagrangeBasis(double own) => recent
            .Where(other => other.Alpha != own)
            .Aggregate(1.0, (product, other) => product * (alpha - other.Alpha) / (own - other.Alpha));
        double[] basis = [.. recent.Select(at => LagrangeBasis(at.Alpha))];
        return [.. recent[0].Nodes.Select((_, i) => recent.Select((at, n) => basis[n] * at.Nodes[i]).Sum())];
    }

    /// <summary>The quantities that <see cref="Family"/> lists, in its order.</summary>
    private static BigFloat[] SmoothLogs(ExactNumber exactAlpha, Interpolant best, CancellationToken cancellation)
    {
        RationalFunction function = best.Function;
        int bits = best.Target.Bits;
        BigFloat alpha = BigFloat.From(exactAlpha, bits);
        BigFloat rest = 1 - alpha;
        BigFloat[] poles = Polynomial.NegativeRoots(function.Denominator, bits, cancellation);
        Array.Reverse(poles);
        var shifts = new BigFloat[poles.Length];
        var weights = new BigFloat[poles.Length];
        for (int j = 0; j < poles.Length; j++)
        {
            // The weight is −P(d)/(d² Q'(d)), and a jet's slope is d Q'(d).
            BigFloat[] powers = Polynomial.Powers(poles[j], poles.Length);
            BigFloat numerator = Polynomial.Evaluate(function.Numerator, powers).Value;
            BigFloat weight = -numerator / (poles[j] * Polynomial.Evaluate(function.Denominator, powers).Slope);
            shifts[j] = ChebyshevFit.Log(-1 / (j == 0 ? poles[j] * rest : poles[j]));
            weights[j] = j == 0
                ? ChebyshevFit.Log(weight / alpha)
                : ChebyshevFit.Log(weight / (alpha * rest)) - (rest * shifts[j]);
        }

        return
        [
            ChebyshevFit.Log(best.Peaks[0].Height / (alpha * rest)),
            ChebyshevFit.Log(function.Numerator[0] / (function.Denominator[0] * rest * best.Target.Lower.Power)),
            .. shifts,
            .. weights,
        ];
    }
}
