using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using static Bura.Tool.Tests.ToolRunner;

namespace Bura.Tool.Tests;

public class CommandTests
{
    [Fact]
    public void TheHelpIsAsRecorded()
    {
        string[] commands = ["", "compute", "table", "plot", "verify", "catalogue", "families"];
        string help = string.Join("\n", commands.Select(command => Output(command + " --help")));

        // The terminal's width decides where lines break.
        static string[] Words(string text) => text.Split((char[])null, StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(Words(File.ReadAllText(Repository.PathTo("tests/Bura.Tool.Tests/help.txt"))), Words(help));
    }

    [Theory]
    [InlineData("compute --alpha 1 --degree 4", "Alpha is 1")]
    [InlineData("compute --alpha 0,5 --degree 4", "--alpha: '0,5' is not a number")]
    [InlineData("compute --alpha 0.5 --degree 101", "--degree: '101' is not a whole number from 1 to 100")]
    [InlineData("compute --alpha 0.5 --degree 4 --q -1", "Q is -1")]
    [InlineData("compute --alpha 0.5 --degree 4 --delta 1", "Delta is 1")]
    [InlineData("compute --alpha 0.5 --degree 4 --relative", "Give a positive delta")]
    [InlineData("compute --alpha 0.5", "either --degree or --tolerance")]
    [InlineData("compute --alpha 0.5 --degree 4 --tolerance 1e-3", "either --degree or --tolerance")]
    [InlineData("compute --degree 4", "Give --alpha")]
    [InlineData("compute --alfa 0.5", "There is no option '--alfa'")]
    [InlineData("compute q000d8a5k6", "Write A50")]
    [InlineData("compute q000d8a50k6 --relative", "Leave out --relative")]
    [InlineData("compute q000d8a50k6 --format xml", "Choose from table, data, json")]
    [InlineData("compute q000d8a50k6 --format c --digits 8", "at least 17 digits")]
    [InlineData("compute q000d8a50k6 --output no-such-folder/a.json", "does not exist")]
    [InlineData("compute --alpha 0.001 --degree 20", "Raise delta")]
    [InlineData("table errors --degree 8..3", "from 8 to 100")]
    [InlineData("table errors --alpha 0.001 --degree 20,21", "Raise delta")]
    [InlineData("table eros", "Choose from errors")]
    [InlineData("plot error", "Give one --alpha and one --degree")]
    [InlineData("verify no-such-file", "There is no file or folder")]
    [InlineData("frobnicate", "frobnicate")]
    public void AMistakeGetsOneLineAndExitCodeTwo(string line, string cause)
    {
        ProcessResult result = Run(line);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(
            cause,
            Assert.Single(
                result.Errors.TrimEnd().Split('\n'), text => !text.StartsWith("Computing", StringComparison.Ordinal)));
    }

    [Fact]
    public void TheRealProgramKeepsResultsAndMessagesApart()
    {
        string program = Path.Combine(AppContext.BaseDirectory, "bura.dll");
        var german = new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8" };

        ProcessResult good = ChildProcess.Run(
            "dotnet", [program, "compute", "q000d8a50k3", "--format", "data"], environment: german);
        ProcessResult bad = ChildProcess.Run("dotnet", [program, "compute", "\u001b[31m"]);

        Assert.Equal(new ProcessResult(0, File.ReadAllText(CataloguePath("q000d8a50k3")), ""), good);
        Assert.Equal((2, ""), (bad.ExitCode, bad.Output));
        Assert.DoesNotContain('\u001b', bad.Errors);
    }

    [Fact]
    public void AFailedOrInterruptedCommandChangesNoFile()
    {
        using var scratch = new ScratchFolder();
        string path = scratch.Write("q000d0a25k3.bura", "kept");
        CancellationToken soon = Cancellation.After(milliseconds: 100);

        Assert.Equal(1, Run("catalogue --output", [scratch.Root], isTerminal: false, soon).ExitCode);
        Assert.Equal(1, Run("compute q000d8a50k6 --output", [path], isTerminal: false, soon).ExitCode);
        Assert.Equal(2, Run("compute q000d0a001k20 --output", path).ExitCode);

        Assert.Equal("kept", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(scratch.Root))));
    }

    [InstalledFact("mkfifo")]
    public async Task ALinkAndAPipeAreWrittenThroughAndStay()
    {
        const string Command = "compute q000d8a50k3 --format csv";
        using var scratch = new ScratchFolder();
        string real = scratch.Write("real.csv", "old"), pipe = scratch.PathTo("pipe");
        File.CreateSymbolicLink(scratch.PathTo("link.csv"), "real.csv");
        ChildProcess.Run("mkfifo", [pipe]).EnsureSuccess();

        // A process of its own, since a bare name needs the scratch folder as its current one.
        ChildProcess
            .Run(
                "dotnet",
                [typeof(Bura.Tool.BuraCommand).Assembly.Location, .. Command.Split(' '), "--output", "link.csv"],
                scratch.Root)
            .EnsureSuccess();
        Task<string> reading = Task.Run(() => File.ReadAllText(pipe));
        await Task.WhenAll(reading, Task.Run(() => Output($"{Command} --output", pipe)))
            .WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Equal(Output(Command), File.ReadAllText(real));
        Assert.Equal("real.csv", new FileInfo(scratch.PathTo("link.csv")).LinkTarget);
        Assert.Equal(Output(Command), await reading);
        Assert.Equal(0, new FileInfo(pipe).Length);
    }

    [Fact]
    public void AFolderIsWrittenWholeOrNotAtAll()
    {
        using var scratch = new ScratchFolder();
        string first = scratch.Write("d01k04.family", "kept");
        Directory.CreateDirectory(scratch.PathTo("d01k08.family"));

        Assert.Equal(2, Run("families --decades 1 --output", scratch.Root).ExitCode);

        Assert.Equal("kept", File.ReadAllText(first));
        Assert.Single(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void VerifyNamesEachBadFileAndAcceptsAnyEncoding()
    {
        using var scratch = new ScratchFolder();
        Entry entry = Stored("q000d8a50k6");
        File.WriteAllText(
            scratch.PathTo("wide.bura"), EntryFile.Write(entry).ReplaceLineEndings("\r\n"), Encoding.Unicode);
        File.Copy(ReferencePath("version1.family"), scratch.PathTo("good.family"));
        scratch.Write("inner/short.bura", EntryFile.Write(entry)[..400]);
        scratch.Write("forged.bura", EntryFile.Write(entry with { Error = EDecimal.FromString("1e-5") }));

        ProcessResult result = Run("verify", scratch.Root);

        Assert.Equal((2, "2 of 4 files passed.\n"), (result.ExitCode, result.Output));
        Assert.Matches("forged.bura: .* a peak is above the stated error", result.Errors);
        Assert.Matches(@"short.bura: Line \d+: ", result.Errors);
    }

    [Fact]
    public void TablesHaveThePapersLayout()
    {
        Assert.Equal(
            """
            Poles of the BURA

                  delta          0       1e-6
                  alpha       0.25       0.25
            q  k      j
            0  3      1  -1.36e-05  -9.29e-05
            """,
            string.Join("\n", Output("table poles --alpha 0.25 --delta 0,1e-6 --degree 3").Split('\n').Take(6)));
        Assert.Contains("0      5  2.69e-04", Output("table errors --alpha 1/2 --degree 4..5"));
        Assert.Contains("0  1      4  1.00e+00", Output("table points --alpha 0.5 --degree 1"));
        Assert.Contains(
            "ura1,0.5,200,100,0,3,coefficients,1,-2.35e-09\n",
            Output("table coefficients --alpha 0.5 --q 200 --base-q 100 --degree 3 --format csv"));
    }

    [Fact]
    public void AProgressBarLeavesTheResultAlone() =>
        Assert.Equal(
            Output("table errors --degree 2"),
            Run("table errors --degree 2", [], isTerminal: true, CancellationToken.None).EnsureSuccess().Output);

    [Theory]
    [InlineData("plot error --alpha 1/3 --delta 1e-8 --degree 6", 14)]
    [InlineData("plot error --alpha 0.5 --degree 2", 6)]
    [InlineData("plot convergence --alpha 0.25,0.5 --degree 1..4", 10)]
    public void PlotsAreWellFormedAndMarkEveryPoint(string line, int markers)
    {
        XElement svg = XDocument.Parse(Output(line)).Root;

        Assert.Equal("svg", svg.Name.LocalName);
        Assert.Equal(markers, svg.Descendants().Count(element => element.Name.LocalName == "ellipse"));
        Assert.DoesNotContain("NaN", svg.ToString());
    }

    [Fact]
    public void TheCommandsInTheManualParse()
    {
        string manual = File.ReadAllText(Repository.PathTo("docs/bura-command.md"));
        string[] lines =
        [
            .. Regex.Matches(manual, "^bura (.*)$", RegexOptions.Multiline).Select(match => match.Groups[1].Value),
        ];

        // Cancelled from the start, a command gets past its arguments and stops before any work.
        Assert.NotEmpty(lines);
        Assert.All(
            lines.Where(line => !line.StartsWith("verify", StringComparison.Ordinal)),
            line => Assert.Equal(1, Run(line, [], isTerminal: false, new CancellationToken(canceled: true)).ExitCode));
    }
}
