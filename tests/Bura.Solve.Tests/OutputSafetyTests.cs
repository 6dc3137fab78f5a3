using Bura.Discretization;
using Bura.Formats;

namespace Bura.Solve.Tests;

/// <summary>Whatever happens to bura-solve's output, no file is lost. In the scripts, S is the command.</summary>
public sealed class OutputSafetyTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public OutputSafetyTests()
    {
        folder.Write("K.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 2\n2 1 -1\n2 2 2\n");
        folder.Write("f.csv", "x,f\nm,kg\n7,1\n8,1\n");
        MeshFile.Write(folder.PathTo("r_0002.vtu"), Grid.UnitSquare(4).Triangulate());
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("ln -s K.mtx l.mtx; S l.mtx --output K.mtx", "K.mtx")]
    [InlineData("ln K.mtx h.mtx; S K.mtx --output h.mtx", "K.mtx")]
    [InlineData("mkdir -p a/b; ln -s a/b c; ln -s ../../K.mtx c/l.mtx; S K.mtx --output c/l.mtx", "K.mtx")]
    [InlineData("S /dev/stdin --output K.mtx < K.mtx", "K.mtx")]
    [InlineData("S K.mtx --rhs f.csv:f --output f.csv", "f.csv")]
    [InlineData("S r_0002.vtu --time 1 --steps 2 --output r.pvd", "r_0002.vtu")]
    [InlineData("S r_0002.vtu --time 1 --steps 1 --accuracy 0.01 --output r.pvd", "r_0002.vtu")]
    public void AnInputIsNeverOverwritten(string script, string input)
    {
        byte[] before = File.ReadAllBytes(folder.PathTo(input));
        ProcessResult run = Shell(script);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("would overwrite the input", run.Errors);
        Assert.Equal(before, File.ReadAllBytes(folder.PathTo(input)));
    }

    [Theory]
    [InlineData("cp -p K.mtx copy.mtx; S K.mtx --output copy.mtx", 0, "")]
    [InlineData("S K.mtx --output u.xlsx", 0, "u.xlsx was written as Matrix Market")]
    [InlineData("S K.mtx --rhs f.csv:f", 0, "warning: f.csv, line 2")]
    [InlineData("S K.mtx --rhs f.csv:f 2>/dev/full", 0, "")]
    [InlineData("S none.mtx 2>/dev/full", 2, "")]
    [InlineData("S none.mtx --output K.mtx/u.mtx", 2, "a folder that does not exist")]
    [InlineData("S K.mtx --merge-vertices", 2, "--merge-vertices needs a mesh")]
    public void ARunEndsWithItsUsualCodeAndMessage(string script, int code, string message)
    {
        ProcessResult run = Shell(script);
        Assert.Equal(code, run.ExitCode);
        Assert.Contains(message, run.Errors);
    }

    // Without W^X the runtime maps no file of its own, which the limit would refuse.
    [InstalledFact("mkfifo")]
    public void AWritePastTheLimitOnSizeLeavesTheOldFileAndNoDraft()
    {
        string old = folder.Write("u.png", "old");
        ProcessResult run = Shell("export DOTNET_EnableWriteXorExecute=0; ulimit -f 1; S K.mtx --output u.png");
        Assert.Equal((1, "old"), (run.ExitCode, File.ReadAllText(old)));
        Assert.Contains("limit on a file's size", run.Errors);
        Assert.Empty(Directory.GetFiles(folder.Root, ".bura-*"));
    }

    // The last file of the series is a pipe, which holds the command in its write until the signal has been sent.
    // The command may end before it opens the pipe, so the script opens it in a way that waits for no writer.
    [InstalledFact("mkfifo")]
    public void ASignalDuringTheWriteLeavesTheOldFiles()
    {
        string old = folder.Write("u_0000.vtu", "old");
        ProcessResult run = Shell("""
            mkfifo u.pvd
            dotnet "$0" r_0002.vtu --alpha 0.5 --time 0 --output u.pvd &
            until ls .bura-* >/dev/null 2>&1; do kill -0 $! || exit 9; sleep 0.1; done
            solver=$!; kill -TERM $solver; sleep 1
            exec 3<>u.pvd; wait $solver
            """);
        Assert.Equal((1, "old"), (run.ExitCode, File.ReadAllText(old)));
    }

    private ProcessResult Shell(string script)
    {
        string command = Programs.Command;
        const string Shorthand = "S() { dotnet \"$0\" --alpha 0.5 \"$@\"; }\n";
        return ChildProcess.Run("bash", ["-c", Shorthand + script, command], folder.Root);
    }
}
