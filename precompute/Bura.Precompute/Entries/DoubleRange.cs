using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>Refuses approximations whose poles a program could not hold.</summary>
internal static class DoubleRange
{
    // The first node lies near the first pole. This is so far beyond e^−708, the smallest double, that a rough node
    // settles it.
    private const double HopelessLog = -1000;

    // A number whose leading digit is within this power of ten of 1 is a normal double.
    private const int LargestMagnitude = 307;

    public static bool Holds(EDecimal value) => value.IsZero || Math.Abs(Decimals.Magnitude(value)) <= LargestMagnitude;

    public static void RequireNodeInRange(EntrySpecification specification, double logOfNode)
    {
        if (logOfNode < HopelessLog)
        {
            throw PolesTooSmall(specification);
        }
    }

    public static void RequireInRange(Entry entry)
    {
        IReadOnlyList<EDecimal>[] lists =
            [entry.Poles, entry.Residues, entry.Zeros, entry.Shifts, entry.Weights, entry.ExtremalPoints];
        if (!lists.All(list => list.All(Holds)))
        {
            throw PolesTooSmall(entry.Specification);
        }
    }

    private static PrecomputeException PolesTooSmall(EntrySpecification specification) =>
        PrecomputeException.Because(
            PrecomputeFault.BeyondDoubles,
            $"The {specification} has poles or residues too small for a double.",
            "Raise delta: the smallest eigenvalue over the largest, such as 1e-16, is low enough.");
}
