using Bura.Analysis;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.Problems;

/// <summary>Checks on a user's vectors. Across processes, all fail together.</summary>
internal static class VectorChecks
{
    // A vector whose squares add up to between this and its inverse needs no scaling.
    private const double OrdinarySquares = 1e-40;

    public static void RequireShape(
        OperatorArithmetic arithmetic, ReadOnlySpan<double> input, ReadOnlySpan<double> output, int count)
    {
        long length = (long)arithmetic.Size * count;
        InvalidInputException? complaint = null;
        if (input.Length != length || output.Length != length)
        {
            FormattableString given = $"the right-hand side has {input.Length} values and the solution {output.Length}";
            complaint = InvalidInputException.Because(
                InputFault.WrongSize, $"The operator has {arithmetic.Size} rows, but {given}. Give both {length}.");
        }
        else if (input.Overlaps(output))
        {
            complaint = new(
                InputFault.Overlap, "The right-hand side and the solution overlap. Give the solution its own memory.");
        }

        arithmetic.Agree(complaint);
    }

    /// <returns>Its <see cref="ScaleExponent"/>.</returns>
    public static int RequireVector(OperatorArithmetic arithmetic, ReadOnlySpan<double> vector, string role)
    {
        arithmetic.Agree(vector.Length == arithmetic.Size ? null : InvalidInputException.Because(
            InputFault.WrongSize,
            $"The operator has {arithmetic.Size} rows, but the {role} has {vector.Length} values.",
            "Give one for each row."));
        return ScaleExponent(arithmetic, vector, 0, role);
    }

    /// <summary>Checks the room for the states of an evolution.</summary>
    public static void RequireStates(
        OperatorArithmetic arithmetic,
        ReadOnlySpan<double> states,
        int times,
        ReadOnlySpan<double> initial,
        ReadOnlySpan<double> source)
    {
        long length = (long)arithmetic.Size * times;
        arithmetic.Agree(states.Length == length ? null : InvalidInputException.Because(
            InputFault.WrongSize,
            $"The states have {states.Length} values. Give {length}: {arithmetic.Size} for each time."));
        arithmetic.Agree(!states.Overlaps(initial) && !states.Overlaps(source) ? null : new InvalidInputException(
            InputFault.Overlap, "The states overlap the initial state or the source. Give them their own memory."));
    }

    /// <summary>Checks a vector that may be left empty, on every process or on none.</summary>
    /// <returns>Its <see cref="ScaleExponent"/>, or null if it is empty.</returns>
    public static int? ExponentUnlessEmpty(OperatorArithmetic arithmetic, ReadOnlySpan<double> vector, string role) =>
        arithmetic.IsTrueAnywhere(!vector.IsEmpty) ? RequireVector(arithmetic, vector, role) : null;

    /// <summary>Refuses a vector that is not finite.</summary>
    /// <returns>The power of two that brings it to an ordinary size: usually 0.</returns>
    public static int ScaleExponent(
        OperatorArithmetic arithmetic, ReadOnlySpan<double> vectors, int column, string role)
    {
        int start = column * arithmetic.Size;
        var vector = vectors.Slice(start, arithmetic.Size);
        if (arithmetic.Dot(vector, vector) is > OrdinarySquares and < 1 / OrdinarySquares)
        {
            return 0;
        }

        int bad = Vectors.IndexOfNonFinite(vector);
        arithmetic.Agree(bad < 0 ? null : InvalidInputException.Because(
            InputFault.NotFinite,
            $"The {role} holds {vector[bad]} at index {start + bad}. Every value must be finite."));
        return arithmetic.ExponentOf(vector) ?? 0;
    }

    /// <summary>The M-norm of a finite vector of any size.</summary>
    public static double Norm(
        AnalysedOperator a, ReadOnlySpan<double> vector, Span<double> scaled, Span<double> scratch)
    {
        var arithmetic = a.Arithmetic;
        int exponent = ScaleExponent(arithmetic, vector, 0, "vector");
        ScaledNumber.One.TimesTwoTo(-exponent).Multiply(vector, scaled);
        a.Scaling?.Enter(scaled, isLoad: false);
        return Math.ScaleB(arithmetic.Norm(scaled, scratch), exponent);
    }
}
