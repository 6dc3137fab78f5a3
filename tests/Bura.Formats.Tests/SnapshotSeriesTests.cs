namespace Bura.Formats.Tests;

/// <summary>The series of docs/meshes.md.</summary>
public sealed class SnapshotSeriesTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ARepeatedRunLeavesOnlyItsOwnStates()
    {
        Mesh mesh = MeshFile.Read(Repository.PathTo("samples/Bracket/bracket.msh")).Mesh;
        MeshProblem problem = new MeshProblem(mesh).Dirichlet(_ => 1, "inlet").Robin(_ => 5, "hole");
        string path = folder.PathTo("u.pvd");

        var equation = new FractionalEquation(AnyAlpha.Families, alpha: 0.6) { Time = new(20) { Steps = 20 } };
        using var series = new SnapshotSeries(path);
        MeshSolution u = problem.Solve(equation, new SolveSettings { OnState = series.Add });
        series.Commit();

        using var repeated = new SnapshotSeries(path);
        problem.Solve(equation with { Time = new(1) { Steps = 30 } }, new SolveSettings { OnState = repeated.Add });
        problem.Solve(equation, new SolveSettings { OnState = repeated.Add });
        repeated.Commit();

        Assert.Equal(21, Directory.GetFiles(Path.GetDirectoryName(path), "*.vtu").Length);
        Assert.Equal(u.Values, ArrayFile.ReadVector(folder.PathTo("u_0020.vtu")));
        Assert.InRange(Measure.RelativeError(problem.Solve(equation with { Time = null }).Values, u.Values), 0, 1e-6);
    }
}
