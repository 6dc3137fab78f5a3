using Bura.RandomFields.Inputs;
using Bura.RandomFields.Model;

namespace Bura.RandomFields.Fitting;

/// <summary>
/// At most three coordinates for the unknown parameters, in which the log likelihood is nearly quadratic.
/// </summary>
/// <remarks>
/// Dense data fix how much the field varies between neighbours, its local deviation, far better than they fix sigma
/// or the range. So the noise is measured against that deviation, and a change of the range alone follows the ridge of
/// the likelihood. Sigma needs no coordinate if the noise is unknown too: its best value has a closed form.
/// </remarks>
internal sealed class SearchSpace
{
    /// <summary>The least noise that may be given, as a share of sigma.</summary>
    public const double LeastKnownNoise = 1e-6;

    // The least noise that is looked for. Its square leaves half of a double's digits.
    private const double LeastNoise = 1e-4;

    private const int SmoothnessIndex = 0, RangeIndex = 1, SigmaIndex = 2, NoiseIndex = 3;

    // Past each whole exponent the precision gains a ring of neighbours. A step first stops short of it, by more than
    // the span of a difference.
    private const double ShortOfWhole = 0.04;
    private const int MostRings = 4;

    // The noise's coordinate is log(1 + t²/Knee), where t is the noise over the local deviation. It is a logarithm
    // where the noise matters, yet reaches no noise at all in a few steps. Points that share a cell can show a tiny
    // noise. Pixels cannot, and their likelihood is quadratic in t² up to a far higher knee.
    private const double KneeOfPoints = 1e-3, KneeOfPixels = 0.1;

    // Neither noise nor field is looked for beyond this multiple of the other.
    private const double WidestRatio = 1e6;

    // A shorter range, in cells, is white noise on the mesh. A longer one, in meshes, changes only the constant.
    private const double ShortestRange = 0.5, LongestRange = 2;

    // For each dimension: usual values that need only one ring.
    private static readonly double[] FirstSmoothness = [0.8, 0.6, 0.4];

    private readonly KnownParameters known;
    private readonly DataScales scales;

    public SearchSpace(KnownParameters known, DataScales scales)
    {
        (this.known, this.scales) = (known, scales);
        Axes = [.. FindAxes()];
    }

    public SearchAxis[] Axes { get; }

    /// <summary>Whether sigma takes its best value at each point, with the noise in proportion.</summary>
    public bool ProfilesSigma => known is { Sigma: null, Noise: null or 0 };

    private double Knee => scales.ArePixels ? KneeOfPixels : KneeOfPoints;

    /// <summary>The parameters at a point. If sigma is profiled, they are those for a sigma of 1.</summary>
    public Parameters At(double[] point)
    {
        int next = 0;
        double smoothness = known.Smoothness ?? point[next++];
        double range = known.Range ?? Math.Exp(point[next++]);
        double spacings = range / Math.Sqrt(8 * smoothness) / scales.Spacing;
        double localShare = Math.Pow(1 + (spacings * spacings), -smoothness / 2);
        double sigma = known.Sigma ?? (ProfilesSigma ? 1 : Math.Exp(point[next]) / localShare);
        if (known.Noise is { } noise)
        {
            double least = sigma * (ProfilesSigma ? LeastNoise : LeastKnownNoise);
            return new(smoothness, range, sigma, Math.Max(noise, least));
        }

        double excess = Knee * (Math.Exp(point[next]) - 1) * localShare * localShare;
        return new(smoothness, range, sigma, sigma * Math.Sqrt(excess + (LeastNoise * LeastNoise)));
    }

    /// <summary>Whether the noise is on its limit, where it is a share of a sigma that is being fitted.</summary>
    public bool TiesNoiseToSigma(double[] point) => ProfilesSigma && (known.Noise == 0 || point[^1] == 0);

    /// <summary>A point with a rougher field of shorter range, which asks less of precision and memory.</summary>
    public double[] Retreat(double[] point) =>
        [.. Axes.Select((axis, i) => axis.Clamp(point[i] - axis.Parameter switch
        {
            SmoothnessIndex => 0.1,
            RangeIndex => Math.Log(1.5),
            _ => 0,
        }))];

    private static SearchAxis Logarithmic(int parameter, double lower, double upper, params double[] starts) =>
        new(parameter, Math.Log(lower), Math.Log(upper), Array.ConvertAll(starts, Math.Log));

    private double NoiseAt(double ratio) => Math.Log(1 + (ratio * ratio / Knee));

    private IEnumerable<SearchAxis> FindAxes()
    {
        if (known.Smoothness is null)
        {
            double half = scales.Dimension / 2.0, first = FirstSmoothness[scales.Dimension - 1];
            yield return new(SmoothnessIndex, FieldChecks.LeastSmoothness, FieldChecks.MostSmoothness, first)
            {
                Halts = [.. Enumerable.Range(2, MostRings - 1).Select(whole => whole - half - ShortOfWhole)],
            };
        }

        if (known.Range is null)
        {
            double[] starts = [scales.Extent / 4, scales.Extent, scales.Extent / 16, scales.Extent / 64];
            double shortest = ShortestRange * scales.MeshSpacing;
            yield return Logarithmic(RangeIndex, shortest, LongestRange * scales.MeshExtent, starts);
        }

        if (known.Noise is null)
        {
            yield return new(NoiseIndex, 0, NoiseAt(WidestRatio), NoiseAt(0.7), NoiseAt(0.15), NoiseAt(3));
        }
        else if (known.Sigma is null && !ProfilesSigma)
        {
            double spread = scales.Spread;
            double[] starts = [spread / 4, spread, spread / 16];
            yield return Logarithmic(SigmaIndex, spread / WidestRatio, spread * WidestRatio, starts);
        }
    }
}
