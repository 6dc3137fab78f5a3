namespace Bura.Platforms;

/// <summary>Differences or bilinear elements on a square grid, where products of sines are the eigenvectors.</summary>
internal sealed class Square
{
    private static readonly Stencil Difference = new(2, -1);

    private readonly int side;
    private readonly Stencil weight;

    public Square(int side, bool hasMass)
    {
        this.side = side;
        weight = hasMass ? new(4.0 / 6, 1.0 / 6) : new(1, 0);
        Stiffness = Assemble((x, y) => (Difference[x] * weight[y]) + (weight[x] * Difference[y]));
        Mass = hasMass ? Assemble((x, y) => weight[x] * weight[y]) : null;
    }

    public SymmetricMatrix Stiffness { get; }

    public SymmetricMatrix? Mass { get; }

    private (int X, int Y)[] Modes => [(1, 1), (2, 5), (side / 2, 3), (side, side)];

    /// <summary>A function of the operator, applied to a fixed sum of its eigenvectors.</summary>
    public double[] Mix(Func<double, double> function) =>
        [
            .. Enumerable
                .Range(0, side * side)
                .Select(point =>
                    Modes.Sum(mode =>
                        function(Eigenvalue(mode.X) + Eigenvalue(mode.Y))
                        * Sine(mode.X, point % side)
                        * Sine(mode.Y, point / side))),
        ];

    private double Sine(int mode, int index) => Math.Sin(Angle(mode) * (index + 1));

    private double Angle(int mode) => Math.PI * mode / (side + 1);

    private SymmetricMatrix Assemble(Func<int, int, double> entryAtOffset)
    {
        var matrix = new SymmetricMatrixBuilder(side * side);
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int column = Math.Max(0, row - side - 1); column <= row; column++)
            {
                if (
                    entryAtOffset((row % side) - (column % side), (row / side) - (column / side))
                    is not 0
                        and var entry)
                {
                    matrix.Add(row, column, entry);
                }
            }
        }

        return matrix.Build();
    }

    private double Eigenvalue(int mode) => Difference.Eigenvalue(Angle(mode)) / weight.Eigenvalue(Angle(mode));

    private sealed record Stencil(double Centre, double Neighbour)
    {
        public double this[int offset] => offset switch { 0 => Centre, 1 or -1 => Neighbour, _ => 0 };

        public double Eigenvalue(double angle) => Centre + (2 * Neighbour * Math.Cos(angle));
    }
}
