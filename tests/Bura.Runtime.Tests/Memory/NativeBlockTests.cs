using System.Runtime.CompilerServices;
using Bura.Memory;

namespace Bura.Runtime.Tests.Memory;

public class NativeBlockTests
{
    // Large enough to be kept as a spare, and a size that no other test asks for.
    private const int Count = (HugePages.Size / sizeof(int)) + 12345;

    [Fact]
    public void AFunctionThatTheProcessLacksIsNoError()
    {
        Assert.Equal(0, HugePages.FindLoadedFunction("bura_no_such_function"));
        Assert.True(!OperatingSystem.IsLinux() || HugePages.FindLoadedFunction("madvise") != 0);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(Count)]
    public void AReleasedBlockCannotBeUsed(int count)
    {
        var block = NativeBlock.Take<int>(count);
        block.Release();
        Assert.Throws<ObjectDisposedException>(() => { block.AsSpan<int>(1); });
    }

    [Fact]
    public void ASecondReleaseDoesNotLendTheMemoryTwice()
    {
        var first = NativeBlock.Take<int>(Count);
        first.Release();
        var second = Filled(2);
        first.Release();
        var third = Filled(3);

        AssertHolds(2, second);
        AssertHolds(3, third);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void MemoryThatAFinalizerReleasedIsSafeToTakeAgain(bool takenAtOnce)
    {
        for (int round = 0; round < 4; round++)
        {
            NativeBlock next = null;
            Abandon(() => Filled(1), ownerFirst: round % 2 == 0, block =>
            {
                block.Release();
                next = takenAtOnce ? Filled(2) : null;
            });
            Collect();
            next ??= Filled(2);
            Collect();
            AssertHolds(2, next);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ABlockThatAFinalizerRevivesKeepsItsValues(bool ownerFirst)
    {
        NativeBlock revived = null;
        Abandon(() => Filled(7), ownerFirst, block => revived = block);
        Collect();
        Collect();
        AssertHolds(7, revived);
    }

    [Fact]
    public void ASolverMayBeDisposedByItsOwnersFinalizer()
    {
        const int Size = 50_000;
        var matrix = SymmetricMatrix.FromDiagonal([.. Enumerable.Repeat(4.0, Size)]);
        var a = new EllipticOperator(matrix, options: new() { Method = SolverMethod.Direct, Spectrum = new(1e-3, 10) });
        for (int round = 0; round < 4; round++)
        {
            Abandon(() => a.Fractional(AnyAlpha.Families, 0.5), ownerFirst: round % 2 == 0, dead => dead.Dispose());
            Collect();
            using var solver = a.Fractional(AnyAlpha.Families, 0.5);
            var u = new double[Size];
            double bound = solver.Solve(Measure.Ones(Size), u).ErrorBound;
            Measure.AtMost(u.Max(value => Math.Abs((2 * value) - 1)), bound, "error");
        }
    }

    private static NativeBlock Filled(int value)
    {
        var block = NativeBlock.Take<int>(Count);
        block.AsSpan<int>(Count).Fill(value);
        GC.KeepAlive(block);
        return block;
    }

    private static void AssertHolds(int value, NativeBlock block)
    {
        Assert.Equal(-1, block.AsSpan<int>(Count).IndexOfAnyExcept(value));
        GC.KeepAlive(block);
    }

    private static void Collect()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }

    // The order in which objects are made sways the order of their finalizers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Abandon<T>(Func<T> make, bool ownerFirst, Action<T> finalize)
    {
        var early = ownerFirst ? new Owner<T>(finalize) : null;
        T owned = make();
        (early ?? new Owner<T>(finalize)).Owned = owned;
    }

    private sealed class Owner<T>(Action<T> finalize)
    {
        ~Owner() => finalize(Owned);

        public T Owned { get; set; }
    }
}
