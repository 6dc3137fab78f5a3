namespace Bura.Precompute;

/// <summary>Computes families. Every result has passed its <see cref="FamilyCertificate"/>, and is the same on every machine.</summary>
public static class FamilyCalculator
{
    // The runtime's smallest tolerance is 1e-12. The rest is room for rounding, and for problems that split their tolerance.
    private const double FinalError = 2.5e-13;

    private const int LevelDigits = 18;
    private const int ExtrapolationPoints = 7;

    /// <summary>The families for δ = 10^−<paramref name="decades"/>, by rising degree, until one is accurate enough for every tolerance.</summary>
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

        // The series fall by a factor of six a term, or of four at the lowest degree, and must reach 1e-17.
        var fit = new ChebyshevFit(degree <= Family.DegreeStep ? 32 : 24);
        var solved = new List<(double Alpha, double[] Nodes)>();
        var logs = new List<Real[]>();
        foreach (ExactNumber alpha in fit.Alphas)
        {
            var specification = new EntrySpecification(EntryKind.Relative, alpha, ExactNumber.Zero, delta, degree);
            Interpolant best = NodeIteration.Run(specification, LevelDigits, Extrapolate(solved, alpha.ToDouble()), cancellation);
            solved.Add((alpha.ToDouble(), [.. best.Nodes.Select(node => node.Log)]));
            logs.Add(SmoothLogs(alpha, best, cancellation));
        }

        long[][] series = [.. logs[0].Select((_, quantity) => fit.Series(logs.Select(atAlpha => atAlpha[quantity])))];
        var family = new Family(decades, series[0], series[1], [.. series.Skip(2).Take(degree)], [.. series.Skip(2 + degree)]);
        FamilyCertificate.Check(family, cancellation);
        return family;
    }

    /// <summary>Continuation in α: nodes predicted from the last few leave Remez two steps instead of seven.</summary>
    private static double[]? Extrapolate(List<(double Alpha, double[] Nodes)> solved, double alpha)
    {
        var recent = solved.Skip(solved.Count - ExtrapolationPoints).ToList();
        double[] lagrange = [.. recent.Select(at => recent.Where(other => other.Alpha != at.Alpha).Aggregate(1.0, (product, other) => product * (alpha - other.Alpha) / (at.Alpha - other.Alpha)))];
        return recent.Count == 0 ? null : [.. recent[0].Nodes.Select((_, i) => recent.Select((at, n) => lagrange[n] * at.Nodes[i]).Sum())];
    }

    /// <summary>The quantities that <see cref="Family"/> lists, in its order.</summary>
    private static Real[] SmoothLogs(ExactNumber exactAlpha, Interpolant best, CancellationToken cancellation)
    {
        RationalFunction function = best.Function;
        int bits = best.Target.Bits;
        Real alpha = Real.From(exactAlpha, bits);
        Real rest = 1 - alpha;
        Real[] poles = [.. Polynomial.NegativeRoots(function.Denominator, bits, cancellation).AsEnumerable().Reverse()];
        var shifts = new Real[poles.Length];
        var weights = new Real[poles.Length];
        for (int j = 0; j < poles.Length; j++)
        {
            // The weight is −P(d)/(d² Q'(d)), and a jet's slope is d Q'(d).
            Real[] powers = Polynomial.Powers(poles[j], poles.Length);
            Real weight = -Polynomial.Evaluate(function.Numerator, powers).Value / (poles[j] * Polynomial.Evaluate(function.Denominator, powers).Slope);
            shifts[j] = ChebyshevFit.Log(-1 / (j == 0 ? poles[j] * rest : poles[j]));
            weights[j] = j == 0 ? ChebyshevFit.Log(weight / alpha) : ChebyshevFit.Log(weight / (alpha * rest)) - (rest * shifts[j]);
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
