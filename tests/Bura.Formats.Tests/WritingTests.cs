using System.Xml.Linq;
using Bura.Formats.Pictures;

namespace Bura.Formats.Tests;

public sealed class WritingTests : IDisposable
{
    private const string AwkwardName = "a<b> & \"c\", 'ü'";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [PeerFact]
    public void MeshioAndNumPyReadWhatWeWrite()
    {
        // The square's arrays take more than one compressed block.
        Mesh[] meshes =
        [
            Grid.UnitInterval(5).Triangulate(),
            Grid.UnitSquare(256).Triangulate(),
            Grid.UnitCube(2).Triangulate(),
        ];
        foreach (Mesh mesh in meshes)
        {
            foreach (string extension in new[] { "vtu", "npy", "csv" })
            {
                MeshFile.Write(folder.PathTo($"{mesh.Dimension}.{extension}"), mesh, (AwkwardName, Heat(mesh)));
            }
        }

        string script = Repository.PathTo("tests/Bura.Formats.Tests/Peers/read.py");
        string printed = ChildProcess.Run(Peer.Python, [script, AwkwardName], folder.Root).EnsureSuccess().Output;
        Assert.Equal(string.Concat(Enumerable.Repeat("1.0 True True True\n", 3)), printed.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void ASeriesAppearsWholeOrNotAtAll()
    {
        Mesh mesh = Grid.UnitSquare(2).Triangulate();
        foreach (bool commits in new[] { false, true })
        {
            Assert.Empty(Directory.GetFiles(folder.Root));
            using var series = new TimeSeriesWriter(folder.PathTo("a&b.pvd"), mesh);
            series.Add(0, ("u", new double[9]));
            series.Add(0.5, ("u", Heat(mesh)));
            if (commits)
            {
                series.Commit();
            }
        }

        XElement last = XDocument.Load(folder.PathTo("a&b.pvd")).Descendants("DataSet").Last();
        Assert.Equal(0.5, (double)last.Attribute("timestep"));
        Assert.Equal(Heat(mesh), MeshFile.Read(folder.PathTo((string)last.Attribute("file"))).GetPointArray("u"));
    }

    [Fact]
    public void AFieldIsPaintedAsItsColourScaleSays()
    {
        Mesh mesh = Grid.UnitSquare(3).Triangulate(p => p.X < 0.6 || p.Y < 0.6);
        using var chart = new Chart();
        new FieldPanel("title", mesh, [.. mesh.Vertices().Select(p => p.Y)]).Draw(chart);
        Frame plot = Chart.BesideScale.WithAspect(1);
        Colour At(double x, double y) => chart.Canvas.Pixel((int)plot.At(x, y).X, (int)plot.At(x, y).Y);

        // The value is y, so the scale beside the plot has the same colour at the same height.
        Assert.All(
            new[] { 0.1, 0.5, 0.9 }, y => Assert.Equal(At(1 + (30 / plot.Width), y).Green, At(0.2, y).Green, 1.0));
        Assert.True(At(0.2, 0.9).Green > At(0.2, 0.1).Green + 100);
        Assert.Equal(Colour.Paper, At(0.9, 0.9));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(-1e300)]
    [InlineData(double.NaN)]
    public void EveryKindOfPanelIsDrawnWhateverItsValues(double scale)
    {
        Mesh[] meshes =
        [
            Grid.UnitInterval(3).Triangulate(),
            Grid.UnitCube(1).Triangulate(),
            new(1, 3, [0, 0, 0, 1, 2, 3], [0, 1]),
        ];
        Panel curves = new CurvePanel("π ≤ 4") { IsLogarithmic = true }.Add("name", [0, 1, 2], [scale, 1, 10]);
        Picture.Write(
            folder.PathTo("a.png"),
            [curves, .. meshes.Select(mesh => new FieldPanel("", mesh, [.. Heat(mesh).Select(u => scale * u)]))]);
        var png = new Png(File.ReadAllBytes(folder.PathTo("a.png")));
        Assert.Equal(4 * Canvas.Width, png.Width);

        Colour[][] panels = [.. Enumerable.Range(0, 4).Select(i => png.Columns(i * Canvas.Width, Canvas.Width))];
        Assert.All(panels, panel => Assert.InRange(panel.Count(pixel => pixel == Colour.Ink), 200, panel.Length / 10));

        // A legend's sample is 30 pixels long, and a curve much longer. NaN leaves a field blank.
        int CurveIn(Colour[] pixels) => pixels.Count(pixel => pixel == Colour.OfCurve(0));
        Assert.True(CurveIn(panels[0]) > 200);
        Assert.Equal(!double.IsNaN(scale), CurveIn(panels[1]) > 200);
        int ColouredIn(Colour[] pixels) => pixels.Count(pixel => pixel.Red != pixel.Blue);
        int bar = BarPixels();
        Assert.Equal(!double.IsNaN(scale), ColouredIn(panels[2]) > bar + 10_000);
        Assert.Equal(!double.IsNaN(scale), ColouredIn(panels[3]) > bar + 200);
    }

    [Fact]
    public void ALogarithmicXAxisSpacesDecadesEvenlyAndLeavesOutZero()
    {
        // The axis runs from 1 to 1e4, so this level line covers its middle half.
        var panel = new CurvePanel("") { IsXLogarithmic = true }.Add("", [0, 10, 1000], [1, 1, 1]);
        Picture.Write(folder.PathTo("a.png"), panel);
        var png = new Png(File.ReadAllBytes(folder.PathTo("a.png")));

        bool IsOnCurve(double share) =>
            png.Columns((int)Chart.Whole.At(share, 0).X, 1).Contains(Colour.OfCurve(0));
        Assert.Equal([false, true, true, false], new[] { 0.23, 0.27, 0.73, 0.77 }.Select(IsOnCurve));
    }

    /// <summary>What the colour scale covers, in a panel with nothing else in colour.</summary>
    private static int BarPixels()
    {
        using var chart = new Chart();
        chart.ColourScale(Chart.BesideScale, Scale.Around([0, 1]), "");
        var pixels = Enumerable.Range(0, Canvas.Width * Canvas.Height)
            .Select(i => chart.Canvas.Pixel(i % Canvas.Width, i / Canvas.Width));
        return pixels.Count(pixel => pixel.Red != pixel.Blue);
    }

    private static double[] Heat(Mesh mesh) => [.. mesh.Vertices().Select(p => p.X + (2 * p.Y) + (3 * p.Z))];
}
