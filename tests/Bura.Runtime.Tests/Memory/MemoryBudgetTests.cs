using Bura.Memory;

namespace Bura.Runtime.Tests.Memory;

public class MemoryBudgetTests
{
    [Theory]
    [InlineData(1000, 900, 750)] // a machine
    [InlineData(750, 900, 750)] // a container, whose heap is limited to three quarters already
    [InlineData(200, 900, 200)] // a heap limit of the user's
    public void TheDefaultLimitIsThreeQuartersOnce(long available, long scarceFrom, long expected) =>
        Assert.InRange(MemoryBudget.Default(available, scarceFrom), expected - 1, expected);

    [Fact]
    public void NoBackgroundCollectionCanDisturbTheCountsOfAllocatedBytes() =>
        Assert.Equal(System.Runtime.GCLatencyMode.Batch, System.Runtime.GCSettings.LatencyMode);

    [Fact]
    public void ALackOfMemoryBecomesTheDocumentedException() => Assert.Contains(
        "Give it more memory",
        Assert.Throws<InsufficientMemoryException>(() => MemoryBudget.Guard(() => new double[int.MaxValue])).Message);
}
