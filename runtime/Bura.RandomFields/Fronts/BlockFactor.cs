using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.RandomFields.Dense;
using Bura.Threading;

namespace Bura.RandomFields.Fronts;

/// <summary>
/// The factor L of a <see cref="BlockMatrix"/> = L J Lᵀ, where J holds the components' signs. It can be factored again
/// and again in the same memory, and has the same bits on any number of threads.
/// </summary>
internal sealed unsafe class BlockFactor : IDisposable
{
    private const double BytesInGibibyte = 1 << 30;

    private readonly RowLoop loop;
    private readonly CancellationToken cancellation;
    private readonly FrontPlan plan;
    private readonly Scratch panels = new();
    private readonly Scratch sharedSquares = new();
    private readonly Scratch signs = new();
    private readonly FrontWorker[] branchWorkers;
    private readonly FrontWorker trunkWorker;
    private readonly double[] logDeterminants;
    private volatile bool hasFailed;

    public BlockFactor(FrontTree tree, FrontPlan plan, RowLoop loop, CancellationToken cancellation)
    {
        Tree = tree;
        this.plan = plan;
        this.loop = loop;
        this.cancellation = cancellation;
        branchWorkers = [.. Enumerable.Range(0, loop.Threads).Select(_ => new FrontWorker(null))];
        trunkWorker = new FrontWorker(loop);
        logDeterminants = new double[tree.Fronts.Length];
    }

    public FrontTree Tree { get; }

    /// <summary>The unknowns at each vertex.</summary>
    public int BlockSize { get; private set; }

    /// <summary>The logarithm of the determinant's magnitude.</summary>
    public double LogDeterminant => logDeterminants.Sum();

    /// <summary>The diagonal of J, from any front's first unknown on.</summary>
    public double* Signs => signs.Start;

    private long BlockArea => BlockSize * BlockSize;

    /// <returns>False if rounding has cost a pivot its sign.</returns>
    public bool Factor(BlockMatrix matrix)
    {
        BlockSize = matrix.Components.Length;
        RequireMemory();
        panels.Reserve(plan.PanelStarts[^1] * BlockArea);
        int widest = Tree.Fronts.Max(front => front.Width) * BlockSize;
        signs.Reserve(widest);
        for (int i = 0; i < widest; i++)
        {
            Signs[i] = matrix.Components[i % BlockSize].Sign;
        }

        hasFailed = false;
        Visit(isUpward: true, (index, worker) =>
        {
            if (!hasFailed && !Eliminate(matrix, index, worker))
            {
                hasFailed = true;
            }
        });
        return !hasFailed;
    }

    /// <summary>Visits every front, either after its children or before them.</summary>
    public void Visit(bool isUpward, Action<int, FrontWorker> visit)
    {
        sharedSquares.Reserve(plan.SharedSize * BlockArea);
        Array.ForEach(branchWorkers, worker => worker.Squares.Reserve(plan.BranchSize * BlockArea));
        VisitTrunk(isUpward ? [] : Enumerable.Reverse(plan.Trunk));
        loop.ForParts(plan.Branches.Length, (branch, thread) =>
        {
            var (first, root) = plan.Branches[branch];
            for (int i = 0; i <= root - first; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                visit(isUpward ? first + i : root - i, branchWorkers[thread]);
            }
        });
        VisitTrunk(isUpward ? plan.Trunk : []);
        GC.KeepAlive(this);

        void VisitTrunk(IEnumerable<int> fronts)
        {
            foreach (int index in fronts)
            {
                cancellation.ThrowIfCancellationRequested();
                visit(index, trunkWorker);
            }
        }
    }

    /// <summary>A front's columns of L.</summary>
    public Block PanelOf(int index) =>
        Block.ByColumns(panels.Start + (plan.PanelStarts[index] * BlockArea), Tree.Fronts[index].Height * BlockSize);

    /// <summary>The square of a front's border, which lasts between the visits to it and to its parent.</summary>
    public Block SquareOf(int index, FrontWorker worker)
    {
        Scratch squares = plan.IsShared[index] ? sharedSquares : worker.Squares;
        double* start = squares.Start + (plan.SquareStarts[index] * BlockArea);
        return Block.ByColumns(start, Tree.Fronts[index].Border * BlockSize);
    }

    /// <summary>Frees all but the factor itself. Work space returns when it is needed.</summary>
    public void Trim()
    {
        sharedSquares.Dispose();
        trunkWorker.Dispose();
        Array.ForEach(branchWorkers, worker => worker.Dispose());
    }

    public void Dispose()
    {
        Trim();
        panels.Dispose();
        signs.Dispose();
    }

    private void RequireMemory()
    {
        long blocks = plan.PanelStarts[^1] + plan.SharedSize + (plan.BranchSize * branchWorkers.Length);
        double need = blocks * BlockArea * sizeof(double) / BytesInGibibyte;
        double limit = MemoryBudget.Default() / BytesInGibibyte;
        if (need > limit)
        {
            FormattableString cause = $"The factor needs {need:0.##} GiB, but only {limit:0.##} GiB can be spared.";
            throw new InsufficientMemoryException(
                $"{FormattableString.Invariant(cause)} Use a coarser mesh, a looser tolerance or a lower smoothness.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Eliminate(BlockMatrix matrix, int index, FrontWorker worker)
    {
        Front front = Tree.Fronts[index];
        int size = BlockSize, width = front.Width * size, border = front.Border * size;
        Block panel = PanelOf(index), square = SquareOf(index, worker);
        for (int j = 0; j < width; j++)
        {
            panel.Down(0, j, width + border).Clear();
        }

        for (int j = 0; j < border; j++)
        {
            square.Down(j, j, border - j).Clear();
        }

        for (int column = front.First; column < front.End; column++)
        {
            for (int entry = Tree.EntryStarts[column]; entry < Tree.EntryStarts[column + 1]; entry++)
            {
                matrix.Write(entry, panel.From(Tree.EntryPlaces[entry] * size, (column - front.First) * size));
            }
        }

        for (int child = Tree.LastChildren[index]; child != FrontTree.None; child = Tree.EarlierSiblings[child])
        {
            AddChild(SquareOf(child, worker), worker.StretchesOf(Tree, child, size), panel, square, width);
        }

        if (!worker.Algebra.Factor(panel, width + border, width, Signs))
        {
            return false;
        }

        Block below = panel.From(width, 0);
        var update = new Product(square, below, below, border, border, width) { Signs = Signs, IsLower = true };
        worker.Algebra.Subtract(update);
        double sum = 0;
        for (int j = 0; j < width; j++)
        {
            sum += Math.Log(*panel.At(j, j));
        }

        logDeterminants[index] = 2 * sum;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddChild(
        Block child, ReadOnlySpan<FrontWorker.Stretch> stretches, Block panel, Block square, int width)
    {
        for (int across = 0; across < stretches.Length; across++)
        {
            var (inChild, inParent, length) = stretches[across];
            for (int j = 0; j < length; j++)
            {
                int column = inParent + j;
                double* source = child.At(0, inChild + j);
                double* target = column < width ? panel.At(0, column) : square.At(-width, column - width);
                ColumnKernel.AddMultiple(1, source + inChild + j, target + column, length - j);
                foreach (var down in stretches[(across + 1)..])
                {
                    ColumnKernel.AddMultiple(1, source + down.InChild, target + down.InParent, down.Length);
                }
            }
        }
    }
}
