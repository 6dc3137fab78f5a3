namespace Bura.RandomFields.Fronts;

/// <summary>
/// Who works on each front, and where its numbers lie. Branches go to one thread each, and all threads share the trunk
/// above them. Sizes count blocks, of one pair of vertices each.
/// </summary>
/// <remarks>
/// A front hands the square of its border to its parent. Fronts at even and odd depths keep those on two stacks, so
/// that a square is built in its final place while the children's are still being read.
/// </remarks>
internal sealed class FrontPlan
{
    // With so many branches for each thread, the threads end at about the same time.
    private const int BranchesPerThread = 4;

    private readonly FrontTree tree;
    private readonly int[] parities;

    public FrontPlan(FrontTree tree, int threads)
    {
        this.tree = tree;
        int count = tree.Fronts.Length;
        (PanelStarts, SquareStarts, IsShared) = (new long[count + 1], new long[count], new bool[count]);
        var work = new double[count];
        int[] firsts = [.. Enumerable.Range(0, count)];
        for (int index = 0; index < count; index++)
        {
            Front front = tree.Fronts[index];
            PanelStarts[index + 1] = PanelStarts[index] + ((long)front.Width * front.Height);
            work[index] += front.Work;
            if (tree.Parents[index] is var parent and not FrontTree.None)
            {
                work[parent] += work[index];
                firsts[parent] = Math.Min(firsts[parent], firsts[index]);
            }
        }

        double most = threads == 1 ? double.MaxValue : tree.Fronts.Sum(f => f.Work) / (BranchesPerThread * threads);
        parities = new int[count];
        for (int index = count - 1; index >= 0; index--)
        {
            int parent = tree.Parents[index];
            IsShared[index] = parent == FrontTree.None || work[parent] > most;
            parities[index] = parent == FrontTree.None ? 0 : 1 - parities[parent];
        }

        Trunk = [.. Enumerable.Range(0, count).Where(index => work[index] > most)];
        var roots = Enumerable.Range(0, count).Where(index => IsShared[index] && work[index] <= most);
        Branches = [.. roots.OrderByDescending(root => work[root]).Select(root => (firsts[root], root))];
        SharedSize = Stack(Trunk);
        foreach (var (first, root) in Branches)
        {
            SquareStarts[root] = SharedSize;
            SharedSize += SquareOf(root);
            BranchSize = Math.Max(BranchSize, Stack([.. Enumerable.Range(first, root - first)]));
        }
    }

    /// <summary>Ranges of fronts, the largest first.</summary>
    public (int First, int Root)[] Branches { get; }

    public int[] Trunk { get; }

    /// <summary>Where each front's columns of the factor begin, and then their total.</summary>
    public long[] PanelStarts { get; }

    public long[] SquareStarts { get; }

    /// <summary>Whether a front's square lies in the shared memory, and not in that of its branch's thread.</summary>
    public bool[] IsShared { get; }

    public long SharedSize { get; }

    public long BranchSize { get; }

    private long SquareOf(int index) => (long)tree.Fronts[index].Border * tree.Fronts[index].Border;

    /// <summary>Places the squares of some fronts, and returns the room that they need.</summary>
    private long Stack(int[] fronts)
    {
        Span<long> tops = [0, 0];
        long room = 0;
        var waiting = new Stack<int>();
        foreach (int index in fronts)
        {
            SquareStarts[index] = tops[parities[index]];
            tops[parities[index]] += SquareOf(index);
            room = Math.Max(room, tops[0] + tops[1]);
            while (waiting.TryPeek(out int child) && tree.Parents[child] == index)
            {
                tops[parities[child]] -= SquareOf(waiting.Pop());
            }

            waiting.Push(index);
        }

        // The odd stack grows down from the far end.
        foreach (int index in fronts.Where(index => parities[index] == 1))
        {
            SquareStarts[index] = room - SquareStarts[index] - SquareOf(index);
        }

        return room;
    }
}
