namespace Bura.Samples.Tests;

public class SampleTests
{
    // Each sample checks itself against theory, and exits with 1 if the check fails.
    [Theory]
    [InlineData("Quickstart", "stated bound", "checkerboard.png")]
    [InlineData("Subdiffusion", "theory 0.0644", "subdiffusion.png")]
    [InlineData("Matern", "95% intervals cover 9", "matern.png")]
    [InlineData("PaperExamples", "Degree 6 (the paper: 6)", "paper-examples.png")]
    public void ASamplePassesItsOwnCheckAndDrawsAPicture(string sample, string phrase, string picture)
    {
        using var folder = new ScratchFolder();
        Assert.Contains(
            phrase, ChildProcess.Run("dotnet", [BuiltProgram.Sample(sample)], folder.Root).EnsureSuccess().Output);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(folder.PathTo(picture))[1..4]);
    }

    [ExhaustiveFact]
    public void EmbeddedMatchesADenseSolveAndAllocatesNothing()
    {
        const int Size = 999;
        const double Least = 0.25 / (Math.PI * Math.PI);
        var rod = new SymmetricMatrixBuilder(Size);
        double Conductance(int cell) => 1e6 * (Least + ((1 - Least) * (cell + 0.5) / 1000));
        for (int i = 0; i < Size; i++)
        {
            rod.Add(i, i, Conductance(i) + Conductance(i + 1));
            rod.Add(i, Math.Max(i - 1, 0), i == 0 ? 0 : -Conductance(i));
        }

        string[] lines =
            ChildProcess.Run("dotnet", [BuiltProgram.Sample("Embedded")]).EnsureSuccess().Output.TrimEnd().Split('\n');
        long[] numbers = [.. lines.Select(line => long.Parse(line.Split(": ")[1], null))];
        double middle = new DenseSpectrum(rod.Build()).Solve(0.25, 0, Measure.Ones(Size))[Size / 2];
        Measure.AtMost(Math.Abs((numbers[0] / middle) - 1e6), numbers[1], "error in millionths");
        Assert.Equal(0, numbers[^1]);
    }
}
