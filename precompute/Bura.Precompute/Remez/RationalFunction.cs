namespace Bura.Precompute;

/// <summary>
/// P/Q in ascending powers, with Q monic. All coefficients are positive, so nothing cancels for t ≥ 0.
/// </summary>
internal sealed class RationalFunction
{
    private RationalFunction(BigFloat[] numerator, BigFloat[] denominator)
    {
        BigFloat scale = 1 / denominator[denominator.Length - 1];
        Numerator = [.. numerator.Select(coefficient => coefficient * scale)];
        Denominator = [.. denominator.Select(coefficient => coefficient * scale)];
    }

    public BigFloat[] Numerator { get; }

    public BigFloat[] Denominator { get; }

    /// <summary>
    /// Interpolates at 2k + 1 nodes by Thiele's continued fraction. Null means that the precision ran out.
    /// </summary>
    public static RationalFunction? Interpolate(TargetFunction target, Point[] nodes, CancellationToken cancellation)
    {
        BigFloat[] differences = [.. nodes.Select(target.ValueAt)];
        for (int level = 0; level < nodes.Length - 1; level++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = level + 1; i < nodes.Length; i++)
            {
                BigFloat change = differences[i] - differences[level];
                if (change.Sign == 0)
                {
                    return null;
                }

                differences[i] = (nodes[i].T - nodes[level].T) / change;
            }
        }

        // From the inside out, a + (t − z)/(P/Q) = (a P + (t − z) Q)/P.
        BigFloat[] numerator = [differences[nodes.Length - 1]];
        BigFloat[] denominator = [1];
        for (int level = nodes.Length - 2; level >= 0; level--)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = new BigFloat[denominator.Length + 1];
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = i > 0 ? denominator[i - 1] : 0;
                next[i] = i < denominator.Length ? next[i] - (nodes[level].T * denominator[i]) : next[i];
                next[i] = i < numerator.Length ? next[i] + (differences[level] * numerator[i]) : next[i];
            }

            (numerator, denominator) = (next, numerator);
        }

        int sign = denominator[0].Sign;
        bool hasOneSign = sign != 0 && numerator.Concat(denominator).All(coefficient => coefficient.Sign == sign);
        return hasOneSign ? new RationalFunction(numerator, denominator) : null;
    }

    /// <summary>r/(1 + q r).</summary>
    public RationalFunction WithReaction(BigFloat q) =>
        new(Numerator, [.. Denominator.Select((coefficient, i) => coefficient + (q * Numerator[i]))]);

    public ErrorSample ErrorAt(TargetFunction target, Point point)
    {
        BigFloat[] powers = Polynomial.Powers(point.T, Numerator.Length - 1);
        Jet denominator = Polynomial.Evaluate(Denominator, powers);
        Jet wanted = target.JetAt(point);
        Jet error = wanted - (Polynomial.Evaluate(Numerator, powers) / denominator);
        double logScale = 2 * denominator.Value.Log();
        return target.IsRelative
            ? new ErrorSample(error / wanted, logScale + wanted.Value.Log())
            : new ErrorSample(error, logScale);
    }
}
