using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// Cuts a banded matrix into blocks that touch only their two neighbours. A sweep takes the even blocks and then the
/// odd ones, so it can share each half between threads, and its result does not depend on their number.
/// </summary>
internal static class SweepBlocks
{
    // Cuts fall between tiles, whose reach is measured in parallel.
    private const int TileLength = 64;

    // Less work than this is not worth handing to another thread.
    private const int LeastEntries = 16_384;

    // A block does some of its neighbours' work again, so it should be several times as long as its halo.
    private const int HalosInBlock = 8;

    // But threads need several blocks each, or one waits for the other.
    private const int WantedBlocks = 32;

    public static SweepBlock[] Of(Graph graph, RowLoop loop)
    {
        var tiles = new SweepBlock[new RowBlocks(graph.Size, TileLength).Count];
        loop.For(graph.Size, (start, end) => MeasureTiles(graph, tiles, start, end));
        int[] lastReaching = LastTilesReaching(tiles);
        var blocks = new List<SweepBlock>();
        for (int tile = 0; tile < tiles.Length;)
        {
            var block = tiles[tile];
            int leastEnd = LeastEnd(graph, block, blocks.Count == 0 ? 0 : blocks[^1].HaloEnd);
            int lastTile = tile == 0 ? 0 : lastReaching[tile - 1];
            for (tile++; tile < tiles.Length && (block.End < leastEnd || tile <= lastTile); tile++)
            {
                block = new SweepBlock(
                    block.Start,
                    tiles[tile].End,
                    Math.Min(block.HaloStart, tiles[tile].HaloStart),
                    Math.Max(block.HaloEnd, tiles[tile].HaloEnd));
            }

            blocks.Add(block);
        }

        return [.. blocks];
    }

    private static int LeastEnd(Graph graph, SweepBlock firstTile, int earlierHaloEnd)
    {
        long forWork = (long)LeastEntries * graph.Size / ((long)graph.EdgeEnds + graph.Size);
        long forHalo = Math.Min((long)HalosInBlock * (firstTile.HaloEnd - firstTile.End), graph.Size / WantedBlocks);
        return (int)Math.Clamp(firstTile.Start + Math.Max(forWork, forHalo), earlierHaloEnd, graph.Size);
    }

    /// <summary>For each tile, the last tile that refers to it or to an earlier one.</summary>
    private static int[] LastTilesReaching(SweepBlock[] tiles)
    {
        var last = new int[tiles.Length];
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            last[tiles[tile].HaloStart / TileLength] = tile;
        }

        for (int tile = 1; tile < tiles.Length; tile++)
        {
            last[tile] = Math.Max(last[tile], last[tile - 1]);
        }

        return last;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MeasureTiles(Graph graph, SweepBlock[] tiles, int start, int end)
    {
        for (int first = start; first < end; first += TileLength)
        {
            int after = Math.Min(end, first + TileLength);
            var (lowest, highest) = (first, after - 1);
            foreach (int column in graph.Neighbours.AsSpan(graph.Starts[first]..graph.Starts[after]))
            {
                lowest = Math.Min(lowest, column);
                highest = Math.Max(highest, column);
            }

            tiles[first / TileLength] = new SweepBlock(first, after, lowest, highest + 1);
        }
    }
}
