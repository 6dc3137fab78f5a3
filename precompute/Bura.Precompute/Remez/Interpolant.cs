using static Bura.Precompute.PortableMath;

namespace Bura.Precompute;

/// <summary>One state of the iteration: the interpolant at 2k + 1 nodes, and the 2k + 2 peaks of its error.</summary>
internal sealed class Interpolant
{
    // A peak need not be found exactly: its height is right to third order, and the next state starts nearer.
    private const double PeakTolerance = 0.02;

    private readonly Sample[] atNodes;
    private readonly double[] imbalance;

    private Interpolant(Target target, Point[] nodes, RationalFunction function, Sample[] atNodes, Peak[] peaks)
    {
        Target = target;
        Nodes = nodes;
        Function = function;
        Peaks = peaks;
        this.atNodes = atNodes;
        imbalance = [.. peaks.Select(peak => LogRatio(peak.Height, peaks[0].Height))];
        Spread = imbalance.Max() - imbalance.Min() + peaks.Max(peak => peak.Doubt);
    }

    public Target Target { get; }

    public Point[] Nodes { get; }

    public RationalFunction Function { get; }

    public Peak[] Peaks { get; }

    /// <summary>The logarithm of the highest peak over the lowest, or a little more. Zero at the best approximation.</summary>
    public double Spread { get; }

    /// <summary>How many leading bits of the error are right, judged by how nearly it vanishes at the nodes.</summary>
    public int CorrectBits => Peaks.Min(peak => peak.Height.Order) - atNodes.Max(sample => sample.Error.Value.Sign == 0 ? -Target.Bits * 2 : sample.Error.Value.Order);

    /// <summary>Interpolates, and finds a peak between each pair of nodes, starting from <paramref name="guesses"/>.</summary>
    /// <returns>Null if the precision is too low to show an alternating error.</returns>
    public static Interpolant? Create(Target target, Point[] nodes, Point[] guesses, CancellationToken cancellation)
    {
        if (RationalFunction.Interpolate(target, nodes, cancellation) is not { } function)
        {
            return null;
        }

        var peaks = new Peak[nodes.Length + 1];
        var atNodes = new Sample[nodes.Length];
        peaks[0] = Peak.AtEnd(target, function, target.Lower);
        for (int i = 0; i < nodes.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Peak? next = i == nodes.Length - 1
                ? Peak.AtEnd(target, function, target.Upper)
                : Peak.Climb(target, function, guesses[i], (nodes[i].Log, nodes[i + 1].Log), PeakTolerance * Math.Min(5, nodes[i + 1].Log - nodes[i].Log));
            if (next is null || next.Sample.Error.Value.Sign * peaks[i].Sample.Error.Value.Sign >= 0)
            {
                return null;
            }

            peaks[i + 1] = next;
            atNodes[i] = function.ErrorAt(target, nodes[i]);
        }

        return new Interpolant(target, nodes, function, atNodes, peaks);
    }

    /// <summary>Newton's change in ln t of each node, towards peaks of one height.</summary>
    public double[] NewtonStep()
    {
        // With h = (g − r) Q²/Π(t − z), moving ln z changes ln |error(x)| at the rate h(z)/h(x) · z/(z − x).
        double[] logAtNode = [.. Nodes.Select((node, i) => atNodes[i].Error.Slope.Log() - node.Log + atNodes[i].LogScale - LogDistanceToNodes(node))];
        var rows = new double[Peaks.Length][];
        for (int j = 0; j < Peaks.Length; j++)
        {
            var (point, sample, _) = Peaks[j];
            double logAtPeak = sample.Error.Value.Log() + sample.LogScale - LogDistanceToNodes(point);
            IEnumerable<double> rates = Nodes.Select((node, i) =>
                Math.Sign(node.Log - point.Log) * Exp(logAtNode[i] - logAtPeak + node.Log - LogDistance(node.Log, point.Log)));
            rows[j] = [.. rates, -1, -imbalance[j]];
        }

        return [.. LinearSystem.Solve(rows).Take(Nodes.Length)];
    }

    private static double LogRatio(Real a, Real b) => Math.Abs(a.Order - b.Order) > 1 ? a.Log() - b.Log() : LogOnePlus((a - b).RatioTo(b));

    private static double LogDistance(double logA, double logB) => Math.Max(logA, logB) + Log(-ExpMinusOne(-Math.Abs(logA - logB)));

    private double LogDistanceToNodes(Point point) => Nodes.Where(node => !ReferenceEquals(node, point)).Sum(node => LogDistance(node.Log, point.Log));
}
