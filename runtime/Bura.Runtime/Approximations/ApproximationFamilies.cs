using System.Buffers.Binary;
using Bura.Approximations;

namespace Bura;

/// <summary>
/// Relative approximations of t^α for any α and tolerance, interpolated from precomputed ones, without Remez.
/// Use the instance <c>Bura.AnyAlpha.Families</c>. Immutable, and safe to share between threads.
/// </summary>
public sealed class ApproximationFamilies
{
    // Below this, the rounding of the sum's own terms would break the promise.
    private const double SmallestTolerance = 1e-12;

    // Three bytes of signature, and two for the number of families.
    private const int FileHeaderLength = 5;

    // A byte each for the decades and the degree, and four for the length of the body.
    private const int FamilyHeaderLength = 6;

    // Once the best error is below this, rounding decides, and a higher degree gains nothing.
    private const double NegligibleError = 1e-16;

    // Below this error an interpolant's own rounding begins to show, so no further terms are added to it.
    private const double FinestInterpolant = 5e-14;

    private readonly PackedFamily[] families;

    /// <summary>Copies and checks the bytes that the generator embeds.</summary>
    /// <param name="packed">The packed families.</param>
    /// <exception cref="InvalidInputException">The bytes are not packed families of this release.</exception>
    public ApproximationFamilies(ReadOnlySpan<byte> packed)
    {
        PackedFamily.Require(packed.Length > FileHeaderLength && packed.StartsWith("BF\u0001"u8));
        families = new PackedFamily[BinaryPrimitives.ReadUInt16LittleEndian(packed[3..])];
        ReadOnlyMemory<byte> rest = packed[FileHeaderLength..].ToArray();
        for (int i = 0; i < families.Length; i++)
        {
            PackedFamily.Require(rest.Length >= FamilyHeaderLength);
            int length = BinaryPrimitives.ReadInt32LittleEndian(rest.Span[2..]);
            PackedFamily.Require(length > 0 && length <= rest.Length - FamilyHeaderLength);
            families[i] = new PackedFamily(rest.Span[0], rest.Span[1], rest.Slice(FamilyHeaderLength, length));
            rest = rest[(FamilyHeaderLength + length)..];
        }

        PackedFamily.Require(rest.IsEmpty);
    }

    private static ReadOnlySpan<double> Deltas =>
        [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15, 1e-16];

    /// <summary>
    /// Approximates t^α on [δ, 1] within a relative tolerance, at the least degree that is a multiple of 4.
    /// </summary>
    /// <param name="alpha">α, between 0 and 1.</param>
    /// <param name="delta">δ, from 1e-16 to 1. It is rounded down to a power of ten, at most 0.1.</param>
    /// <param name="tolerance">The largest relative error allowed, from 1e-12 to below 1.</param>
    /// <returns>An approximation with q = 0, whose error is measured on the very doubles that it holds.</returns>
    /// <exception cref="InvalidInputException">A value is outside its range.</exception>
    public RationalApproximation Approximate(double alpha, double delta, double tolerance)
    {
        if (tolerance is not (>= SmallestTolerance and < 1))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"The tolerance is {tolerance}.",
                "Give one from 1e-12, below which doubles cannot keep the promise, to below 1.");
        }

        RationalApproximation closest = Closest(alpha, delta, tolerance);
        return closest.Error <= tolerance
            ? closest
            : throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"These families reach only {closest.Error:0.0e0} at delta = {closest.Delta}.",
                "Use Bura.AnyAlpha.Families, or raise the tolerance.");
    }

    /// <summary>
    /// As <see cref="Approximate"/>, but a tolerance out of reach gives the most accurate approximation there is.
    /// </summary>
    internal RationalApproximation Closest(double alpha, double delta, double tolerance)
    {
        if (alpha is not (> 0 and < 1))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"Alpha is {alpha}. Give a value between 0 and 1, both excluded.");
        }

        if (tolerance is not > 0)
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"The tolerance is {tolerance}. Give a positive one, such as 1e-8.");
        }

        int decades = DecadesCovering(delta);
        RationalApproximation? best = null;
        for (int i = 0; i < families.Length; i++)
        {
            if (families[i].Decades != decades)
            {
                continue;
            }

            double predicted = families[i].BestError(alpha);
            bool hasHigherDegree = i + 1 < families.Length && families[i + 1].Decades == decades;
            bool isLast = predicted < NegligibleError || !hasHigherDegree;
            if (predicted <= tolerance || isLast)
            {
                RationalApproximation candidate = families[i].At(alpha, Deltas[decades - 1]);
                best = best?.Error <= candidate.Error ? best : candidate;
                if (best.Error <= tolerance || isLast)
                {
                    return best;
                }
            }
        }

        throw InvalidInputException.Because(
            InputFault.BadSetting, $"These families hold none for delta = 1e-{decades}. Use Bura.AnyAlpha.Families.");
    }

    /// <summary>
    /// As <see cref="Closest"/>, but with no more terms than needed: where the very δ and a degree between the
    /// families' serve better than a family's member, the power is interpolated at Zolotarev's nodes instead.
    /// </summary>
    /// <param name="alpha">α, between 0 and 1.</param>
    /// <param name="delta">δ, from 1e-40 to 1. Below the families' reach, only interpolation serves.</param>
    /// <param name="tolerance">The largest relative error wanted.</param>
    /// <param name="termsForThePriceOf">The most terms that cost no more than a given number.</param>
    internal RationalApproximation Cheapest(
        double alpha, double delta, double tolerance, Func<int, int> termsForThePriceOf)
    {
        RationalApproximation? member = delta < Deltas[^1] ? null : Closest(alpha, delta, tolerance);
        delta = Math.Min(delta, Deltas[0]);
        var nodes = new ZolotarevNodes(delta);
        int finest = (int)Math.Ceiling(Math.Max(nodes.DegreeFor(alpha, FinestInterpolant), 1));
        int least = (int)Math.Ceiling(Math.Max(nodes.DegreeFor(alpha, tolerance), 1));
        while (least <= Math.Min(member?.Degree ?? finest, finest))
        {
            int degree = Math.Min(termsForThePriceOf(least), finest);
            var fitted = ThieleFraction.Interpolate(alpha, delta, nodes.For(degree));
            if (fitted?.Error <= tolerance)
            {
                return member is null || degree < member.Degree || fitted.Error < member.Error ? fitted : member;
            }

            least = degree + 1;
        }

        // With no member, the most accurate interpolant that rounding has not spoilt. Closest refuses the rest.
        for (int degree = finest; member is null && degree > 0; degree--)
        {
            member = ThieleFraction.Interpolate(alpha, delta, nodes.For(degree));
        }

        return member ?? Closest(alpha, delta, tolerance);
    }

    private static int DecadesCovering(double delta)
    {
        if (!(delta >= Deltas[^1] && delta <= 1))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"Delta, the smallest eigenvalue over the largest, is {delta}.",
                "Give a value from 1e-16 to 1; a wider spectrum is beyond doubles.");
        }

        int decades = 1;
        while (Deltas[decades - 1] > delta)
        {
            decades++;
        }

        return decades;
    }
}
