using System.Globalization;
using System.Text.Json;
using static Bura.Tool.Tests.ToolRunner;

namespace Bura.Tool.Tests;

public sealed class FormatTests : IDisposable
{
    private const string Name = "q100d8a25k8";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void JsonHasTheFixedMembers()
    {
        JsonElement json = JsonDocument
            .Parse(Output("compute --alpha 0.5 --delta 1e-8 --tolerance 1e-4 --format json"))
            .RootElement;
        Entry entry = Stored("q000d8a50k6");

        Assert.Equal(
            "kind alpha q delta degree error c0 constant poles residues zeros shifts weights extremalPoints numerator "
                + "denominator",
            string.Join(" ", json.EnumerateObject().Select(member => member.Name)));
        Assert.Equal(
            (6, "0.5", "1e-8"),
            (
                json.GetProperty("degree").GetInt32(),
                json.GetProperty("alpha").GetString(),
                json.GetProperty("delta").GetString()));
        Assert.Equal(entry.Error, EDecimal.FromString(json.GetProperty("error").GetString()));
        Assert.Equal(
            entry.Poles,
            json.GetProperty("poles").EnumerateArray().Select(pole => EDecimal.FromString(pole.GetString())));
    }

    [Theory]
    [InlineData(5, "5.3224e-04")]
    [InlineData(17, "5.3223713056758329e-04")]
    public void DigitsAreRounded(int digits, string error) =>
        Assert.Contains($"Relative error: {error}\n", Output($"compute relative-d6a50k7 --digits {digits}"));

    [Fact]
    public void AFractionIsExact()
    {
        string Error(string alpha) =>
            JsonDocument
                .Parse(Output($"compute --alpha {alpha} --degree 3 --digits 35 --format json"))
                .RootElement.GetProperty("error")
                .GetString();

        Assert.Equal(Error("0." + new string('3', 40)), Error("1/3"));
    }

    [Fact]
    public void CsvHoldsOnlyNumbersAndFixedWords()
    {
        string[] rows = Output("compute --alpha 1/3 --degree 2 --format csv").TrimEnd().Split('\n');

        Assert.Equal(1 + 3 + (5 * 2) + 6 + (2 * 3), rows.Length);
        Assert.All(
            rows.Skip(1), row => Assert.Matches(@"^bura,3\.3{29}e-01,0,0,0,2,\w+,\d,-?\d\.\d{29}e[+-]\d\d$", row));
    }

    [Fact]
    public void TabHasThePapersLayout()
    {
        string[] lines = Output("compute q000d0a25k7 --format tab").TrimEnd().Split('\n');

        Assert.Equal(
            ["    0 C(j), j=0,M-K", "    7 Re{U0(j)}, j=1,K", "    7 Re{E(j)}, j=1,K"],
            [lines[0], lines[2], lines[10]]);
        Assert.Matches(@"^    0,  1\.52511986594618354716\d{5}E\+0000,$", lines[1]);
        Assert.Matches(@"^    1, -2\.23768729960783415679\d{5}E-0010,$", lines[3]);
        Assert.Matches(@"^    7, -1\.16365459943601302922\d{5}E\+0000\.$", lines[^1]);
    }

    [Fact]
    public void ADataFileWithATinyErrorVerifies()
    {
        string path = scratch.PathTo("mine.bura");
        Output("compute --alpha 2/7 --q 3.5 --delta 0.9 --degree 12 --relative --output", path);

        Assert.Equal("1 of 1 files passed.\n", Output("verify", path));
    }

    [Fact]
    public void TheOutputsNameNeverReachesTheCode()
    {
        string path = scratch.PathTo("x'; import os; #.py");
        Output($"compute {Name} --output", path);

        Assert.Equal(Output($"compute {Name} --format python"), File.ReadAllText(path));
    }

    [InstalledFact("gcc")]
    public void TheCSourceCompilesAndRuns()
    {
        Output($"compute {Name} --output", scratch.PathTo("bura.h"));
        scratch.Write(
            "main.c",
            $$"""
            #include <stdio.h>
            #include "bura.h"
            int main(void) { printf("%.17g %.17g %.17g", bura_{{Name}}_evaluate(0.0625),
                BURA_{{Name.ToUpperInvariant()}}_ERROR, bura_{{Name}}_poles[0]); }
            """);
        ChildProcess
            .Run(
                "gcc", ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-o", "main"], scratch.Root)
            .EnsureSuccess();

        AssertPrintsValueBoundAndPole(scratch.PathTo("main"));
    }

    [InstalledFact("gfortran")]
    public void TheFortranSourceCompilesAndRuns()
    {
        Output($"compute {Name} --digits 120 --output", scratch.PathTo("bura.f90"));
        scratch.Write(
            "main.f90",
            $"program main\nuse bura_{Name}\nprint '(3es26.17e3)', evaluate(0.0625_real64), error, poles(1)\nend "
                + "program\n"
        );
        ChildProcess
            .Run("gfortran", ["-std=f2008", "-Wall", "-Werror", "bura.f90", "main.f90", "-o", "main"], scratch.Root)
            .EnsureSuccess();

        AssertPrintsValueBoundAndPole(scratch.PathTo("main"));
    }

    [InstalledFact("python3")]
    public void ThePythonSourceRuns()
    {
        Output($"compute {Name} --output", scratch.PathTo("bura.py"));

        AssertPrintsValueBoundAndPole(
            "python3", "-c", "import bura; print(bura.evaluate(0.0625), bura.ERROR, bura.POLES[0])");
    }

    private void AssertPrintsValueBoundAndPole(string program, params string[] arguments)
    {
        string output = ChildProcess.Run(program, arguments, scratch.Root).EnsureSuccess().Output;
        double[] printed =
        [
            .. output
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];
        Entry entry = Stored(Name);

        Assert.Equal(0.5 / 51, printed[0], entry.ErrorBound);
        Assert.Equal(InDoubles(entry).Evaluate(0.0625), printed[0], 1e-17);
        Assert.Equal([entry.ErrorBound, entry.Poles[0].ToDouble()], printed[1..]);
    }
}
