using System.Text;
using System.Text.Json;

namespace Bura.Package.Tests;

public sealed class NativeAotTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [PackageFact]
    public void EmbeddedIsSmallAllocatesNothingAndHoldsOnlyItsOwnEntry()
    {
        string program = Path.Combine(Publishing.Publish(Repository.PathTo("samples/Embedded"), scratch, "embedded"), "Embedded");

        Assert.Contains("heap bytes allocated: 0\n", ChildProcess.Run(program, []).EnsureSuccess().Output);
        byte[] binary = File.ReadAllBytes(program);
        Assert.InRange(binary.Length - new FileInfo(Publishing.EmptyProgram(scratch)).Length, 0, 150_000);
        bool Holds(byte[] bytes) => binary.AsSpan().IndexOf(bytes) >= 0;

        // The first shifts of the paper's two examples: the sample names only the first.
        Assert.True(Holds(BitConverter.GetBytes(7.6869129212016636558276595E-1)));
        Assert.False(Holds(BitConverter.GetBytes(2.4736399561644631729004006E-1)[2..]));
        Assert.All(["PeterO", "EFloat", "Precompute", "Q400"], word => Assert.False(Holds(Encoding.UTF8.GetBytes(word)), word));
    }

    [PackageFact]
    public void BuraSolveRunsNativelyAndReportsItsVectorWidth()
    {
        string program = Path.Combine(Publishing.Publish(Repository.PathTo("runtime/Bura.Solve"), scratch, "solve", "--use-current-runtime", "-p:PublishAot=true"), "bura-solve");
        scratch.Write("a.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n6\n-1\n-1\n6\n-1\n6\n");

        // The constant vector has eigenvalue 4.
        foreach (string method in new[] { "direct", "cg" })
        {
            var run = ChildProcess.Run(program, ["a.mtx", "--alpha", "1/2", "--tolerance", "1e-12", "--method", method, "--json", "--output", "u.mtx"], scratch.Root);
            Assert.Equal(128, JsonDocument.Parse(run.EnsureSuccess().Output).RootElement.GetProperty("vectorBits").GetInt32());
            Assert.All(File.ReadAllLines(scratch.PathTo("u.mtx"))[^3..], line => Assert.Equal(0.5, double.Parse(line, System.Globalization.CultureInfo.InvariantCulture), 5e-13));
        }

        Assert.False(File.Exists(program + ".dll"));
    }
}
