using System.Runtime.CompilerServices;
using Bura.Discretization.Elements;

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
        var isAnchored = new bool[unknowns.Count];
        SymmetricMatrix stiffness = Stiffness(grid, unknowns, shares, diffusion, absorption, isAnchored);
        return new DiscreteOperator(stiffness, mass, unknowns, grid.GetVertex, isAnchored)
        {
            VolumeOfUnitMass = Enumerable.Range(0, grid.Dimension).Select(grid.Spacing).Aggregate((x, y) => x * y),
        };
    }

    // Each unknown adds the flux to the neighbour before it, and to the one after it only if that is no unknown.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SymmetricMatrix Stiffness(
        Grid grid,
        Unknowns unknowns,
        double[] shares,
        Func<Position, double>? diffusion,
        Func<Position, double>? absorption,
        bool[] isAnchored)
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
                isAnchored[row] = values[diagonal] > 0;
            }

            for (int axis = grid.Dimension - 1; axis >= 0; axis--)
            {
                int stride = grid.Stride(axis), cells = grid.CellCounts[axis];
                double inverseSpacing = cells / (grid.Upper[axis] - grid.Lower[axis]);
                double scale = shares[row] / LayerShare(index[axis], cells) * inverseSpacing * inverseSpacing;
                if (index[axis] < cells && unknowns.OfVertex[vertex + stride] == Unknowns.None)
                {
                    values[diagonal] += scale * DiffusionBetween(grid, diffusion, index, axis, 0.5);
                    isAnchored[row] = true;
                }

                if (index[axis] > 0)
                {
                    double flux = scale * DiffusionBetween(grid, diffusion, index, axis, -0.5);
                    int neighbour = unknowns.OfVertex[vertex - stride];
                    values[diagonal] += flux;
                    isAnchored[row] |= neighbour == Unknowns.None;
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
