using System.Text;
using System.Text.Json;

namespace Bura.Package.Tests;

public sealed class NativeAotTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [PackageFact]
    public void EmbeddedIsSmallAllocatesNothingAndHoldsOnlyItsOwnEntry()
    {
        string program = Path.Combine(
            Publishing.Publish(Repository.PathTo("samples/Embedded"), scratch, "embedded"), "Embedded");

        Assert.Contains("heap bytes allocated: 0\n", ChildProcess.Run(program, []).EnsureSuccess().Output);
        byte[] binary = File.ReadAllBytes(program);
        Assert.InRange(binary.Length - new FileInfo(Publishing.EmptyProgram(scratch)).Length, 0, 150_000);
        bool Holds(byte[] bytes) => binary.AsSpan().IndexOf(bytes) >= 0;

        // The first shifts of the paper's two examples: the sample names only the first.
        Assert.True(Holds(BitConverter.GetBytes(7.6869129212016636558276595E-1)));
        Assert.False(Holds(BitConverter.GetBytes(2.4736399561644631729004006E-1)[2..]));
        Assert.All(
            ["PeterO", "EFloat", "Precompute", "Q400"],
            word => Assert.False(Holds(Encoding.UTF8.GetBytes(word)), word));
    }

    [PackageFact]
    public void AStaticProgramSolvesInAnEmptyRoot()
    {
        // The factors of this size are large enough to ask for huge pages. The constant vector has eigenvalue 4.
        scratch.Write("source/Program.cs", """
            const int Size = 300_000;
            var matrix = new Bura.SymmetricMatrixBuilder(Size);
            for (int row = 0; row < Size; row++)
            {
                matrix.Add(row, row, 6);
                matrix.Add(row, (row + 1) % Size, -1);
            }

            double[] f = new double[Size], u = new double[Size];
            System.Array.Fill(f, 1);
            var a = new Bura.EllipticOperator(matrix.Build(), options: new() { Method = Bura.SolverMethod.Direct });
            using var solver = a.Fractional(Bura.AnyAlpha.Families, alpha: 0.5, tolerance: 1e-8);
            solver.Solve(f, u);
            System.Console.Write(System.Math.Round(u[Size / 2], 7));
            """);
        string project = scratch.Write("source/Static.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <Import Project="{Repository.PathTo("generator/UseGenerator.props")}" />
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <PublishAot>true</PublishAot>
                <StaticExecutable>true</StaticExecutable>
                <PositionIndependentExecutable>false</PositionIndependentExecutable>
                <InvariantGlobalization>true</InvariantGlobalization>
              </PropertyGroup>
              <ItemGroup>
                <ProjectReference Include="{Repository.PathTo("runtime/Bura.Runtime/Bura.Runtime.csproj")}" />
              </ItemGroup>
            </Project>
            """);
        string root = Publishing.Publish(project, scratch, "root");

        var run = Environment.IsPrivilegedProcess
            ? ChildProcess.Run("chroot", [root, "/Static"])
            : ChildProcess.Run("unshare", ["--map-root-user", $"--root={root}", "/Static"]);

        Assert.Equal("0.5", run.EnsureSuccess().Output);
    }

    [PackageFact]
    public void BuraSolveRunsNativelyAndReportsItsVectorWidth()
    {
        string program = Path.Combine(
            Publishing.Publish(
                Repository.PathTo("runtime/Bura.Solve"),
                scratch,
                "solve", "--use-current-runtime",
                "-p:PublishAot=true"),
            "bura-solve");
        scratch.Write("a.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n6\n-1\n-1\n6\n-1\n6\n");

        // The constant vector has eigenvalue 4.
        foreach (string method in new[] { "direct", "cg", "multigrid" })
        {
            var run = ChildProcess.Run(
                program,
                [
                    "a.mtx", "--alpha", "1/2", "--tolerance", "1e-12", "--method",
                    method,
                    "--json", "--output", "u.mtx",
                ],
                scratch.Root);
            Assert.Equal(
                128, JsonDocument.Parse(run.EnsureSuccess().Output).RootElement.GetProperty("vectorBits").GetInt32());
            Assert.All(
                File.ReadAllLines(scratch.PathTo("u.mtx"))[^3..],
                line =>
                    Assert.Equal(0.5, double.Parse(line, System.Globalization.CultureInfo.InvariantCulture), 5e-13));
        }

        ChildProcess
            .Run(program, ["a.mtx", "--alpha", "1/2", "--time", "1", "--output", "u.mtx"], scratch.Root)
            .EnsureSuccess();
        Assert.Equal(
            (1 - Math.Exp(-2)) / 2,
            double.Parse(
                File.ReadAllLines(scratch.PathTo("u.mtx"))[^1], System.Globalization.CultureInfo.InvariantCulture),
            1e-8);
        Assert.False(File.Exists(program + ".dll"));
    }
}
