using Bura.Vectorization;

namespace Bura.Runtime.Tests.Vectorization;

public class VectorsTests
{
    [Fact]
    public void ScalingKeepsAnInfinityInWholeVectorsAndInTheRest()
    {
        double[] x = [double.PositiveInfinity, .. Enumerable.Repeat(3.0, 15), double.NegativeInfinity];
        Vectors.Scale(-2, x, x);
        Assert.Equal([double.NegativeInfinity, .. Enumerable.Repeat(-6.0, 15), double.PositiveInfinity], x);
    }
}
