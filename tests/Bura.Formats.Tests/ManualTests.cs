namespace Bura.Formats.Tests;

/// <summary>The code of docs/meshes.md, docs/accuracy.md and docs/formats.md.</summary>
public sealed class ManualTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheBracketHeatsUpToItsSteadyState()
    {
        Mesh mesh = MeshFile.Read(Repository.PathTo("samples/Bracket/bracket.msh")).Mesh;
        DiscreteProblem problem = new MeshProblem(mesh).Dirichlet(_ => 1, "inlet").Robin(_ => 5, "hole").Assemble();
        string path = folder.PathTo("u.pvd");

        EllipticOperator a = problem.Operator.ToEllipticOperator();
        Lifting lifting = problem.Lift(a, AnyAlpha.Families);
        using TimeStepper stepper = a.Evolution(AnyAlpha.Families, alpha: 0.6, stepLength: 1);
        using var series = new TimeSeriesWriter(path, mesh);

        double[] w = lifting.FromVertexValues(new double[mesh.VertexCount]);
        while (stepper.Time < 20)
        {
            stepper.StepLoad(w, lifting.GetLoad);
            series.Add(stepper.Time, ("u", lifting.ToVertexValues(w)));
        }

        series.Commit();
        double bound = lifting.BoundError(w, stepper.AbsoluteErrorBound);

        Assert.InRange(bound, 0, 1e-8);
        Assert.InRange(
            Measure.RelativeError(
                problem.Solve(AnyAlpha.Families, 0.6).Values, ArrayFile.ReadVector(folder.PathTo("u_0019.vtu"))),
            0,
            1e-6);
    }

    [Fact]
    public void AnAccuracyIsReachedAndWrittenWithItsCellErrors()
    {
        Mesh mesh = Grid.UnitSquare(cells: 4).Triangulate();
        string path = folder.PathTo("u.vtu");

        MeshSolution u = new MeshProblem(mesh)
            .Source(_ => 1)
            .Solve(new FractionalEquation(AnyAlpha.Families, alpha: 0.25), new SolveSettings { Accuracy = 1e-2 });
        MeshFile.Write(path, u); // u.Values belong to u.Mesh, the refined one

        MeshFile file = MeshFile.Read(path);
        Assert.InRange(u.MeshError.Value, 1e-3, 1e-2);
        Assert.Equal(u.Values, file.GetPointArray(Assert.Single(file.PointArrayNames)));
        Assert.Empty(file.Warnings);
        Assert.Empty(file.Mesh.Groups);
    }

    [Fact]
    public void RefinementCarriesValuesAlong()
    {
        Mesh mesh = Grid.UnitSquare(cells: 4).Triangulate();
        double[] values = [.. Enumerable.Range(0, mesh.VertexCount).Select(vertex => mesh.GetVertex(vertex).X)];

        RefinedMesh finer = RefinedMesh.Bisect(mesh, cells: [0, 1]);
        double[] carried = finer.Interpolate(values);

        Assert.True(carried.Length > values.Length);
        Assert.All(carried.Index(), at => Assert.Equal(finer.Mesh.GetVertex(at.Index).X, at.Item, 1e-15));
    }

    [Fact]
    public void GroupsAndTensorsComeFromCodeAndPointsAreInterpolated()
    {
        Mesh mesh = Grid.UnitSquare(cells: 32).Triangulate()
            .WithRegion("wood", centre => centre.X > 0.5)
            .WithBoundaryPart("sides", vertex => vertex.X is 0 or 1);
        MeshSolution u = new MeshProblem(mesh)
            .AnisotropicDiffusion(_ => new DiffusionTensor(XX: 3, YY: 0.1), "wood")
            .Dirichlet(p => p.X, "sides")
            .Solve(new FractionalEquation(AnyAlpha.Families, alpha: 0.5));

        MeshPoints probes = mesh.Locate([new(0.5, 0.31), new(2, 2)]);
        double[] values = probes.Interpolate(u.Values); // 0.75, and NaN for the point outside

        string path = folder.PathTo("a.png");
        Picture.Write(
            path,
            new FieldPanel("Temperature", mesh, u.Values) { ValueLabel = "°C", ValueRange = (0, 1) },
            new CurvePanel("Decay") { XLabel = "t", IsLogarithmic = true }.Add("measured", [0, 1, 2], [1, 0.1, 0.02]));

        Assert.Equal(0.75, values[0], 1e-8);
        Assert.True(double.IsNaN(values[1]));
    }
}
