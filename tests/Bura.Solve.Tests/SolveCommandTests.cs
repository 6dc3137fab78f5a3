using System.Globalization;

namespace Bura.Solve.Tests;

public sealed class SolveCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly SymmetricMatrix stiffness = Ring(2.5, -1), mass = Ring(4, 1);
    private readonly double[] f = Measure.Noise(20, 1);

    public SolveCommandTests()
    {
        MatrixMarket.Write(folder.PathTo("s.mtx"), stiffness);
        MatrixMarket.Write(folder.PathTo("m.mtx"), mass);
        MatrixMarket.Write(folder.PathTo("singular.mtx"), Ring(2, -1));
        folder.Write(
            "f.csv",
            "f\r\n" + string.Concat(f.Select(value => value.ToString("R", CultureInfo.InvariantCulture) + "\r\n")));
        folder.Write("short.csv", "1\n2\n");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--alpha 1/3 --reaction 2e1 --tolerance 1e-10", 1.0 / 3, 20, 1e-10, "direct")]
    [InlineData("--alpha -0.5 --method cg --threads 2", -0.5, 0, 1e-8, "cg")]
    [InlineData(
        "--approximation Q000.D8.A50.K6 --spectrum 0.01 10 --repeat 2 --memory-limit 1G", 0.5, 0, 1e-2, "direct")]
    public void TheSolutionIsWithinTheReportedBound(
        string options, double alpha, double reaction, double tolerance, string method)
    {
        var (report, u) = Programs.Solution(
            folder, ["s.mtx", "--mass", "m.mtx", "--rhs", "f.csv", .. options.Split(' ')]);
        var dense = new DenseSpectrum(stiffness, mass);

        Assert.InRange(report.ErrorBound(), dense.RelativeError(dense.Solve(alpha, reaction, f), u), tolerance);
        Assert.Equal(20, report.GetProperty("size").GetInt32());
        Assert.True(report.GetProperty("degree").GetInt32() > 0);
        Assert.Equal(method, report.GetProperty("method").GetString());
        Assert.All(
            dense.Eigenvalues,
            value =>
                Assert.InRange(
                    value,
                    report.GetProperty("spectrum")[0].GetDouble(),
                    report.GetProperty("spectrum")[1].GetDouble()));
        Assert.True(report.GetProperty("spectrumProved").GetBoolean());
        Assert.Equal(0, report.GetProperty("warnings").GetArrayLength());
        Assert.Equal(
            ["read", "analyse", "spectrum", "factor", "apply", "estimate", "refine"],
            report.GetProperty("seconds").EnumerateObject().Select(member => member.Name));
    }

    // While a file of this length is read, a spare thread rehearses a solve.
    [Fact]
    public void ALongFileGivesTheSameBitsOnOneThreadAndOnTwo()
    {
        string[] lines = File.ReadAllLines(folder.PathTo("s.mtx"));
        File.WriteAllLines(
            folder.PathTo("long.mtx"), [lines[0], .. Enumerable.Repeat(new string('%', 99), 100_000), .. lines[1..]]);
        double[] With(string threads) =>
            Programs.Solution(folder, "long.mtx", "--alpha", "0.5", "--method", "multigrid", "--threads", threads).U;

        double[] alone = With("1");
        Assert.Equal(alone, With("2"));
        Assert.All(alone, value => Assert.Equal(Math.Sqrt(2), value, 2e-8));
    }

    [Fact]
    public void StepsMatchImplicitEulerWithTheExactPower()
    {
        var (report, u) = Programs.Solution(
            folder,
            "singular.mtx --null-space constant --alpha 0.7 --reaction 0.5 --steps 25 --time 5 --initial f.csv".Split(
                ' '));
        var dense = new DenseSpectrum(Ring(2, -1), shift: 1);
        double[] exact = f;
        for (int step = 0; step < 25; step++)
        {
            exact = dense.Solve(0.7, 0.5 + 5, [.. exact.Select(value => (5 * value) + 1)]);
        }

        Assert.InRange(report.ErrorBound(), dense.RelativeError(exact, u), 1e-8);
    }

    [Fact]
    public void TheSolutionCanGoToStandardOutputInAnyCulture()
    {
        var run = Programs
            .Solve(folder, ["s.mtx", "--alpha", "1", "--output", "-"], new() { ["LC_ALL"] = "de_DE.UTF-8" })
            .EnsureSuccess();
        Assert.All(VectorFile.Read(folder.Write("u.mtx", run.Output)), value => Assert.Equal(2, value, 1e-14));
        Assert.Contains("error bound", run.Errors);
    }

    [Theory]
    [InlineData("s.mtx", "exactly one of --alpha and --approximation")]
    [InlineData("s.mtx --alpha 0,5", "decimal comma")]
    [InlineData("s.mtx --alpha 0.5 --tolerance 1e-17", "double precision")]
    [InlineData("s.mtx --alpha 0.5 --frobnicate", "--frobnicate")]
    [InlineData("s.mtx --alpha 0.5 --steps 3", "--time")]
    [InlineData("s.mtx --alpha 0.5 --method lu", "auto, direct, cg")]
    [InlineData("s.mtx --alpha 2.5 --reaction 1", "exponent from 0 to 2")]
    [InlineData("s.mtx --alpha 0.5 --spectrum 1 10", "eigenvalue below 1")]
    [InlineData("s.mtx --alpha 0.5 --rhs short.csv", "short.csv has 2 values, but s.mtx has 20 rows")]
    [InlineData("s.mtx --approximation q000d8a50k99", "q000d8a50k99")]
    [InlineData("singular.mtx --alpha 0.5", "--null-space constant")]
    [InlineData("s.mtx --alpha 0.5 --null-space constant", "Leave out --null-space constant")]
    [InlineData("s.mtx --alpha 0.5 --spectrum 0.001 1", "wider bounds with --spectrum")]
    [InlineData("s.mtx --alpha 0.5 --accuracy 1e-3", "a mesh to refine or --steps to halve")]
    [InlineData("s.mtx --alpha 0.5 --max-vertices 9", "--max-vertices needs a mesh")]
    [InlineData("a.msh --alpha 0.5 --max-vertices 9", "limits --accuracy")]
    [InlineData("a.msh --alpha 0.5 --accuracy 1", "above 0 and below 1")]
    [InlineData("a.msh --alpha 0.5 --accuracy 1e-3 --no-estimate", "Keep one")]
    [InlineData("a.msh --approximation q000d8a50k6 --accuracy 1e-3", "--accuracy goes with --alpha")]
    [InlineData("missing.mtx --alpha 0.5", "missing.mtx")]
    [InlineData("two\nlines.mtx --alpha 0.5", "two?lines.mtx")]
    public void AMistakeExitsWithTwoAndOneLineAndKeepsTheOldOutput(string arguments, string phrase)
    {
        folder.Write("u.mtx", "precious");
        var run = Programs.Solve(folder, [.. arguments.Split(' '), "--output", "u.mtx"]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(phrase, Assert.Single(run.Errors.TrimEnd().Split('\n')));
        Assert.Equal("precious", File.ReadAllText(folder.PathTo("u.mtx")));
    }

    [InstalledFact("mkfifo")]
    public void SigtermStopsTheWorkWithOneLineAndKeepsTheOldOutput()
    {
        folder.Write("u.mtx", "precious");

        // The pipe holds the script back until the command is reading, and so has its handlers in place.
        const string Script = """
            mkfifo pipe.mtx
            dotnet "$0" pipe.mtx --alpha 0.5 --steps 1e9 --time 1 --output u.mtx &
            cat s.mtx > pipe.mtx
            kill -TERM $!
            wait $!
            """;
        var run = ChildProcess.Run("sh", ["-c", Script, Programs.Command], folder.Root);

        Assert.Equal(
            (1, "", "bura-solve: Interrupted. No file was changed.\n"), (run.ExitCode, run.Output, run.Errors));
        Assert.Equal("precious", File.ReadAllText(folder.PathTo("u.mtx")));
    }

    [Fact]
    public void AHugeHeaderIsRefusedUnderAMemoryCap()
    {
        folder.Write("huge.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2000000000 2000000000 1\n1 1 1\n");
        var run = Programs.Solve(
            folder, ["huge.mtx", "--alpha", "0.5"], new() { ["DOTNET_GCHeapHardLimit"] = "0x40000000" });
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("huge.mtx, line 2", run.Errors);
    }

    [Fact]
    public Task TheHelpIsAsRecorded() => Verify(Programs.Solve(folder, ["--help"]).EnsureSuccess().Output);

    private static SymmetricMatrix Ring(double diagonal, double edge)
    {
        var builder = new SymmetricMatrixBuilder(20);
        for (int row = 0; row < 20; row++)
        {
            builder.Add(row, row, diagonal);
            builder.Add(row, (row + 1) % 20, edge);
        }

        return builder.Build();
    }
}
