using System.Runtime.CompilerServices;
using Bura.RandomFields.Fronts;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.RandomFields.Model;

/// <summary>
/// The nodes within some rings of each other, analysed for factoring, with the powers C Aⁱ on that pattern.
/// </summary>
internal sealed class Stencil
{
    private readonly Laplacian laplacian;
    private readonly FrontPlan plan;
    private readonly double[][] powers;

    /// <param name="laplacian">The nodes and their links.</param>
    /// <param name="rings">The highest power.</param>
    /// <param name="joinsCorners">Whether to join all the corners of a cell too, as a point inside it does.</param>
    public Stencil(Laplacian laplacian, int rings, Predicate<int> joinsCorners)
    {
        this.laplacian = laplacian;
        Graph graph = Neighbourhoods(rings, joinsCorners);
        Tree = new FrontTree(graph, laplacian.Cancellation);
        plan = new FrontPlan(Tree, laplacian.Loop.Threads);
        powers = [.. Enumerable.Range(0, rings + 1).Select(_ => new double[Tree.EntryCount])];
        FindPowers(graph);
    }

    public FrontTree Tree { get; }

    public BlockFactor NewFactor() => new(Tree, plan, laplacian.Loop, laplacian.Cancellation);

    /// <summary>The entries of C (I + diffusivity · A)^power, by the binomial theorem.</summary>
    public double[] Entries(int power, double diffusivity)
    {
        var sum = new double[Tree.EntryCount];
        double factor = 1;
        for (int i = 0; i <= power; i++)
        {
            Vectors.Combine(factor, powers[i], 1, sum, sum);
            factor *= diffusivity * (power - i) / (i + 1);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Graph Neighbourhoods(int rings, Predicate<int> joinsCorners)
    {
        var starts = new int[laplacian.Size + 1];
        int[] seenFrom = [.. Enumerable.Repeat(-1, laplacian.Size)];
        var found = new List<int>();
        for (int node = 0; node < laplacian.Size; node++)
        {
            seenFrom[node] = node;
            IncludeLinked(node, node);
            for (int ring = 1, next = starts[node]; ring < rings; ring++)
            {
                for (int end = found.Count; next < end; next++)
                {
                    IncludeLinked(found[next], node);
                }
            }

            foreach (int cell in laplacian.Mesh.Topology.CellsAround(laplacian.VertexOf(node)))
            {
                foreach (int vertex in joinsCorners(cell) ? laplacian.Mesh.GetCell(cell) : [])
                {
                    Include(laplacian.NodeOf(vertex), node);
                }
            }

            starts[node + 1] = found.Count;
        }

        return new Graph(laplacian.Size, starts, [.. found]);

        // The edge opposite two right angles has no stiffness, so a grid's rings are thinner than its cells suggest.
        void IncludeLinked(int from, int centre)
        {
            for (int p = laplacian.Starts[from]; p < laplacian.Starts[from + 1]; p++)
            {
                Include(laplacian.Stiffness[p] != 0 ? laplacian.Neighbours[p] : centre, centre);
            }
        }

        void Include(int other, int centre)
        {
            if (seenFrom[other] != centre)
            {
                seenFrom[other] = centre;
                found.Add(other);
            }
        }
    }

    /// <summary>Column by column: C Aⁱ⁺¹ = S C⁻¹ (C Aⁱ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPowers(Graph graph)
    {
        double[] column = new double[graph.Size], next = new double[graph.Size];
        for (int node = 0; node < graph.Size; node++)
        {
            int first = Tree.EntryStarts[Tree.Position[node]], end = Tree.EntryStarts[Tree.Position[node] + 1];
            column[node] = powers[0][first] = laplacian.Masses[node];
            for (int power = 1; power < powers.Length; power++)
            {
                Spread(node, column, next);
                foreach (int other in graph.Around(node))
                {
                    Spread(other, column, next);
                }

                (column, next) = (next, column);
                for (int entry = first; entry < end; entry++)
                {
                    powers[power][entry] = column[Tree.Order[Tree.EntryRows[entry]]];
                }
            }

            column[node] = 0;
            foreach (int other in graph.Around(node))
            {
                column[other] = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(int node, double[] source, double[] target)
    {
        double value = source[node] / laplacian.Masses[node];
        source[node] = 0;
        for (int p = laplacian.Starts[node]; value != 0 && p < laplacian.Starts[node + 1]; p++)
        {
            target[laplacian.Neighbours[p]] += laplacian.Stiffness[p] * value;
        }
    }
}
