using System.Text.Json;
using Bura.Discretization;
using Bura.Formats;

namespace Bura.Solve.Tests;

/// <summary>What the report says of the equation and its errors, and what --accuracy writes.</summary>
public sealed class AccuracyCommandTests : IDisposable
{
    // Its solution is sin(πx).
    private const string Wave = "rod.vtu --alpha 0.5 --source pi*sin(pi*x)";

    private readonly ScratchFolder folder = new();

    public AccuracyCommandTests()
    {
        File.Copy(Repository.PathTo("samples/Bracket/bracket.msh"), folder.PathTo("part.msh"));
        MeshFile.Write(folder.PathTo("rod.vtu"), Grid.UnitInterval(8).Triangulate());
        MatrixMarket.Write(folder.PathTo("four.mtx"), SymmetricMatrix.FromDiagonal([4]));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheReportStatesTheEquationThenTheBoundThenTheEstimatesAndTheCure()
    {
        string[] lines = Run("rod.vtu --alpha 0.5 --initial sin(pi*x) --time 0.5 --steps 2").Output.Split('\n');

        Assert.Equal(
            "equation     du/dt + A^0.5 u = f on rod.vtu, with f = 1 (default); "
            + "A u = -div(a grad u) + c u, with a = 1 (default) and c = 0 (default); u = 0 on any boundary (default); "
            + "from u = sin(pi*x) at t = 0 to t = 0.5, in 2 steps of implicit Euler (default).",
            lines[0]);
        Assert.Matches(@"^error bound  \S+, relative, in the M-norm$", lines[4]);
        Assert.EndsWith("against the exact solution on this mesh with these steps", lines[5]);
        Assert.Matches("^mesh error   about .* an estimate, not a bound$", lines[6]);
        Assert.Matches("^time error   about .* an estimate, not a bound$", lines[7]);
        Assert.Matches(@"^cure .*steps' error.*--accuracy 1e-\d", lines[8]);
    }

    [Fact]
    public void TheEquationNamesGroupsAndWithoutEstimatesThereAreNulls()
    {
        JsonElement report = Json(
            "part.msh --alpha 0.6 --reaction 2 --source x --diffusion steel=40 --dirichlet inlet=1 --robin hole=30 "
            + "--no-estimate");

        Assert.Equal(
            "(A^0.6 + 2) u = f on part.msh, with f = x; "
            + "A u = -div(a grad u) + c u, with a = 40 on steel, 1 elsewhere (default) and c = 0 (default); "
            + "u = 1 on inlet; a du/dn + r u = g where u is not fixed, "
            + "with r = 30 on hole, 0 elsewhere (default) and g = 0 (default).",
            report.GetProperty("equation").GetString());
        Assert.All(
            ["steps", "meshError", "timeError"],
            name => Assert.Equal(JsonValueKind.Null, report.GetProperty(name).ValueKind));
    }

    [Fact]
    public void AVtuHasTheRefinedMeshAndAnArrayHasTheGivenVertices()
    {
        JsonElement report = Json($"{Wave} --accuracy 1e-4 --output u.vtu");
        string text = Run($"{Wave} --accuracy 1e-4 --output u.npy").Output;

        MeshFile file = MeshFile.Read(folder.PathTo("u.vtu"));
        double[] u = file.GetPointArray(Assert.Single(file.PointArrayNames));
        double[] x = [.. Enumerable.Range(0, 999).Select(i => (i + 0.5) / 999)];
        double[] between = file.Mesh.Locate([.. x.Select(at => new Position(at, 0))]).Interpolate(u);
        double error = Measure.RelativeError([.. x.Select(at => Math.Sin(Math.PI * at))], between);
        Assert.InRange(error, 0, 1e-4);
        Assert.InRange(report.GetProperty("meshError").GetDouble(), error / 3, Math.Min(3 * error, 1e-4));
        Assert.Equal(u.Length, report.GetProperty("vertices").GetInt32());
        Assert.Contains("estimatedError", File.ReadAllText(folder.PathTo("u.vtu")));
        Assert.Equal(u[..9], ArrayFile.ReadVector(folder.PathTo("u.npy")));
        Assert.Contains($"from 9 to {u.Length} vertices; the domain stays the polygon", text);
        Assert.DoesNotContain("cure", text);
    }

    [Fact]
    public void TheLimitOnVerticesEndsWithAResultAndAWarning()
    {
        JsonElement report = Json($"{Wave} --accuracy 1e-8 --max-vertices 100");
        Assert.InRange(report.GetProperty("vertices").GetInt32(), 10, 100);
        Assert.Contains("100 vertices", Assert.Single(report.GetProperty("warnings").EnumerateArray()).GetString());
    }

    [Fact]
    public void OnAMatrixTheStepsAreHalvedUntilTheAccuracyIsReached()
    {
        var (report, u) = Programs.Solution(
            folder, "four.mtx --alpha 0.5 --time 1 --steps 2 --accuracy 1e-3".Split(' '));

        double error = Math.Abs((u[0] / ((1 - Math.Exp(-2)) / 2)) - 1);
        Assert.InRange(error, 0, 1e-3);
        Assert.InRange(report.GetProperty("timeError").GetDouble() / error, 0.8, 1.25);
        Assert.Contains($"in {report.GetProperty("steps")} steps", report.GetProperty("equation").GetString());
        Assert.Equal(JsonValueKind.Null, report.GetProperty("vertices").ValueKind);
    }

    private JsonElement Json(string arguments) => JsonDocument.Parse(Run($"{arguments} --json").Output).RootElement;

    private ProcessResult Run(string arguments) => Programs.Solve(folder, arguments.Split(' ')).EnsureSuccess();
}
