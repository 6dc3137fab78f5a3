using static Bura.Precompute.PortableMath;

namespace Bura.Precompute;

/// <summary>One state of the iteration: the interpolant at 2k + 1 nodes, and the 2k + 2 peaks of its error.</summary>
internal sealed class Interpolant
{
    // A peak need not be found exactly: its height is right to third order, and the next state starts nearer.
    private const double PeakTolerance = 0.02;

    // That tolerance is a share of the gap between two nodes in ln t, but a peak grows no broader beyond this gap.
    private const double BroadestPeak = 5;

    private readonly ErrorSample[] atNodes;
    private readonly double[] imbalance;

    private Interpolant(
        TargetFunction target,
        Point[] nodes,
        RationalFunction function,
        ErrorSample[] atNodes,
        Peak[] peaks)
    {
        Target = target;
        Nodes = nodes;
        Function = function;
        Peaks = peaks;
        this.atNodes = atNodes;
        imbalance = [.. peaks.Select(peak => LogRatio(peak.Height, peaks[0].Height))];
        Spread = imbalance.Max() - imbalance.Min() + peaks.Max(peak => peak.Uncertainty);
    }

    public TargetFunction Target { get; }

    public Point[] Nodes { get; }

    public RationalFunction Function { get; }

    public Peak[] Peaks { get; }

    /// <summary>
    /// The logarithm of the highest peak over the lowest, or a little more. Zero at the best approximation.
    /// </summary>
    public double Spread { get; }

    /// <summary>How many leading bits of the error are right, judged by how nearly it vanishes at the nodes.</summary>
    public int CorrectBits => Peaks.Min(peak => peak.Height.Order) - atNodes.Max(OrderOfNoise);

    /// <summary>
    /// Interpolates, and finds a peak between each pair of nodes, starting from <paramref name="guesses"/>.
    /// </summary>
    /// <returns>Null if the precision is too low to show an alternating error.</returns>
    public static Interpolant? Create(
        TargetFunction target,
        Point[] nodes,
        Point[] guesses,
        CancellationToken cancellation)
    {
        if (RationalFunction.Interpolate(target, nodes, cancellation) is not { } function)
        {
            return null;
        }

        Peak? Between(double low, double high, Point guess) =>
            Peak.Climb(target, function, guess, (low, high), PeakTolerance * Math.Min(BroadestPeak, high - low));

        var peaks = new Peak[nodes.Length + 1];
        var atNodes = new ErrorSample[nodes.Length];
        peaks[0] = Peak.AtEnd(target, function, target.Lower);
        for (int i = 0; i < nodes.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Peak? next = i == nodes.Length - 1
                ? Peak.AtEnd(target, function, target.Upper)
                : Between(nodes[i].Log, nodes[i + 1].Log, guesses[i]);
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
        double[] logAtNode =
        [
            .. Nodes.Select((node, i) =>
                atNodes[i].Error.Slope.Log() - node.Log + atNodes[i].LogScale - LogDistanceToNodes(node)),
        ];
        var rows = new double[Peaks.Length][];
        for (int j = 0; j < Peaks.Length; j++)
        {
            var (point, sample, _) = Peaks[j];
            double logAtPeak = sample.Error.Value.Log() + sample.LogScale - LogDistanceToNodes(point);
            IEnumerable<double> rates = Nodes.Select((node, i) =>
            {
                double logRate = logAtNode[i] - logAtPeak + node.Log - LogDistance(node.Log, point.Log);
                return Math.Sign(node.Log - point.Log) * Exp(logRate);
            });
            rows[j] = [.. rates, -1, -imbalance[j]];
        }

        return [.. LinearSystem.Solve(rows).Take(Nodes.Length)];
    }

    private static double LogRatio(BigFloat a, BigFloat b) =>
        Math.Abs(a.Order - b.Order) > 1 ? a.Log() - b.Log() : LogOnePlus((a - b).RatioTo(b));

    /// <summary>ln |a − b|, from ln a and ln b.</summary>
    private static double LogDistance(double logA, double logB) =>
        Math.Max(logA, logB) + Log(-ExpMinusOne(-Math.Abs(logA - logB)));

    private double LogDistanceToNodes(Point point) =>
        Nodes.Where(node => !ReferenceEquals(node, point)).Sum(node => LogDistance(node.Log, point.Log));

    // An exact zero has no order, so it counts as far below the working precision.
    private int OrderOfNoise(ErrorSample atNode) =>
        atNode.Error.Value.Sign == 0 ? -Target.Bits * 2 : atNode.Error.Value.Order;
}
