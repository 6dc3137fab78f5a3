using System.Text.Json;
using Bura.Formats;
using Bura.RandomFields.Tests;
using static Bura.RandomFields.Tests.Cases;

namespace Bura.Krige.Tests;

/// <summary>Runs bura-krige as a user would.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Given = "--smoothness 0.7 --range 0.4 --sigma 2 --noise 0.3";

    private static readonly (Position[] Points, double[] Values) Data = Simulate(Square, Usual, 150);

    private readonly ScratchFolder folder = new();

    public CommandTests()
    {
        folder.Write("data.csv", "x,y,rain,height\n" + Rows((p, v, i) => $"{p.X},{p.Y},{v},{Math.Cos(i)}"));
        MeshFile.Write(folder.PathTo("square.vtu"), Square, ("height", new double[Square.VertexCount]));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ATableBecomesAMapAndAReportInWords()
    {
        string report = Run("data.csv --value rain --resolution 0.08 --output map.png").EnsureSuccess().Output;
        Assert.Matches(@"range +0\.\d+ \+- [\d.]+ +the correlation falls", report);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(folder.PathTo("map.png"))[1..4]);
    }

    [Fact]
    public void MissingRowsOfASpreadsheetAreFilledAsDenseAlgebraFillsThem()
    {
        Mesh mesh = Grid.UnitSquare(8).Triangulate();
        MeshFile.Write(folder.PathTo("coarse.vtu"), mesh);
        string rows = Rows((p, v, i) => $"site {i};{p.X};{p.Y};{(i % 10 == 0 ? double.NaN : v)}").Replace("NaN", "NA")
            .Replace('.', ',');
        folder.Write("excel.csv", "\uFEFFname;X;Y;Rain\r\n" + rows.Replace("\n", "\r\n"));
        var run = Run(
            $"excel.csv --value rain --mesh coarse.vtu {Given} --tolerance 1e-7 "
            + "--samples 2 --seed 4 --output out.csv --json");

        T[] Pick<T>(T[] all, bool isMissing) => [.. all.Where((_, i) => (i % 10 == 0) == isMissing)];
        var exact = new DenseModel(mesh)
            .Krige(Usual, Pick(Data.Points, false), Pick(Data.Values, false), Pick(Data.Points, true), _ => 1);
        Table table = Table.Read(folder.PathTo("out.csv"));
        Assert.Equal(["name", "X", "Y", "Rain", "mean", "sd", "sample1", "sample2"], table.Names);
        Measure.AtMost(Measure.RelativeError([.. exact.Mean], table.GetNumbers("mean")), 1e-6, "mean's error");
        Measure.AtMost(
            Measure.RelativeError([.. exact.Covariance.Diagonal().PointwiseSqrt()], table.GetNumbers("sd")),
            1e-6,
            "sd's error");

        JsonElement json = JsonDocument.Parse(run.EnsureSuccess().Output).RootElement;
        string[] names =
        [
            "smoothness", "range", "sigma", "noise", "trend",
            "degree", "covarianceError", "vertices", "warnings", "seconds",
        ];
        Assert.Empty(names.Except(json.EnumerateObject().Select(member => member.Name)));
        Assert.Equal(exact.LogLikelihood, json.GetProperty("logLikelihood").GetDouble(), 1e-4);
        Assert.Equal(exact.Coefficients[0], json.GetProperty("trend").GetProperty("constant").GetDouble(), 1e-5);
    }

    [Fact]
    public void NoRowOfEitherTableIsDroppedWithoutAWord()
    {
        folder.Write("named.csv", "station,x,y,rain\n,m,m,mm\n" + Rows((p, v, i) => $"#{i} Creek,{p.X},{p.Y},{v}"));
        folder.Write("at.csv", "name,x,y\n#1,0.25,0.25\nb,0.5,0.25\nTotal,0.75,0.5\n");
        var run = Run($"named.csv --value rain --mesh square.vtu {Given} --at at.csv --output out.csv --json");

        JsonElement json = JsonDocument.Parse(run.EnsureSuccess().Output).RootElement;
        Assert.Equal(Data.Values.Length, json.GetProperty("observations").GetInt32());
        Assert.Equal([0.25, 0.5], Table.Read(folder.PathTo("out.csv")).GetNumbers("x"));
        Assert.Contains("named.csv, line 2", run.Errors);
        Assert.Contains("at.csv, line 4", run.Errors);
    }

    [Fact]
    public void PointsVerticesAndStandardOutputAgree()
    {
        string common = $"data.csv --value rain --covariates height --mesh square.vtu {Given}";
        folder.Write("at.csv", "height,y,x\n0,0,0.0625\n");
        Run($"{common} --output out.vtu").EnsureSuccess();
        string[] lines = Run($"{common} --at at.csv --output -").EnsureSuccess().Output.Split('\n');
        Assert.Equal("height,y,x,mean,sd", lines[0]);
        Assert.Equal(
            MeshFile.Read(folder.PathTo("out.vtu")).GetPointArray("sd")[1],
            double.Parse(lines[1].Split(',')[4], null),
            1e-12);
    }

    [Fact]
    public void TheDateLineIsAWarningInThePlaneAndNothingOnTheSphere()
    {
        folder.Write(
            "pacific.csv",
            "lon,lat,t\n" + Rows((p, v, _) => $"{Math.IEEERemainder(175 + (10 * p.X), 360)},{10 * p.Y},{v}"));
        const string Common = "pacific.csv --value t --smoothness 1 --range 4 --resolution 1";
        Assert.Contains("Give --sphere", Run(Common).EnsureSuccess().Errors, StringComparison.Ordinal);
        Assert.Empty(Run($"{Common} --sphere --output map.png").EnsureSuccess().Errors);
    }

    [Fact]
    public void AProgramGetsTheSameNumbersAndWarningsFromTheLibrary()
    {
        Mesh globe = MeshOf("sphere");
        double[] coordinates = [.. Vertices(globe).SelectMany(p => new[] { p.X / 10, p.Y / 10, p.Z / 10 })];
        int[] cells = [.. Enumerable.Range(0, globe.CellCount).SelectMany(cell => globe.GetCell(cell).ToArray())];
        var mesh = new Mesh(2, 3, coordinates, cells);
        MeshFile.Write(folder.PathTo("globe.vtu"), mesh);
        folder.Write("globe.csv", "lon,lat,t\n" + Rows((p, v, _) => $"{360 * p.X},{80 * p.Y},{v}"));
        var run = Run("globe.csv --value t --sphere --mesh globe.vtu --smoothness 1 --range 2 --output out.csv --json");

        double radius = FieldMesh.GetSphereRadius(mesh).Value;
        Position[] points = [.. Data.Points.Select(p => FieldMesh.FromDegrees(360 * p.X, 80 * p.Y, radius))];
        var known = new KnownParameters { Smoothness = 1, Range = 2 };
        using var kriging = Kriging.Fit(mesh, new Observations(points, Data.Values), known, OneThread);
        Prediction prediction = kriging.Predict(Vertices(mesh));

        JsonElement json = JsonDocument.Parse(run.EnsureSuccess().Output).RootElement;
        Table table = Table.Read(folder.PathTo("out.csv"));
        Assert.Equal(kriging.Sigma.Value, json.GetProperty("sigma").GetDouble());
        Assert.Equal(prediction.Mean, table.GetNumbers("mean"));
        Assert.Equal(prediction.StandardDeviation, table.GetNumbers("sd"));
        Assert.Equal(Vertices(mesh).Select(p => FieldMesh.ToDegrees(p).Latitude), table.GetNumbers("lat"));
        Assert.NotEmpty(kriging.Warnings);
        Assert.Equal(kriging.Warnings.Count, json.GetProperty("warnings").GetArrayLength());
        Assert.All(kriging.Warnings, warning => Assert.Contains(warning.Message, run.Errors, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("data.csv", "--value")]
    [InlineData("data.csv --value snow", "'rain'")]
    [InlineData("data.csv --value rain --smoothness 4", "0.05 to 3")]
    [InlineData("data.csv --value rain --output data.csv", "overwrite")]
    [InlineData("data.csv --value rain --output map.jpg", ".png")]
    [InlineData("data.csv --value rain --covariates height --output map.png", "every vertex")]
    [InlineData(
        "data.csv --value rain --mesh square.vtu --at bad.csv", "bad.csv, row 2 (line 3): the point lies 1 outside")]
    [InlineData("bad.csv --value v --covariates w", "row 1 (line 2): 'w' is missing")]
    [InlineData("bad.csv --value v", "Too few")]
    public void BadInputIsNamedAndEndsWithTwo(string arguments, string phrase)
    {
        folder.Write("bad.csv", "x,y,v,w\n0,0,1,\n2,1,2,5\n");
        ProcessResult run = Run(arguments);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(phrase, run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void TheManualHasEveryFlagOfTheHelp()
    {
        string manual = File.ReadAllText(Repository.PathTo("docs/random-fields.md"));
        string[] flags = [.. Run("--help").EnsureSuccess().Output.Split()
            .Where(word => word.StartsWith("--", StringComparison.Ordinal))];
        Assert.Contains("--sphere", flags);
        Assert.All(
            flags.Except(["--help", "--version"]),
            flag => Assert.Contains($"`{flag}", manual, StringComparison.Ordinal));
    }

    private static string Rows(Func<Position, double, int, FormattableString> row) =>
        string.Concat(
            Data.Points.Select((point, i) => FormattableString.Invariant(row(point, Data.Values[i], i)) + "\n"));

    private ProcessResult Run(string arguments)
    {
        string program = BuiltProgram.PathOf("runtime/Bura.Krige", "bura-krige");
        return ChildProcess.Run("dotnet", [program, .. arguments.Split(' '), "--threads", "1"], folder.Root);
    }
}
