using System.Globalization;
using Bura.Generator.Tests.Harness;
using Bura.Precompute;
using Microsoft.CodeAnalysis;

namespace Bura.Generator.Tests;

/// <summary>A project's own data files, listed as AdditionalFiles.</summary>
public class DataFileTests
{
    private static readonly Entry Reviewed = EntryCalculator.Compute(EntryNames.Parse("q050d4a37k4"));
    private static readonly string Text = EntryFile.Write(Reviewed);

    [Theory]
    [InlineData("Bura.Q050.D4.A37.K4", true)]
    [InlineData("Bura.Q050.D4.A37.K3", false)]
    [InlineData("Degree = 4", true)]
    [InlineData("Degree = 4, Relative = true", false)]
    [InlineData("Tolerance = 1e-5", true)]
    [InlineData("Tolerance = 1e-8", false)]
    public void AFileIsUsedInsteadOfRemezExactlyWhenItFits(string request, bool fits)
    {
        using var cache = new ScratchFolder();
        var project = request.StartsWith("Bura", StringComparison.Ordinal)
            ? UserProject.Returning($"{request}.Pole1")
            : UserProject.Returning(
                "Kernel.Pole1",
                $"[Bura.GeneratedBura(Alpha = 0.37, Q = 50, Delta = 1e-4, {request})] static partial class Kernel;");
        AdditionalText[] files =
        [
            UserProject.File("data/a.bura", Text),
            UserProject.File("data/copy.BURA", "\uFEFF" + Text.Replace("\n", "\r\n")),
            UserProject.File("logo.png", null),
        ];

        double pole = (project with { Files = files, CacheFolder = cache.Root }).Generate().Run<double>();

        Assert.Equal(fits, pole == Reviewed.Poles[0].ToDouble());
        Assert.Equal(fits, Directory.GetFiles(cache.Root).Length == 0);
    }

    [Fact]
    public void AnEditedDigitIsAnError() =>
        AssertRefused(Text.Replace("alpha 0.37", "alpha 0.38"), "checksum", Text.Count(c => c == '\n'));

    [Fact]
    public void AnEditUnderAFreshChecksumIsAnError() =>
        AssertRefused(
            EntryFile.Write(
                Reviewed with
                {
                    Error = Reviewed.Error.Multiply(PeterO.Numbers.EDecimal.FromString("0.5")),
                }),
            "fails its certificate",
            1);

    [Fact]
    public void AFileCutShortIsAnError() =>
        AssertRefused(string.Join('\n', Text.Split('\n').Take(14)), "cut short", 14);

    [Fact]
    public void CodeInAFileIsAnErrorAndNeverCompiled() =>
        AssertRefused(Text.Replace("q 50", "q 50;}class{0}Evil{"), "is not a number", 4);

    [Theory]
    [InlineData("", "empty")]
    [InlineData(null, "cannot be read")]
    public void AnEmptyOrUnreadableFileIsAnError(string? text, string cause) => AssertRefused(text, cause, 1);

    [Fact]
    public void NothingOfAFilesNameReachesTheCode()
    {
        var project = UserProject.Returning("Bura.Q050.D4.A37.K4.Error");
        var hostile = project with { Files = [UserProject.File("*/ \"\n#error </summary>.bura", Text)] };

        Assert.Equal(
            project.Generate().Source("Bura.Q050.D4.A37.K4.g.cs"),
            hostile.Generate().Source("Bura.Q050.D4.A37.K4.g.cs"));
    }

    // The project names nothing: a damaged file is an error whether or not it is used.
    private static void AssertRefused(string text, string cause, int line)
    {
        var build = (
            new UserProject("class C { }") { Files = [UserProject.File("data/kernel.bura", text)] }).Generate();

        var error = Assert.Single(build.Result.Diagnostics);
        var place = error.Location.GetLineSpan();
        Assert.Equal(
            ("BURA007", DiagnosticSeverity.Error, "data/kernel.bura", line),
            (error.Id, error.Severity, place.Path, place.StartLinePosition.Line + 1));
        Assert.Contains(cause, error.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }
}
