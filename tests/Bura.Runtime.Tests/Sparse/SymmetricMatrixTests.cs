namespace Bura.Runtime.Tests.Sparse;

public class SymmetricMatrixTests
{
    [Theory]
    [InlineData(1, 3)]
    [InlineData(30, 40)]
    [InlineData(12, 900)]
    public void EveryWayOfBuildingMatchesADenseSum(int size, int additions)
    {
        var random = new Random(size);
        var dense = new double[size, size];
        var builder = new SymmetricMatrixBuilder(size);
        for (int e = 0; e < additions; e++)
        {
            (int row, int column, double value) = (random.Next(size), random.Next(size), random.Next(-3, 4));
            builder.Add(row, column, value);
            dense[column, row] = dense[row, column] += value;
        }

        SymmetricMatrix built = builder.Build();
        int[] cells = [.. Enumerable.Range(0, size * size)];
        random.Shuffle(cells);
        SymmetricMatrix[] matrices =
        [
            built,
            SymmetricMatrix.FromCompressedRows(built.RowStarts, built.Columns, built.Values),
            SymmetricMatrix.FromEntries(
                size,
                [.. cells.Select(c => c / size)],
                [.. cells.Select(c => c % size)],
                [.. cells.Select(c => dense[c / size, c % size])]),
        ];
        double[] x = [.. Enumerable.Range(1, size).Select(i => (double)i)], product = new double[size];
        foreach (SymmetricMatrix matrix in matrices)
        {
            matrix.Multiply(x, product);
            for (int row = 0; row < size; row++)
            {
                int[] expected =
                [
                    .. Enumerable.Range(0, size).Where(column => column == row || dense[row, column] != 0),
                ];
                Range stored = matrix.RowStarts[row]..matrix.RowStarts[row + 1];
                Assert.Equal(expected, matrix.Columns[stored].ToArray());
                Assert.Equal(expected.Select(column => dense[row, column]), matrix.Values[stored].ToArray());
                Assert.Equal(expected.Sum(column => dense[row, column] * x[column]), product[row]);
            }
        }
    }

    [Fact]
    public void OneTriangleIsMirroredAndADiagonalStaysDiagonal()
    {
        Assert.Equal(
            [2, -1, -1, 3],
            SymmetricMatrix.FromCompressedRows([0, 2, 3], [1, 0, 1], [-1, 2, 3], StoredTriangles.One).Values.ToArray());
        var diagonal = SymmetricMatrix.FromDiagonal([4, 0, 5]);
        Assert.True(diagonal.IsDiagonal);
        Assert.Equal([4, 0, 5], diagonal.CopyDiagonal());
        Assert.Equal(0, diagonal[0, 2]);
    }

    [Fact]
    public void BadInputNamesItsCauseAndPlace()
    {
        var matrix = SymmetricMatrix.FromDiagonal([1, 2]);
        var vector = new double[3];
        Refused("not 0", () => SymmetricMatrix.FromDiagonal([]));
        Refused("not 2000000000", () => _ = new SymmetricMatrixBuilder(2_000_000_000));
        Refused("(2, 0) lies outside", () => new SymmetricMatrixBuilder(2).Add(2, 0, 1));
        Refused("(0, -1) lies outside", () => SymmetricMatrix.FromEntries(2, [0], [-1], [1]));
        Refused("(0, 2) lies outside", () => _ = matrix[0, 2]);
        Refused("NaN at (1, 1)", () => SymmetricMatrix.FromDiagonal([1, double.NaN]));
        Refused("1 rows, 2 columns and 1 values", () => SymmetricMatrix.FromEntries(2, [0], [0, 1], [1]));
        Refused("(1, 0) is 5 but (0, 1) is 0", () => SymmetricMatrix.FromEntries(2, [1], [0], [5]));
        Refused("has both", () => SymmetricMatrix.FromEntries(2, [1, 0], [0, 1], [5, 5], StoredTriangles.One));
        Refused(
            "not a value of StoredTriangles", () => SymmetricMatrix.FromEntries(1, [0], [0], [5], (StoredTriangles)7));
        Refused("must run from 0", () => SymmetricMatrix.FromCompressedRows([1, 2], [0], [1]));
        Refused("Row 0 runs from entry 0 to 5", () => SymmetricMatrix.FromCompressedRows([0, 5, 1], [0], [1]));
        Refused("have 3 and 2", () => matrix.Multiply(vector, new double[2]));
        Refused("overlap", () => matrix.Multiply(vector.AsSpan(0, 2), vector.AsSpan(1, 2)));
    }

    private static void Refused(string expected, Action action) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(action).Message);
}
