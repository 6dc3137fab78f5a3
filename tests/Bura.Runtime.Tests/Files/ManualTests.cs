using System.Text.RegularExpressions;

namespace Bura.Runtime.Tests.Files;

/// <summary>The code of docs/files.md, and where that of the optional packages' pages is compiled.</summary>
public class ManualTests
{
    [Theory]
    [InlineData("files", "tests/Bura.Runtime.Tests/Files/ManualTests.cs")]
    [InlineData("discretization", "tests/Bura.Discretization.Tests/ManualTests.cs", "tests/Bura.MathNet.Tests/SolveTests.cs")]
    [InlineData("clusters", "samples/Distributed/Program.cs")]
    public void EveryExampleIsTakenFromCodeThatRuns(string page, params string[] sources)
    {
        static string Squeeze(string code) => Regex.Replace(code, @"\s", "");
        string compiled = Squeeze(string.Concat(sources.Select(source => File.ReadAllText(Repository.PathTo(source)))));
        var examples = Regex.Matches(File.ReadAllText(Repository.PathTo($"docs/{page}.md")), "```csharp(.*?)```", RegexOptions.Singleline);

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(Squeeze(example.Groups[1].Value), compiled));
    }

    [Fact]
    public void TheExampleReadsAndWrites()
    {
        using var folder = new ScratchFolder();
        string matrixPath = folder.Write("K.mtx", FileSamples.Expand(FileSamples.Clean)), vectorPath = folder.Write("f.csv", "f\n1\n2\n3\n"), outputPath = folder.PathTo("u.mtx");

        SymmetricMatrix stiffness = MatrixMarket.ReadMatrix(matrixPath);
        double[] f = VectorFile.Read(vectorPath);
        MatrixMarket.Write(outputPath, f);

        Assert.Equal(3, stiffness.Size);
        Assert.Equal("%%MatrixMarket matrix array real general\n3 1\n1\n2\n3\n", File.ReadAllText(outputPath));
    }
}
