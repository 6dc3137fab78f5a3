namespace Bura.Solve.Tests;

/// <summary>bura-solve on public matrices from the SuiteSparse and Oberwolfach collections.</summary>
public sealed class RealMatrixTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ExternalDataTheory]
    [InlineData("bcsstk01", null)]
    [InlineData("494_bus", null)]
    [InlineData("gr_30_30", null)]
    [InlineData("bcsstk08", "bcsstm08")]
    [InlineData("bcsstk11", "bcsstm12")]
    [InlineData("bcsstk19", "bcsstm19")]
    [InlineData("bcsstk19", null)]
    public void SmallOnesAgreeWithTheDenseEigensolver(string stiffness, string? mass)
    {
        var dense = new DenseSpectrum(Read(stiffness)!, Read(mass));
        double[] f = Measure.Ones(dense.Eigenvalues.Length);
        void Check(double alpha, double reaction, double tolerance, string options)
        {
            var (report, u) = Programs.Solution(folder, [.. Files(stiffness, mass), .. options.Split(' ')]);
            Assert.InRange(report.ErrorBound(), dense.RelativeError(dense.Solve(alpha, reaction, f), u), tolerance);
            Assert.InRange(dense.Eigenvalues.Min() / report.GetProperty("spectrum")[0].GetDouble(), 1, 1.4);
            Assert.InRange(report.GetProperty("spectrum")[1].GetDouble() / dense.Eigenvalues.Max(), 0.9999, 2);
        }

        Check(0.5, 0, 0.1, "--approximation q000d8a50k6");
        Check(0.25, 0, 0.1, "--approximation q000d0a25k7");
        Check(0.37, 0, 1e-5, "--alpha 0.37 --tolerance 1e-5");
        Check(0.8, 3, 1e-5, "--alpha 0.8 --reaction 3 --tolerance 1e-5");
        Check(1.5, 0, 1e-4, "--alpha 1.5 --tolerance 1e-4");
    }

    // Doubles cannot give a dense solution this accurate, nor memory one this large. But two square roots make an
    // inverse, which takes other shifts and no approximation.
    [ExternalDataTheory]
    [InlineData("bcsstk19", null, 1.2e3)]
    [InlineData("bcsstk16", null, 1.0)]
    [InlineData("rail_5177_K", "rail_5177_M", 1.8e-5)]
    [InlineData("rail_79841_K", "rail_79841_M", 1.8e-5)]
    public void TwoSquareRootsMakeAnInverse(string stiffness, string? mass, double leastEigenvalue)
    {
        string[] files = Files(stiffness, mass);
        var a = new EllipticOperator(Read(stiffness)!, Read(mass));
        double Error(double[] exact, double[] u) => a.Norm([.. exact.Zip(u, (x, y) => x - y)]) / a.Norm(exact);
        var (report, root) = Programs.Solution(folder, [.. files, "--alpha", "0.5", "--tolerance", "1e-11"]);
        File.Copy(folder.PathTo("u.mtx"), folder.PathTo("root.mtx"));
        var (_, twice) = Programs.Solution(
            folder, [.. files, "--alpha", "0.5", "--tolerance", "1e-11", "--rhs", "root.mtx"]);
        var (_, inverse) = Programs.Solution(folder, [.. files, "--alpha", "1", "--tolerance", "1e-12"]);
        var (coarseReport, coarse) = Programs.Solution(folder, [.. files, "--approximation", "q000d8a50k6"]);

        Measure.AtMost(report.ErrorBound(), 1e-11, "bound");
        Measure.AtMost(Error(inverse, twice), 2.1e-11, "difference");
        Measure.AtMost(Error(root, coarse), coarseReport.ErrorBound(), "error of the catalogue's entry");
        Assert.InRange(report.GetProperty("spectrum")[0].GetDouble() / leastEigenvalue, 0.7, 1.2);
    }

    [ExternalDataFact]
    public void ThePureNeumannRailNeedsTheOptionAndThenAgrees()
    {
        const string K = "unusual/rail_neumann_1357_K", M = "unusual/rail_neumann_1357_M";
        Assert.Contains("--null-space constant", Programs.Solve(folder, [.. Files(K, M), "--alpha", "0.5"]).Errors);

        var dense = new DenseSpectrum(Read(K)!, Read(M), shift: 100);
        double[] f = Measure.Noise(1357, 1);
        MatrixMarket.Write(folder.PathTo("f.mtx"), f);
        foreach (var (reaction, method) in new[] { (0, "direct"), (2, "direct"), (0, "cg") })
        {
            var (report, u) = Programs.Solution(
                folder,
                [
                    .. Files(K, M),
                    .. $"--alpha 0.5 --null-space constant --rhs f.mtx --reaction {reaction} --method {method}".Split(
                        ' '),
                ]);
            Assert.InRange(report.ErrorBound(), dense.RelativeError(dense.Solve(0.5, reaction, f), u), 1e-8);
        }
    }

    [ExternalDataTheory]
    [InlineData("none")]
    [InlineData("constant")]
    public void AMatrixThatIsSingularInAnotherWayIsRefused(string nullSpace)
    {
        var run = Programs.Solve(
            folder, [.. Files("unusual/bcsstm13", null), "--alpha", "0.5", "--null-space", nullSpace]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("singular", run.Errors);
    }

    private static string PathOf(string name) => Repository.ExternalPathTo($"matrices/{name}.mtx");

    private static SymmetricMatrix? Read(string? name) => name is null ? null : MatrixMarket.ReadMatrix(PathOf(name));

    private static string[] Files(string stiffness, string? mass) =>
        mass is null ? [PathOf(stiffness)] : [PathOf(stiffness), "--mass", PathOf(mass)];
}
