using System.Runtime.InteropServices;

namespace Bura.Benchmarks;

/// <summary>
/// A^−½ ≈ Constant + Σ weight (A + shift)⁻¹ for a peer, with the fewest terms that meet the default tolerance.
/// </summary>
internal sealed class SquareRoot
{
    // The rest of 1e-8 is the solves'.
    private const double Error = 0.8e-8;

    public SquareRoot(double low, double high)
    {
        (Low, High) = (low, high);
        var r = AnyAlpha.Families.Cheapest(0.5, low / high, Error, terms => terms);
        Constant = r.Constant / Math.Sqrt(low);
        Terms =
        [
            .. r.Shifts.ToArray().Zip(r.Weights.ToArray(), (shift, weight) => (low * shift, Math.Sqrt(low) * weight)),
        ];
    }

    public double Low { get; }

    public double High { get; }

    public double Constant { get; }

    public (double Shift, double Weight)[] Terms { get; }

    /// <returns>The name of a file in the scratch folder that holds each term's shift and weight.</returns>
    public static string Write((double Shift, double Weight)[] terms)
    {
        File.WriteAllBytes(
            Bench.Scratch.PathTo("terms"),
            MemoryMarshal.AsBytes<double>([.. terms.SelectMany(term => new[] { term.Shift, term.Weight })]));
        return "terms";
    }
}
