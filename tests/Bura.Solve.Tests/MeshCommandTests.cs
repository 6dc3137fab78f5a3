using System.Xml.Linq;
using Bura.Discretization;
using Bura.Formats;

namespace Bura.Solve.Tests;

public sealed class MeshCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Mesh rod = Grid.UnitInterval(40).Triangulate();
    private readonly double[] x = [.. Enumerable.Range(0, 41).Select(i => i / 40.0)];

    public MeshCommandTests()
    {
        File.Copy(Repository.PathTo("samples/Bracket/bracket.msh"), folder.PathTo("part.msh"));
        MeshFile.Write(
            folder.PathTo("rod.vtu"), rod, ("wave", [.. x.Select(at => Math.Sin(Math.PI * at))]), ("other", x));
    }

    // Of the rod's lowest mode, with a consistent mass.
    private static double Eigenvalue => 6 * 1600 * (1 - Math.Cos(Math.PI / 40)) / (2 + Math.Cos(Math.PI / 40));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheCommandAgreesWithTheSampleInCSharp()
    {
        ChildProcess.Run("dotnet", [BuiltProgram.Sample("Bracket")], folder.Root).EnsureSuccess();
        Run(
                "part.msh --alpha 0.6 --source sin(pi*x) --diffusion steel=40 --dirichlet inlet=1 --robin hole=30 "
                    + "--output u.vtu"
            )
            .EnsureSuccess();
        double[] fromCode = ArrayFile.ReadVector(folder.PathTo("bracket.vtu"));
        Assert.InRange(
            Measure.RelativeError(fromCode, MeshFile.Read(folder.PathTo("u.vtu")).GetPointArray("u")), 0, 2e-8);
        Assert.True(File.Exists(folder.PathTo("bracket.png")));
    }

    [Fact]
    public void TheRobinRodIsExactAndFormulasKeepTheRulesOfAlgebra()
    {
        // The source is 3, and the Neumann data are 1.
        Run(
                "rod.vtu --alpha 1 --source -2^2+2^3^2/512+max(6,1e-1)*(x<=2) --robin 1 --neumann 8/4/2-2**-1+.5 "
                    + "--output u.csv"
            )
            .EnsureSuccess();
        var table = Table.Read(folder.PathTo("u.csv"));
        Assert.All(
            table.GetNumbers("x").Zip(table.GetNumbers("u")),
            at => Assert.Equal(2.5 + (1.5 * at.First * (1 - at.First)), at.Second, 1e-8));
    }

    [Theory]
    [InlineData("--source wave")]
    [InlineData("--column wave")]
    [InlineData("--rhs rod.vtu:wave")]
    public void APointArrayCanBeTheSource(string options)
    {
        Run($"rod.vtu --alpha 0.5 {options} --output u.npy").EnsureSuccess();
        Assert.Equal(1 / Math.Sqrt(Eigenvalue), ArrayFile.ReadVector(folder.PathTo("u.npy"))[20], 1e-8);
    }

    [Fact]
    public void ASeriesHoldsEveryStepWithItsBoundaryValues()
    {
        // With u = 2 + c(t) sin(πx), each implicit Euler step divides c by 1 + τλ^α.
        Run("rod.vtu --alpha 0.5 --source 0*t --dirichlet 2 --initial 2+sin(pi*x) --steps 4 --time 1 --output u.pvd")
            .EnsureSuccess();
        XElement[] states = [.. XDocument.Load(folder.PathTo("u.pvd")).Descendants("DataSet")];
        Assert.Equal([0, 0.25, 0.5, 0.75, 1], states.Select(state => (double)state.Attribute("timestep")));
        Assert.All(states.Index(), state =>
        {
            double[] u = ArrayFile.ReadVector(folder.PathTo((string)state.Item.Attribute("file")));
            Assert.Equal(2, u[0]);
            Assert.Equal(2 + Math.Pow(1 + (Math.Sqrt(Eigenvalue) / 4), -state.Index), u[20], 1e-7);
        });
    }

    [Fact]
    public void AConstantSourceInAnInsulatedBodyLeavesNothingAndSaysSo()
    {
        var (report, u) = Programs.Solution(folder, "part.msh", "--alpha", "0.5", "--neumann", "0");
        Assert.All(u, value => Assert.Equal(0, value));
        Assert.Contains("null space", Assert.Single(report.GetProperty("warnings").EnumerateArray()).GetString());
    }

    [Fact]
    public void AMeshWithNoInnerVertexHasItsBoundaryDataAsItsSolution()
    {
        folder.Write("one.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
        var (report, u) = Programs.Solution(folder, "one.obj", "--alpha", "0.5", "--dirichlet", "x+2*y");
        Assert.Equal([0, 1, 2], u);
        Assert.Equal(1, report.GetProperty("warnings").GetArrayLength());
    }

    [Fact]
    public void CellsWithTheirOwnVerticesAreSolvedOnlyOnceMerged()
    {
        File.Copy(Repository.PathTo("tests/Bura.Formats.Tests/Meshes/dg.vtu"), folder.PathTo("dg.vtu"));
        var refusal = Run("dg.vtu --alpha 0.5");
        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains("Give --merge-vertices", refusal.Errors);

        var (report, u) = Programs.Solution(folder, "dg.vtu", "--alpha", "0.5", "--merge-vertices");
        Assert.Equal(49, report.GetProperty("size").GetInt32());
        Assert.Equal(384, u.Length);
    }

    [Theory]
    [InlineData("a.inp", "*Heading\n", "an Abaqus input file")]
    [InlineData("a.dat", "OFF\n3 1 0\n", "an OFF surface")]
    [InlineData("a.exo", "CDF\u0002", "meshio convert a.exo a-converted.vtu")]
    public void AMeshInAnotherFormatIsNotTakenForAMatrix(string name, string text, string phrase)
    {
        folder.Write(name, text);
        var run = Run($"{name} --alpha 0.5 --source x");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(phrase, run.Errors);
    }

    [Theory]
    [InlineData(
        "part.msh --dirichlet inlte=1",
        "no boundary part 'inlte'. Its boundary parts: inlet (3), outlet (4), hole (5).")]
    [InlineData("part.msh --source sin(pi*x", "character 9 (\"sin(pi*x>>>\"): ')' is missing")]
    [InlineData("part.msh --diffusion 2x", "character 2 (\"2>>>x\"): an operator is missing")]
    [InlineData("part.msh --source t", "only with --steps")]
    [InlineData("rod.vtu --source wav", "'wave', 'other'")]
    [InlineData("rod.vtu --rhs rod.vtu", "--column NAME")]
    [InlineData("cut.msh", "cut.msh, line ")]
    public void AMistakeExitsWithTwoAndKeepsTheOldOutput(string arguments, string phrase)
    {
        folder.Write("u.vtu", "precious");
        folder.Write("cut.msh", File.ReadAllText(folder.PathTo("part.msh"))[..30_000]);
        var run = Run($"{arguments} --alpha 0.5 --output u.vtu");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(phrase, Assert.Single(run.Errors.TrimEnd().Split('\n')));
        Assert.Equal("precious", File.ReadAllText(folder.PathTo("u.vtu")));
    }

    private ProcessResult Run(string arguments) => Programs.Solve(folder, arguments.Split(' '));
}
