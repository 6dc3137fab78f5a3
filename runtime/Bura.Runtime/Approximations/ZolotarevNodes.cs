namespace Bura.Approximations;

/// <summary>
/// The points of [1, 1/δ] at which Zolotarev's best relative approximation of √ξ is exact. They are known in closed
/// form, and serve every other power nearly as well (Beckermann, Bisch and Luce, 2022).
/// </summary>
internal readonly struct ZolotarevNodes
{
    // Both converge to rounding within these many steps, for every δ from 1e-40 to 0.1.
    private const int MeanSteps = 12;
    private const int Periods = 8;

    // πK/(2K′), for the elliptic integrals of the modulus √(1 − δ).
    private readonly double tau;

    public ZolotarevNodes(double delta) => tau = Math.PI / 2 * Mean(Math.Sqrt(1 - delta)) / Mean(Math.Sqrt(delta));

    /// <summary>
    /// The degree, not rounded, at which the best error is the given one. That error is close to
    /// 4 sin(πα) exp(−(2k + 1) π²/(2τ)).
    /// </summary>
    public double DegreeFor(double alpha, double error) =>
        (Math.Log(4 * Math.Sin(Math.PI * alpha) / error) * tau / (Math.PI * Math.PI)) - 0.5;

    /// <summary>The 2k + 1 nodes, ascending: 1/dn² at the middles of equal parts of a quarter period.</summary>
    public double[] For(int degree)
    {
        var nodes = new double[(2 * degree) + 1];
        double top = DeltaAmplitude(0);
        for (int i = 0; i < nodes.Length; i++)
        {
            double root = top / DeltaAmplitude((i + 0.5) / nodes.Length);
            nodes[i] = root * root;
        }

        return nodes;
    }

    /// <summary>The arithmetic-geometric mean of 1 and a number.</summary>
    private static double Mean(double low)
    {
        double high = 1;
        for (int step = 0; step < MeanSteps; step++)
        {
            (high, low) = ((high + low) / 2, Math.Sqrt(high * low));
        }

        return high;
    }

    /// <summary>A fixed multiple of Jacobi's dn at a share of the quarter period K.</summary>
    private double DeltaAmplitude(double share)
    {
        double sum = 0;
        for (int period = -Periods; period <= Periods; period++)
        {
            sum += 1 / Math.Cosh(tau * (share - (2 * period)));
        }

        return sum;
    }
}
