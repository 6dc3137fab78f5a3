using System.Globalization;
using System.Runtime.Versioning;
using Bura.Files;
using static Bura.Runtime.Tests.Files.FileSamples;

namespace Bura.Runtime.Tests.Files;

public sealed class WritingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("u.mtx")]
    [InlineData("u.mtx.gz")]
    public void WhatIsWrittenReadsBackToTheBit(string name)
    {
        var random = new Random(3);
        double[] vector =
        [
            -0.0,
            0,
            double.Epsilon,
            double.MinValue,
            .. Enumerable.Range(0, 5000).Select(_ => AnyFiniteDouble(random)),
        ];
        string path = folder.PathTo(name);
        MatrixMarket.Write(path, vector);
        Assert.Equal(
            vector.Select(BitConverter.DoubleToInt64Bits),
            VectorFile.Read(path).Select(BitConverter.DoubleToInt64Bits));

        var builder = new SymmetricMatrixBuilder(1000);
        for (int e = 0; e < 5000; e++)
        {
            builder.Add(random.Next(1000), random.Next(1000), AnyFiniteDouble(random) / 4);
        }

        SymmetricMatrix matrix = builder.Build();
        MatrixMarket.Write(path, matrix);
        SymmetricMatrix copy = MatrixMarket.ReadMatrix(path);
        Assert.Equal(matrix.Columns, copy.Columns);
        Assert.Equal(matrix.Values, copy.Values);
        Assert.Equal(name.EndsWith(".gz", StringComparison.Ordinal), File.ReadAllBytes(path)[0] == 0x1F);
    }

    [Fact]
    public void NothingDependsOnTheCulture()
    {
        CultureInfo original = CultureInfo.CurrentCulture;
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat = new NumberFormatInfo
        {
            NumberDecimalSeparator = ",",
            NumberGroupSeparator = ".",
            NegativeSign = "−",
        };
        CultureInfo.CurrentCulture = culture;
        try
        {
            using var text = new MemoryStream();
            MatrixMarket.Write(text, Matrix(Clean));
            Assert.Equal(Bytes(Clean), text.ToArray());
            Assert.Contains("row -1 ", Refusal(() => Matrix("MM coordinate real general|1 1 1|-1 1 1|")));
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        string path = folder.Write("u.mtx", "old");
        Assert.Contains(
            "row 1", Assert.Throws<InvalidInputException>(() => MatrixMarket.Write(path, [1, double.NaN])).Message);
        Assert.Throws<IOException>(() => OutputFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            Assert.Equal("old", File.ReadAllText(path));
            throw new IOException("The disk is full.");
        }));
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void AWrongPathIsBadInput()
    {
        Assert.Contains(
            "folder does not exist",
            Assert.Throws<InvalidInputException>(() => MatrixMarket.Write(folder.PathTo("none/u.mtx"), [1])).Message);
        Assert.Contains(
            "not the name of a file",
            Assert.Throws<InvalidInputException>(() => MatrixMarket.Write(folder.Root, [1])).Message);
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void ALinkStaysALinkAndPermissionsAreKept()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string target = folder.Write("real/u.mtx", "old");
        File.SetUnixFileMode(target, Private);
        Directory.CreateDirectory(folder.PathTo("real/inner"));
        Directory.CreateSymbolicLink(folder.PathTo("shortcut"), "real/inner");
        string link = File.CreateSymbolicLink(folder.PathTo("shortcut/link.mtx"), "../u.mtx").FullName;

        MatrixMarket.Write(link, [7]);

        Assert.Equal([7], VectorFile.Read(target));
        Assert.NotNull(new FileInfo(link).LinkTarget);
        Assert.Equal(Private, File.GetUnixFileMode(target));
    }

    [UnixFact]
    public async Task ANamedPipeIsWrittenThroughAndRead()
    {
        string pipe = folder.PathTo("pipe");
        ChildProcess.Run("mkfifo", [pipe]).EnsureSuccess();
        Task<double[]> reading = Task.Run(() => VectorFile.Read(pipe));
        Task writing = Task.Run(() => MatrixMarket.Write(pipe, [1, 2]));
        await Task.WhenAll(reading, writing).WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal(new double[] { 1, 2 }, await reading);
        Assert.Equal(0, new FileInfo(pipe).Length);
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs Unix links and pipes." : null;
    }
}
