namespace Bura.Runtime.Tests.Api;

/// <summary>An operator without entries states its longest row, and the bound on rounding follows.</summary>
public class StatedRowTests
{
    private const int Size = 20;
    private const int LongRow = 100_000_000;

    [Fact]
    public void ACallbacksLongRowsRaiseTheBound() => AssertBoundFollows(longestRow =>
        new EllipticOperator(Size, Multiply, options: new() { LongestRow = longestRow }));

    [Fact]
    public void AnOwnSolversLongRowsRaiseTheBound() =>
        AssertBoundFollows(longestRow => new EllipticOperator(new DiagonalSolver(longestRow)));

    private static void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int row = 0; row < Size; row++)
        {
            result[row] = (row + 1) * x[row];
        }
    }

    // A product with A may be off by a rounding for each entry of a row.
    private static void AssertBoundFollows(Func<int, EllipticOperator> withLongestRow)
    {
        double BoundWith(int longestRow)
        {
            using var solver = withLongestRow(longestRow).Fractional(AnyAlpha.Families, alpha: -1);
            return solver.Run(Measure.Ones(Size)).Report.ErrorBound;
        }

        Assert.InRange(BoundWith(1), 0, 1e-13);
        Assert.InRange(BoundWith(LongRow), LongRow * 1e-16, 1e-6);
        Assert.Equal(InputFault.BadSetting, Assert.Throws<InvalidInputException>(() => withLongestRow(0)).Cause);
    }

    private sealed class DiagonalSolver(int longestRow) : IShiftedSolver
    {
        public string Name => "diagonal";

        public int Size => StatedRowTests.Size;

        public int LongestRow => longestRow;

        public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) => Multiply(x, result);

        public IShiftedSum Prepare(ShiftedTerms terms) => new DiagonalSum(terms);
    }

    private sealed class DiagonalSum(ShiftedTerms terms) : IShiftedSum
    {
        public double Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance)
        {
            result.Clear();
            for (int row = 0; row < Size; row++)
            {
                for (int term = 0; term < terms.Shifts.Length; term++)
                {
                    result[row] += terms.Weights[term] * load[row] / (row + 1 + terms.Shifts[term]);
                }
            }

            return 0;
        }

        public void Dispose()
        {
        }
    }
}
