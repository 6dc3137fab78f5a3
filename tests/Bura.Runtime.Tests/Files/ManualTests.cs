namespace Bura.Runtime.Tests.Files;

/// <summary>The code of docs/files.md.</summary>
public class ManualTests
{
    [Fact]
    public void TheExampleReadsAndWrites()
    {
        using var folder = new ScratchFolder();
        string matrixPath = folder.Write("K.mtx", FileSamples.Expand(FileSamples.Clean)),
            vectorPath = folder.Write("f.csv", "f\n1\n2\n3\n"),
            outputPath = folder.PathTo("u.mtx");

        SymmetricMatrix stiffness = MatrixMarket.ReadMatrix(matrixPath);
        double[] f = VectorFile.Read(vectorPath);
        MatrixMarket.Write(outputPath, f);

        Assert.Equal(3, stiffness.Size);
        Assert.Equal("%%MatrixMarket matrix array real general\n3 1\n1\n2\n3\n", File.ReadAllText(outputPath));
    }
}
