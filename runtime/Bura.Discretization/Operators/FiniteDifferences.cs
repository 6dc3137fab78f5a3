using System.Runtime.CompilerServices;

namespace Bura.Discretization;

/// <summary>Second-order finite differences on a grid: the 3-, 5- or 7-point scheme.</summary>
public static class FiniteDifferences
{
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
        Grid grid, Func<Position, double>? diffusion = null, Func<Position, double>? absorption = null, Boundary? boundary = null)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Func<Position, bool> isFixed = (boundary ?? Boundary.Dirichlet).IsFixed;
        var unknowns = new Unknowns(grid.VertexCount, vertex => CellShare(grid, vertex) == 1 || !isFixed(grid.GetVertex(vertex)));
        double[] shares = Array.ConvertAll(unknowns.Vertices, vertex => CellShare(grid, vertex));
        SymmetricMatrix? mass = shares.AsSpan().ContainsAnyExcept(1) ? SymmetricMatrix.FromDiagonal(shares) : null;
        double cellVolume = Enumerable.Range(0, grid.Dimension).Aggregate(1.0, (volume, axis) => volume * grid.Spacing(axis));
        return new DiscreteOperator(Stiffness(grid, unknowns, shares, diffusion, absorption), mass, unknowns, grid.GetVertex, cellVolume);
    }

    // Each unknown adds the flux to the neighbour before it, and to the one after it only if that is no unknown.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SymmetricMatrix Stiffness(Grid grid, Unknowns unknowns, double[] shares, Func<Position, double>? diffusion, Func<Position, double>? absorption)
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
            values[diagonal] = absorption is null ? 0 : shares[row] * Field.Absorption(absorption, grid.GetVertex(vertex));
            for (int axis = grid.Dimension - 1; axis >= 0; axis--)
            {
                int stride = grid.Stride(axis), cells = grid.CellCounts[axis];
                double inverseSpacing = cells / (grid.Upper[axis] - grid.Lower[axis]);
                double scale = shares[row] / LayerShare(index[axis], cells) * inverseSpacing * inverseSpacing;
                if (index[axis] < cells && unknowns.OfVertex[vertex + stride] == Unknowns.None)
                {
                    values[diagonal] += scale * DiffusionBetween(grid, diffusion, index, axis, 0.5);
                }

                if (index[axis] > 0)
                {
                    double flux = scale * DiffusionBetween(grid, diffusion, index, axis, -0.5);
                    int neighbour = unknowns.OfVertex[vertex - stride];
                    values[diagonal] += flux;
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

        return SymmetricMatrix.FromCompressedRows(starts, columns.AsSpan(0, count), values.AsSpan(0, count), StoredTriangles.One);
    }

    private static double DiffusionBetween(Grid grid, Func<Position, double>? diffusion, ReadOnlySpan<int> index, int axis, double step) => diffusion is null
        ? 1
        : Field.Diffusion(diffusion, grid.At(index[0] + (axis == 0 ? step : 0), index[1] + (axis == 1 ? step : 0), index[2] + (axis == 2 ? step : 0)));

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
