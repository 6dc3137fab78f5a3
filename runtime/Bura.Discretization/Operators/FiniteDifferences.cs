using System.Runtime.CompilerServices;
using Bura.Discretization.Bounds;
using Bura.Discretization.Elements;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Vectorization;

namespace Bura.Discretization;

/// <summary>Second-order finite differences on a grid: the 3-, 5- or 7-point scheme.</summary>
public static class FiniteDifferences
{
    // Of a link, or of a row's sum of links to the ground. All are positive, so the energy is off by no more.
    private const int LinkRoundings = 14;

    /// <summary>
    /// Discretises −∇·(a∇u) + c u. With a Dirichlet boundary M is the identity. A vertex on a Neumann boundary
    /// stands for half a cell (less on an edge or corner), which a diagonal M records, so that S stays symmetric.
    /// </summary>
    /// <param name="grid">The domain.</param>
    /// <param name="diffusion">a &gt; 0, taken midway between neighbouring vertices. The default is 1.</param>
    /// <param name="absorption">c ≥ 0, taken at the vertices. The default is 0.</param>
    /// <param name="boundary">The default is <see cref="Boundary.Dirichlet"/>.</param>
    /// <exception cref="InvalidInputException">A coefficient is out of range, or there is no unknown.</exception>
    public static DiscreteOperator Assemble(
        Grid grid,
        Func<Position, double>? diffusion = null,
        Func<Position, double>? absorption = null,
        Boundary? boundary = null)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Func<Position, bool> isFixed = (boundary ?? Boundary.Dirichlet).IsFixed;
        var unknowns = new Unknowns(
            grid.VertexCount, vertex => CellShare(grid, vertex) == 1 || !isFixed(grid.GetVertex(vertex)));
        double[] shares = Array.ConvertAll(unknowns.Vertices, vertex => CellShare(grid, vertex));
        SymmetricMatrix? mass = shares.AsSpan().ContainsAnyExcept(1) ? SymmetricMatrix.FromDiagonal(shares) : null;
        var rowSums = new double[unknowns.Count];
        SymmetricMatrix stiffness = Stiffness(grid, unknowns, shares, diffusion, absorption, rowSums);
        var parts = new ConnectedParts(stiffness, Array.ConvertAll(rowSums, sum => sum > 0));
        var paths = new PathBound(stiffness, mass, rowSums, parts, new(() => Network(stiffness, rowSums)));
        var facts = new AssemblyFacts(rowSums)
        {
            StiffnessShare = Rounding.Of(LinkRoundings),
            ExplainWidth = () => "Use fewer cells, or bring the coefficients or the sides closer together.",
        };
        return new DiscreteOperator(stiffness, mass, unknowns, grid.GetVertex, parts, paths.Amend(facts))
        {
            VolumeOfUnitMass = Enumerable.Range(0, grid.Dimension).Select(grid.Spacing).Aggregate((x, y) => x * y),
            Bounds = paths.Amend(default(KnownBounds)),
        };
    }

    private static SymmetricMatrix Network(SymmetricMatrix stiffness, double[] rowSums)
    {
        var conductances = new double[stiffness.EntryCount];
        for (int row = 0; row < rowSums.Length; row++)
        {
            for (int entry = stiffness.RowStarts[row]; entry < stiffness.RowStarts[row + 1]; entry++)
            {
                conductances[entry] = stiffness.Columns[entry] == row ? rowSums[row] : -stiffness.Values[entry];
            }
        }

        return SymmetricMatrix.FromCompressedRows(stiffness.RowStarts, stiffness.Columns, conductances);
    }

    // Each unknown adds the flux to the neighbour before it, and to the one after it only if that is no unknown.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SymmetricMatrix Stiffness(
        Grid grid,
        Unknowns unknowns,
        double[] shares,
        Func<Position, double>? diffusion,
        Func<Position, double>? absorption,
        double[] rowSums)
    {
        var starts = new int[unknowns.Count + 1];
        var columns = new int[unknowns.Count * (grid.Dimension + 1)];
        var values = new double[columns.Length];
        Span<int> index = stackalloc int[3];
        int count = 0;
        for (int row = 0; row < unknowns.Count; row++)
        {
            int vertex = unknowns.Vertices[row], diagonal = count++;
            grid.Split(vertex, index);
            columns[diagonal] = row;
            if (absorption is not null)
            {
                values[diagonal] = shares[row] * Field.Absorption(absorption, grid.GetVertex(vertex));
                rowSums[row] = values[diagonal];
            }

            for (int axis = grid.Dimension - 1; axis >= 0; axis--)
            {
                int stride = grid.Stride(axis), cells = grid.CellCounts[axis];
                double inverseSpacing = cells / (grid.Upper[axis] - grid.Lower[axis]);
                double scale = shares[row] / LayerShare(index[axis], cells) * inverseSpacing * inverseSpacing;
                if (index[axis] < cells && unknowns.OfVertex[vertex + stride] == Unknowns.None)
                {
                    double flux = scale * DiffusionBetween(grid, diffusion, index, axis, 0.5);
                    values[diagonal] += flux;
                    rowSums[row] += flux;
                }

                if (index[axis] > 0)
                {
                    double flux = scale * DiffusionBetween(grid, diffusion, index, axis, -0.5);
                    int neighbour = unknowns.OfVertex[vertex - stride];
                    values[diagonal] += flux;
                    rowSums[row] += neighbour == Unknowns.None ? flux : 0;
                    if (neighbour != Unknowns.None)
                    {
                        values[starts[neighbour]] += flux;
                        columns[count] = neighbour;
                        values[count++] = -flux;
                    }
                }
            }

            starts[row + 1] = count;
        }

        return SymmetricMatrix.FromCompressedRows(
            starts, columns.AsSpan(0, count), values.AsSpan(0, count), StoredTriangles.One);
    }

    private static double DiffusionBetween(
        Grid grid, Func<Position, double>? diffusion, ReadOnlySpan<int> index, int axis, double step)
    {
        if (diffusion is null)
        {
            return 1;
        }

        Span<double> layers = [index[0], index[1], index[2]];
        layers[axis] += step;
        return Field.Diffusion(diffusion, grid.At(layers[0], layers[1], layers[2]));
    }

    private static double LayerShare(int layer, int cells) => layer == 0 || layer == cells ? 0.5 : 1;

    // The part of a cell's volume that lies nearest to this vertex: 1 inside the domain.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double CellShare(Grid grid, int vertex)
    {
        Span<int> index = stackalloc int[3];
        grid.Split(vertex, index);
        double share = 1;
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            share *= LayerShare(index[axis], grid.CellCounts[axis]);
        }

        return share;
    }
}
