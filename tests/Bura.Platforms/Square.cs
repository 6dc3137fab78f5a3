namespace Bura.Platforms;

/// <summary>Differences or bilinear elements on a square grid, where products of sines are the eigenvectors.</summary>
internal sealed class Square
{
    // Large enough for multigrid to have a coarse level, and small enough for an interpreter.
    private const int Side = 24;
    private const double Angle = Math.PI / (Side + 1);

    private static readonly (int X, int Y)[] Modes = [(1, 1), (2, 5), (Side / 2, 3), (Side, Side)];
    private static readonly Stencil Difference = new(2, -1);

    private readonly Stencil weight;

    public Square(bool hasMass)
    {
        weight = hasMass ? new(4.0 / 6, 1.0 / 6) : new(1, 0);
        Stiffness = Assemble((x, y) => (Difference[x] * weight[y]) + (weight[x] * Difference[y]));
        Mass = hasMass ? Assemble((x, y) => weight[x] * weight[y]) : null;
    }

    public SymmetricMatrix Stiffness { get; }

    public SymmetricMatrix? Mass { get; }

    /// <summary>A function of the operator, applied to a fixed sum of its eigenvectors.</summary>
    public double[] Mix(Func<double, double> function) =>
    [
        .. Enumerable.Range(0, Side * Side).Select(point => Modes.Sum(mode =>
            function(Eigenvalue(mode.X) + Eigenvalue(mode.Y)) * Sine(mode.X, point % Side) * Sine(mode.Y, point / Side))),
    ];

    private static double Sine(int mode, int index) => Math.Sin(Angle * mode * (index + 1));

    private static SymmetricMatrix Assemble(Func<int, int, double> entryAtOffset)
    {
        var matrix = new SymmetricMatrixBuilder(Side * Side);
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int column = Math.Max(0, row - Side - 1); column <= row; column++)
            {
                if (entryAtOffset((row % Side) - (column % Side), (row / Side) - (column / Side)) is not 0 and var entry)
                {
                    matrix.Add(row, column, entry);
                }
            }
        }

        return matrix.Build();
    }

    private double Eigenvalue(int mode) => Difference.Eigenvalue(mode) / weight.Eigenvalue(mode);

    private sealed record Stencil(double Centre, double Neighbour)
    {
        public double this[int offset] => offset switch { 0 => Centre, 1 or -1 => Neighbour, _ => 0 };

        public double Eigenvalue(int mode) => Centre + (2 * Neighbour * Math.Cos(Angle * mode));
    }
}
