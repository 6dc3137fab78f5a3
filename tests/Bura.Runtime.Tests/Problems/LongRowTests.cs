namespace Bura.Runtime.Tests.Problems;

/// <summary>Rounding grows with the length of a row, and no proof may overlook that.</summary>
public class LongRowTests
{
    [ExhaustiveTheory]
    [InlineData(1, 1024, 7.4)]
    [InlineData(7, 8192, 1)]
    [InlineData(3, 5000, 0.3)]
    public void ASingularBipartiteGraphIsRefusedEvenBesideADefiniteBlock(int hubs, int leaves, double weight)
    {
        foreach (var method in Enum.GetValues<SolverMethod>())
        {
            // The block hides the null vector from the constants, and the signs hide it from Barta's inequality.
            foreach (var (block, sign) in new[] { (false, -1), (true, -1), (true, 1) })
            {
                var problem = Bipartite(hubs, leaves, sign * weight, leaves * weight, block);
                Assert.Equal(
                    InputFault.Singular, Assert.Throws<InvalidInputException>(() => problem.Operator(method)).Cause);
            }
        }
    }

    [Fact]
    public void ANearlySingularStarGetsATrueBound()
    {
        var a = Bipartite(1, 4096, -1.9, 7782.400000000228).Operator();
        using var solver = a.Fractional(AnyAlpha.Families, 0.25);
        var (u, report) = solver.Run(Measure.Ones(a.Size));
        Assert.True(a.Spectrum.IsProved);
        Assert.InRange(a.Spectrum.Low, 1e-14, 2.787e-14);
        Assert.InRange(report.ErrorBound, Math.Abs((u[0] / 2447.5355703429595) - 1), 1e-8);
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-9)]
    [InlineData(1e-11)]
    [InlineData(1e-12)]
    [InlineData(3e-14)]
    public void AFactorisationNeverProvesMoreThanIsTrue(double leak)
    {
        // With positive entries only a factorisation can prove anything. The least eigenvalue is below 1.9·leak/2.
        var problem = Bipartite(1, 4096, 1.9, 4096 * 1.9 * (1 + leak));
        try
        {
            Assert.InRange(problem.Operator().Spectrum.Low, 0, 0.951 * leak);
        }
        catch (InvalidInputException refusal) when (leak < 1e-10)
        {
            Assert.Equal(InputFault.Singular, refusal.Cause);
        }
    }

    // The mass is the degree.
    private static Problem Bipartite(int hubs, int leaves, double entry, double hubDiagonal, bool withBlock = false)
    {
        int size = hubs + leaves + (withBlock ? 1 : 0);
        var builder = new SymmetricMatrixBuilder(size);
        for (int row = 0; row < size; row++)
        {
            builder.Add(row, row, row < hubs ? hubDiagonal : hubs * Math.Abs(entry));
            for (int hub = 0; hub < hubs && row >= hubs && row < hubs + leaves; hub++)
            {
                builder.Add(row, hub, entry);
            }
        }

        return new(
            builder.Build(),
            SymmetricMatrix.FromDiagonal([
                .. Enumerable.Range(0, size).Select(row => row < hubs ? leaves : (double)hubs),
            ]));
    }
}
