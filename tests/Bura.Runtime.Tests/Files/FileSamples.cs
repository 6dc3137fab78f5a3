using System.IO.Compression;
using System.Text;

namespace Bura.Runtime.Tests.Files;

/// <summary>
/// Small files in memory. A bar in a text stands for a line break, and MM for the start of a matrix's banner.
/// </summary>
internal static class FileSamples
{
    public const string Clean = "MM coordinate real symmetric|3 3 5|1 1 1500|2 1 -1|2 2 4|3 2 -0.25|3 3 2|";

    public static double[] CleanEntries => [1500, -1, 0, -1, 4, -0.25, 0, -0.25, 2];

    public static string Expand(string text) =>
        text.Replace("MM ", "%%MatrixMarket matrix ", StringComparison.Ordinal).Replace('|', '\n');

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(Expand(text));

    public static SymmetricMatrix Matrix(byte[] file) => MatrixMarket.ReadMatrix(new MemoryStream(file), "a.mtx");

    public static SymmetricMatrix Matrix(string text) => Matrix(Bytes(text));

    public static double[] Vector(byte[] file) => VectorFile.Read(new MemoryStream(file), "f.txt");

    public static double[] Vector(string text) => Vector(Bytes(text));

    public static string Refusal(Func<object> read)
    {
        var refusal = Assert.Throws<InvalidInputException>(read);
        Assert.NotEqual(InputFault.Unspecified, refusal.Cause);
        return refusal.Message;
    }

    public static double[] Dense(SymmetricMatrix matrix) =>
        [
            .. from row in Enumerable.Range(0, matrix.Size)
            from column in Enumerable.Range(0, matrix.Size)
            select matrix[row, column],
        ];

    public static byte[] Gzip(byte[] content)
    {
        using var archive = new MemoryStream();
        using (var gzip = new GZipStream(archive, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return archive.ToArray();
    }

    public static double AnyFiniteDouble(Random random)
    {
        double value = BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue));
        return double.IsFinite(value) ? value : AnyFiniteDouble(random);
    }
}
