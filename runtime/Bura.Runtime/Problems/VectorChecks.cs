using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.Problems;

/// <summary>Checks on a user's vectors. Across processes, all fail together.</summary>
internal static class VectorChecks
{
    public static void RequireShape(OperatorArithmetic space, ReadOnlySpan<double> input, ReadOnlySpan<double> output, int count)
    {
        long length = (long)space.Size * count;
        space.Agree(
            input.Length != length || output.Length != length
                ? InvalidInputException.Because($"The operator has {space.Size} rows, but the right-hand side has {input.Length} values and the solution {output.Length}. Give both {length}.")
                : input.Overlaps(output) ? new InvalidInputException("The right-hand side and the solution overlap. Give the solution its own memory.") : null);
    }

    public static void RequireVector(OperatorArithmetic space, ReadOnlySpan<double> vector, string role)
    {
        space.Agree(vector.Length == space.Size
            ? null
            : InvalidInputException.Because($"The operator has {space.Size} rows, but the {role} has {vector.Length} values. Give one for each row."));
        ScaleExponent(space, vector, 0, role);
    }

    /// <summary>Refuses a vector that is not finite, and returns the power of two that brings it to an ordinary size: usually 0.</summary>
    public static int ScaleExponent(OperatorArithmetic space, ReadOnlySpan<double> vectors, int column, string role)
    {
        var vector = vectors.Slice(column * space.Size, space.Size);
        if (space.Dot(vector, vector) is > 1e-40 and < 1e40)
        {
            return 0;
        }

        int bad = Vectors.IndexOfNonFinite(vector);
        space.Agree(bad < 0 ? null : InvalidInputException.Because($"The {role} holds {vector[bad]} at index {(column * space.Size) + bad}. Every value must be finite."));

        // The root keeps the sum over processes from overflowing.
        double root = space.Sum(Math.Sqrt(Vectors.MaxMagnitude(vector)));
        return root == 0 ? 0 : Math.Clamp(2 * Math.ILogB(root), -1022, 1022);
    }

    /// <summary>The M-norm of a finite vector of any size.</summary>
    public static double Norm(OperatorArithmetic space, ReadOnlySpan<double> vector, Span<double> scaled, Span<double> scratch)
    {
        int exponent = ScaleExponent(space, vector, 0, "vector");
        Vectors.Scale(Math.ScaleB(1, -exponent), vector, scaled);
        return Math.ScaleB(space.Norm(scaled, scratch), exponent);
    }
}
