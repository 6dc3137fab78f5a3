using static Bura.Tool.Tests.ToolRunner;

namespace Bura.Tool.Tests;

public class RegenerationTests
{
    [ExhaustiveTheory]
    [InlineData("catalogue", "", 792)]
    [InlineData("families", "--decades 1,2", 5)]
    public void TheCommandWritesTheCommittedBytes(string command, string options, int count)
    {
        using var scratch = new ScratchFolder();

        Output($"{command} {options} --output", scratch.Root);

        string[] files = Directory.GetFiles(scratch.Root);
        Assert.Equal(count, files.Length);
        Assert.All(
            files,
            file =>
                Assert.Equal(
                    File.ReadAllBytes(Repository.PathTo($"precompute/data/{command}/{Path.GetFileName(file)}")),
                    File.ReadAllBytes(file)));
    }
}
