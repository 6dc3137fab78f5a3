using System.Diagnostics;
using System.Runtime.CompilerServices;
using Bura.Ordering;
using Bura.Sparse;

namespace Bura.RandomFields.Fronts;

/// <summary>
/// The analysis of a graph for the multifrontal method (Duff and Reid, 1983). It counts in vertices, so it serves any
/// number of unknowns at each. Fronts come after their children. Immutable.
/// </summary>
internal sealed class FrontTree
{
    public const int None = -1;

    // Passing on an entry of a border costs about as much as so many multiply-adds, and any front at least so many.
    private const double WorkOfPassing = 2, WorkOfFront = 60;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FrontTree(Graph graph, CancellationToken cancellation)
    {
        Order = FactorPattern.Analyse(graph, _ => cancellation.ThrowIfCancellationRequested()).Order;
        Position = EliminationTree.Invert(Order);
        var supernodes = new SupernodeFinder(graph, Order);
        Borders = supernodes.Rows;
        Fronts = Amalgamate(supernodes);

        EntryStarts = new int[graph.Size + 1];
        EntryRows = new int[graph.Size + (graph.EdgeEnds / 2)];
        for (int column = 0, entry = 0; column < graph.Size; column++)
        {
            EntryRows[entry++] = column;
            foreach (int vertex in graph.Around(Order[column]))
            {
                if (Position[vertex] > column)
                {
                    EntryRows[entry++] = Position[vertex];
                }
            }

            EntryRows.AsSpan(EntryStarts[column]..entry).Sort();
            EntryStarts[column + 1] = entry;
        }

        (Parents, LastChildren, EarlierSiblings) = (Unset(), Unset(), Unset());
        (EntryPlaces, BorderPlaces) = (new int[EntryRows.Length], new int[Borders.Length]);
        Link();
        FindPlaces();
    }

    /// <summary>The vertex at each position.</summary>
    public int[] Order { get; }

    /// <summary>The position of each vertex.</summary>
    public int[] Position { get; }

    public Front[] Fronts { get; }

    public int[] Parents { get; }

    public int[] LastChildren { get; }

    public int[] EarlierSiblings { get; }

    /// <summary>The positions in each border, ascending.</summary>
    public int[] Borders { get; }

    /// <summary>For each of those, its row in the parent's front.</summary>
    public int[] BorderPlaces { get; }

    /// <summary>The entries of the graph's lower triangle, by columns, with the diagonal first.</summary>
    public int[] EntryStarts { get; }

    public int[] EntryRows { get; }

    /// <summary>For each entry, its row in its column's front.</summary>
    public int[] EntryPlaces { get; }

    public int Size => Order.Length;

    public int EntryCount => EntryRows.Length;

    /// <summary>The entry of two vertices that are equal or adjacent.</summary>
    public int EntryOf(int vertex, int other)
    {
        int column = Math.Min(Position[vertex], Position[other]), row = Math.Max(Position[vertex], Position[other]);
        int start = EntryStarts[column];
        int offset = EntryRows.AsSpan(start..EntryStarts[column + 1]).IndexOf(row);
        return offset >= 0 ? start + offset : throw new UnreachableException("The vertices are not adjacent.");
    }

    /// <summary>Lets a front take in the child just before it, while the zeros cost less than the passing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Front[] Amalgamate(SupernodeFinder supernodes)
    {
        var fronts = new List<Front>();
        foreach (Supernode node in supernodes.Found)
        {
            var front = new Front(node.First, node.Width, node.RowStart + node.Width, node.RowCount - node.Width);
            while (fronts is [.., { Border: > 0 } child] && supernodes.Rows[child.BorderStart] < front.End)
            {
                Front both = front with { First = child.First, Width = child.Width + front.Width };
                if (both.Work - child.Work - front.Work > (WorkOfPassing * child.Border * child.Border) + WorkOfFront)
                {
                    break;
                }

                fronts.RemoveAt(fronts.Count - 1);
                front = both;
            }

            fronts.Add(front);
        }

        return [.. fronts];
    }

    private int[] Unset() => [.. Enumerable.Repeat(None, Fronts.Length)];

    private void Link()
    {
        var frontOf = new int[Size];
        for (int index = 0; index < Fronts.Length; index++)
        {
            frontOf.AsSpan(Fronts[index].First, Fronts[index].Width).Fill(index);
        }

        for (int index = 0; index < Fronts.Length; index++)
        {
            if (Fronts[index].Border > 0)
            {
                int parent = Parents[index] = frontOf[Borders[Fronts[index].BorderStart]];
                (EarlierSiblings[index], LastChildren[parent]) = (LastChildren[parent], index);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPlaces()
    {
        var place = new int[Size];
        for (int index = 0; index < Fronts.Length; index++)
        {
            Front front = Fronts[index];
            for (int row = 0; row < front.Height; row++)
            {
                place[row < front.Width ? front.First + row : Borders[front.BorderStart + row - front.Width]] = row;
            }

            for (int entry = EntryStarts[front.First]; entry < EntryStarts[front.End]; entry++)
            {
                EntryPlaces[entry] = place[EntryRows[entry]];
            }

            for (int child = LastChildren[index]; child != None; child = EarlierSiblings[child])
            {
                for (int p = Fronts[child].BorderStart, end = p + Fronts[child].Border; p < end; p++)
                {
                    BorderPlaces[p] = place[Borders[p]];
                }
            }
        }
    }
}
