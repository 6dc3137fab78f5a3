using Bura.Shifted;

namespace Bura;

/// <summary>
/// A way to solve (S + σM) x = b for several shifts σ, where S and M are symmetric positive definite.
/// Implement it to put a solver of your own under the fractional problems.
/// </summary>
/// <remarks>
/// When the rows are spread over several processes, every vector is the local block, every method but
/// <see cref="GetMassDiagonal"/> is collective, and all processes make the same calls in the same order.
/// </remarks>
public interface IShiftedSolver
{
    /// <summary>A short name for reports, such as "direct".</summary>
    string Name { get; }

    /// <summary>The number of rows that this process holds.</summary>
    int Size { get; }

    /// <summary>The rows that the processes before this one hold. The default is for a single process.</summary>
    long FirstRow => 0;

    /// <summary>
    /// The most entries in a row of S or M on any process, which bounds the rounding of products. The default is 32.
    /// </summary>
    int LongestRow => OperatorArithmetic.AssumedRowLength;

    /// <summary>Sets <paramref name="result"/> to S x.</summary>
    void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Sets <paramref name="result"/> to M x. The default is the identity.</summary>
    void MultiplyMass(ReadOnlySpan<double> x, Span<double> result) => x.CopyTo(result);

    /// <summary>Writes the diagonal of M. The default is the identity's.</summary>
    void GetMassDiagonal(Span<double> diagonal) => diagonal.Fill(1);

    /// <summary>Adds up one number from each process, giving all the same bits. The default is for one.</summary>
    double SumOverProcesses(double value) => value;

    /// <summary>Does the set-up that every solve with these shifts shares, such as factoring.</summary>
    IShiftedSum Prepare(ShiftedTerms terms);
}
