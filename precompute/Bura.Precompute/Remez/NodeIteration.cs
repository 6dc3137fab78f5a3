using static Bura.Precompute.PortableMath;

namespace Bura.Precompute;

/// <summary>
/// Remez's iteration on the interpolation nodes. g is a complete Bernstein function, so every choice of nodes gives
/// negative poles and an alternating error, and the iteration cannot break down as an exchange of extremal points can.
/// </summary>
internal sealed class NodeIteration
{
    // Far more than a converging run takes. They only turn an endless run into an error.
    private const int MaxSteps = 150;
    private const int MaxHalvings = 30;
    private const int MaxPrecisionRaises = 8;

    // A step solved in doubles gains at most this many bits.
    private const int BitsPerStep = 52;

    // The working precision is what cancels, the bits to which the peaks must be level, and these margins:
    // for judging a step, for rounding, and for each guess at what cancels.
    private const int GuardBits = 32;
    private const int NoiseBits = 8;
    private const int CancellationMargin = 16;
    private const int LeastBits = 64;

    // A relative error whose logarithm is above this is 100% for every purpose.
    private const double UselessLogError = -1e-6;

    // Keeps the logarithm of a spread of exactly zero finite.
    private const double LeastSpread = 1e-300;

    // A step may close this share of a gap. For δ = 0 nothing holds the first node, so a step may double its ln t
    // and take it this much further.
    private const double MostOfGap = 0.9;
    private const double FirstNodeReach = 5;

    private readonly EntrySpecification specification;
    private readonly CancellationToken cancellation;
    private readonly int goalBits;
    private readonly double predictedLogError;

    // The bits that cancel when r is subtracted from g. It starts as a prediction and grows if the error shows noise.
    private int lostBits;

    private NodeIteration(EntrySpecification specification, int digits, double logError, CancellationToken cancellation)
    {
        this.specification = specification;
        this.cancellation = cancellation;
        predictedLogError = logError;
        goalBits = (int)(digits * Ln10 / Ln2);
        double logSize = specification.IsRelative ? 0 : -LogOnePlus(specification.BaseQ.ToDouble());
        lostBits = CancellationMargin + (int)(Math.Max(0, logSize - logError) / Ln2);
    }

    /// <summary>
    /// Finds the best approximation for the specification's base q, with peaks level to <paramref name="digits"/>
    /// digits.
    /// </summary>
    /// <param name="specification">What to approximate.</param>
    /// <param name="digits">How level the peaks must be.</param>
    /// <param name="start">ln t at the nodes of a nearby problem, or null to predict them.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Interpolant Run(
        EntrySpecification specification,
        int digits,
        double[]? start,
        CancellationToken cancellation)
    {
        var density = new NodeDensity(specification);
        start ??= density.Nodes(specification.Degree);
        DoubleRange.RequireNodeInRange(specification, start[0]);
        double logError = density.LogError(specification.Degree);
        return new NodeIteration(specification, digits, logError, cancellation).Level(start);
    }

    private Interpolant Level(double[] start)
    {
        double[] midpoints = [.. start.Skip(1).Select((log, i) => (start[i] + log) / 2)];
        Interpolant state = Build(0, target => ([.. start.Select(target.At)], [.. midpoints.Select(target.At)]));
        for (int step = 0; step < MaxSteps; step++)
        {
            if (specification.IsRelative && state.Peaks.Min(peak => peak.Height.Log()) > UselessLogError)
            {
                throw Useless();
            }

            if (LevelBits(state) >= goalBits)
            {
                return state;
            }

            state = Improve(state);
            DoubleRange.RequireNodeInRange(specification, state.Nodes[0].Log);
        }

        throw Stalled();
    }

    private static int LevelBits(Interpolant state) =>
        (int)Math.Max(0, -Log(Math.Max(state.Spread, LeastSpread)) / Ln2);

    private Interpolant Improve(Interpolant state)
    {
        double[] step = state.NewtonStep();
        int level = LevelBits(state);
        int expectedBits = Math.Min(goalBits, level + Math.Min(level, BitsPerStep));
        if (level >= state.CorrectBits - NoiseBits)
        {
            // The spread is rounding noise, so it cannot judge a step.
            return Build(expectedBits, target => Moved(state, step, target));
        }

        for (int halving = 0; halving < MaxHalvings; halving++)
        {
            if (KeepsOrder(state, step))
            {
                Interpolant trial = Build(expectedBits, target => Moved(state, step, target));
                if (trial.Spread < state.Spread)
                {
                    return trial;
                }
            }

            step = [.. step.Select(change => change / 2)];
        }

        throw Stalled();
    }

    /// <summary>Whether every gap keeps a tenth of its width, and no node runs far off.</summary>
    private static bool KeepsOrder(Interpolant state, double[] step)
    {
        double[] logs = [state.Target.Lower.Log, .. state.Nodes.Select(node => node.Log), 0];
        double[] changes = [0, .. step, 0];
        bool KeepsGap(int i) => changes[i] - changes[i + 1] < MostOfGap * (logs[i + 1] - logs[i]);
        return step[0] > logs[1] - FirstNodeReach && Enumerable.Range(0, logs.Length - 1).All(KeepsGap);
    }

    /// <summary>The moved nodes, and the peaks moved with them so that each keeps its place in its gap.</summary>
    private static (Point[] Nodes, Point[] Guesses) Moved(Interpolant state, double[] step, TargetFunction target)
    {
        Point[] nodes = state.Nodes;
        var guesses = new Point[nodes.Length - 1];
        for (int i = 0; i < guesses.Length; i++)
        {
            Peak peak = state.Peaks[i + 1];
            double place = (peak.Point.Log + peak.Offset - nodes[i].Log) / (nodes[i + 1].Log - nodes[i].Log);
            guesses[i] = target.Move(peak.Point, peak.Offset + ((1 - place) * step[i]) + (place * step[i + 1]));
        }

        return ([.. nodes.Select((node, i) => target.Move(node, step[i]))], guesses);
    }

    /// <summary>
    /// Builds a state at the least precision that shows its error to <paramref name="levelBits"/> bits and a margin.
    /// </summary>
    private Interpolant Build(int levelBits, Func<TargetFunction, (Point[] Nodes, Point[] Guesses)> place)
    {
        int wanted = levelBits + GuardBits;
        for (int attempt = 0; attempt < MaxPrecisionRaises; attempt++)
        {
            int bits = Math.Max(LeastBits, lostBits + wanted + NoiseBits);
            var target = new TargetFunction(specification, specification.BaseQ, bits);
            var (nodes, guesses) = place(target);
            Interpolant? state = Interpolant.Create(target, nodes, guesses, cancellation);
            if (state?.CorrectBits >= wanted)
            {
                return state;
            }

            lostBits += CancellationMargin + (state is null ? lostBits / 2 : wanted - state.CorrectBits);
        }

        throw Stalled();
    }

    // A relative error this near to 1 hardly depends on the nodes, so level peaks would not fix their digits.
    private PrecomputeException Useless() => PrecomputeException.Because(
        PrecomputeFault.DegreeTooLow,
        $"The {specification} would be wrong by 100%, because the interval is too wide for that degree.",
        "Raise the degree or delta.");

    private PrecomputeException Stalled() => specification.IsRelative && predictedLogError > 0
        ? Useless()
        : PrecomputeException.Because(
            PrecomputeFault.NotConverged,
            $"Remez's iteration did not converge for the {specification}.",
            "Raise delta or change the degree, and please report these parameters.");
}
