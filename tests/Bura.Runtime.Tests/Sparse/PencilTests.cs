using Bura.Solvers;
using Bura.Sparse;

namespace Bura.Runtime.Tests.Sparse;

public class PencilTests
{
    // Several blocks of rows, so that the threads meet at their seams.
    private const int Size = 20_000;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void MatricesOfDifferentPatternsMergeIntoTheirUnion(int threads)
    {
        SymmetricMatrix stiffness = RandomMatrix(seed: 1), mass = RandomMatrix(seed: 2);

        var pencil = Pencil.From(stiffness, mass, threads);

        for (int row = 0; row < Size; row++)
        {
            int[] union = [.. Neighbours(stiffness, row).Union(Neighbours(mass, row)).Order()];
            var edges = pencil.Graph.Starts[row]..pencil.Graph.Starts[row + 1];
            Assert.Equal(union, pencil.Graph.Around(row).ToArray());
            Assert.Equal(union.Select(column => stiffness[row, column]), pencil.Stiffness[edges]);
            Assert.Equal(union.Select(column => mass[row, column]), pencil.Mass[edges]);
            Assert.Equal(
                (stiffness[row, row], mass[row, row]), (pencil.StiffnessDiagonal[row], pencil.MassDiagonal[row]));
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.1)]
    public void TheSurveyBracketsTheConditionOfALeakingRing(double leak)
    {
        var ring = Examples.Graph(
            Size, Enumerable.Range(0, Size).Select(vertex => (vertex, (vertex + 1) % Size)), leak);
        var pencil = Pencil.From(ring, null);

        var survey = RowSurvey.Of(pencil, PencilNorms.Of(pencil));

        // The eigenvalues are leak + 2 − 2 cos θ.
        double condition = (4 + leak) / leak;
        Assert.InRange(survey.LeastCondition, 0.49 * condition, condition);
        Assert.InRange(survey.Condition, 0.99 * condition, 1.01 * condition);
    }

    private static IEnumerable<int> Neighbours(SymmetricMatrix matrix, int row) =>
        matrix.ColumnArray[matrix.RowStartArray[row]..matrix.RowStartArray[row + 1]].Where(column => column != row);

    private static SymmetricMatrix RandomMatrix(int seed)
    {
        var random = new Random(seed);
        var builder = new SymmetricMatrixBuilder(Size);
        for (int row = 0; row < Size; row++)
        {
            builder.Add(row, row, 10 + random.NextDouble());
            builder.Add(row, (row + random.Next(1, 5)) % Size, random.NextDouble());
        }

        return builder.Build();
    }
}
