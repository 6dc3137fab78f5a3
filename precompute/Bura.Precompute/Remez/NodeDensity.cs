using static Bura.Precompute.PortableMath;

namespace Bura.Precompute;

/// <summary>
/// Predicts the error and the nodes from potential theory. Along ln t, the nodes are as dense as the equilibrium
/// measure of [δ, 1] against the negative axis, times ln(4 S/E), where S is the size of g's jump across that axis.
/// </summary>
internal sealed class NodeDensity
{
    // Several cells to each gap between nodes, even at the largest degree.
    private const int Cells = 1024;

    // Bisection starts from logarithms beyond every possible error, and ends far inside the prediction's accuracy.
    private const double LowestLogError = -5000;
    private const double HighestLogError = 5;
    private const double LogErrorResolution = 1e-4;

    // The arithmetic-geometric mean converges quadratically, so this suffices for every δ up to 0.999.
    private const int MeanSteps = 8;

    // Far below the smallest double, which stands in for δ = 0.
    private const double LowestLog = -1500;

    private readonly double lowest;
    private readonly double[] measure = new double[Cells];
    private readonly double[] logJump = new double[Cells];

    public NodeDensity(EntrySpecification specification)
    {
        double alpha = specification.Alpha.ToDouble();
        double q = specification.BaseQ.ToDouble();
        double delta = specification.Delta.ToDouble();
        lowest = Math.Max(Log(delta), LowestLog);
        double scale = ArithmeticGeometricMean(Math.Sqrt(1 - delta)) / (Math.PI * Math.PI);

        // A parabola is near enough to sin πα.
        double logSine = Log(4 * alpha * ExactNumber.FromInteger(1).Minus(specification.Alpha).ToDouble());
        for (int i = 0; i < Cells; i++)
        {
            double u = LogAt(i + 0.5);
            measure[i] = scale * (LogAt(i + 1) - LogAt(i)) / Math.Sqrt(ExpMinusOne(lowest - u) * ExpMinusOne(u));
            double logDamping = LogOnePlus(q * Exp(alpha * u));
            logJump[i] = Log(4) + logSine + (specification.IsRelative ? -logDamping : (alpha * u) - (2 * logDamping));
        }
    }

    /// <summary>The logarithm of the best error at a degree, roughly.</summary>
    public double LogError(int degree)
    {
        double low = LowestLogError;
        double high = HighestLogError;
        while (high - low > LogErrorResolution)
        {
            double middle = (low + high) / 2;
            (low, high) = NodeCount(middle) > (2 * degree) + 1 ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The degree at which the error has that logarithm, roughly.</summary>
    public double Degree(double logError) => (NodeCount(logError) - 1) / 2;

    /// <summary>ln t at the 2k + 1 nodes, ascending.</summary>
    public double[] Nodes(int degree)
    {
        double logError = LogError(degree);
        var nodes = new double[(2 * degree) + 1];
        double spacing = NodeCount(logError) / nodes.Length;
        double passed = 0;
        int cell = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            double wanted = (i + 0.5) * spacing;
            while (passed + CountIn(cell, logError) < wanted)
            {
                passed += CountIn(cell++, logError);
            }

            nodes[i] = LogAt(cell + ((wanted - passed) / CountIn(cell, logError)));
        }

        return nodes;
    }

    private static double ArithmeticGeometricMean(double x)
    {
        double y = 1;
        for (int step = 0; step < MeanSteps; step++)
        {
            (x, y) = (Math.Sqrt(x * y), (x + y) / 2);
        }

        return y;
    }

    private double NodeCount(double logError)
    {
        double count = 0;
        for (int cell = 0; cell < Cells; cell++)
        {
            count += CountIn(cell, logError);
        }

        return count;
    }

    private double CountIn(int cell, double logError) => measure[cell] * Math.Max(0, logJump[cell] - logError);

    // The cells shrink towards both ends, where the measure is singular.
    private double LogAt(double position)
    {
        double v = 1 - (position / Cells);
        return lowest * v * v * (3 - (2 * v));
    }
}
