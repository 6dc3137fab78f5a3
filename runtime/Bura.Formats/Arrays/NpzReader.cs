using System.IO.Compression;
using Bura.Formats.Compression;
using Bura.Formats.Input;

namespace Bura.Formats.Arrays;

/// <summary>Reads a zip of NumPy arrays: either named arrays, or the parts of one of SciPy's sparse matrices.</summary>
internal sealed class NpzReader(SourceFile file)
{
    private const string MatrixName = "matrix";

    private readonly Dictionary<string, byte[]> members = [];

    public List<StoredArray> Read()
    {
        Unzip();
        return members.ContainsKey("format") && members.ContainsKey("shape") && members.ContainsKey("data")
            ? [ReadSparse()]
            : [.. members.Select(member => NpyFormat.Read(file, member.Key, member.Value))];
    }

    private void Unzip()
    {
        string place = "in its list of arrays";
        try
        {
            using var zip = new ZipArchive(new MemoryStream(file.Bytes), ZipArchiveMode.Read);
            foreach (var entry in zip.Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal)))
            {
                string name = entry.FullName[..^".npy".Length];
                place = $"array {UserText.Quote(name)}";
                byte[] bytes = members[name] = new byte[file.Allow(entry.Length)];
                using Stream stream = entry.Open();
                stream.ReadExactly(bytes);

                // The framework does not test the checksum.
                if (Checksum.Crc32.Of(bytes) != entry.Crc32)
                {
                    throw file.Damaged(place);
                }
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException
            or ArgumentOutOfRangeException)
        {
            throw file.Damaged(place);
        }

        if (members.Count == 0)
        {
            throw file.Error($"this zip archive or spreadsheet holds no NumPy array. Unpack it, or save it as CSV.");
        }
    }

    private StoredArray ReadSparse()
    {
        StoredArray data = NpyFormat.ReadAnyShape(file, "data", members["data"], out long[] dataShape);
        if (data.Flaw is not null)
        {
            return StoredArray.Unusable(MatrixName, data.Flaw);
        }

        var shape = Part("shape") is [>= 0 and < int.MaxValue and var height, >= 0 and < int.MaxValue and var width]
            ? ((long)height, (long)width)
            : throw file.Damaged("array 'shape'");
        string format = NpyFormat.ReadText(file, "format", members["format"]);
        var (rows, columns, values) = format switch
        {
            "coo" => (Part("row"), Part("col"), data.Values),
            "csr" => (Expand(shape.Item1), Part("indices"), data.Values),
            "csc" => (Part("indices"), Expand(shape.Item2), data.Values),
            "dia" => FromDiagonals(data, shape),
            "bsr" when dataShape is [_, > 0, > 0] && data.IsRowByRow => FromBlocks(data, dataShape, shape.Item1),
            _ => throw file.Error($"the sparse format {UserText.Quote(format)} is not supported. Save it as CSR."),
        };
        return StoredArray.Sparse(file, MatrixName, shape, rows, columns, values) with { Rounding = data.Rounding };
    }

    // Diagonal k holds, at place j, the entry in column j and row j − offset(k).
    private (double[], double[], double[]) FromDiagonals(StoredArray data, (long Rows, long Columns) shape)
    {
        double[] offsets = Part("offsets");
        int width = data.Values.Length / Math.Max(offsets.Length, 1);
        int Diagonal(int i) => data.IsRowByRow ? i / width : i % offsets.Length;
        double Column(int i) => data.IsRowByRow ? i % width : i / offsets.Length;
        double Row(int i) => Column(i) - offsets[Diagonal(i)];
        int[] inside = [.. Enumerable.Range(0, width * offsets.Length)
            .Where(i => Row(i) >= 0 && Row(i) < shape.Rows && Column(i) < shape.Columns)];
        return ([.. inside.Select(Row)], [.. inside.Select(Column)], [.. inside.Select(i => data.Values[i])]);
    }

    private (double[], double[], double[]) FromBlocks(StoredArray data, long[] shape, long rows)
    {
        long height = shape[1], width = shape[2], size = height * width;
        double[] blockRows = Expand(rows / height), blockColumns = Part("indices");
        var entries = blockRows.Length == shape[0] && blockColumns.Length == shape[0]
            ? Enumerable.Range(0, data.Values.Length)
            : throw file.Damaged("array 'indices'");
        return (
            [.. entries.Select(i => (blockRows[i / size] * height) + (i % size / width))],
            [.. entries.Select(i => (blockColumns[i / size] * width) + (i % width))],
            data.Values);
    }

    private double[] Expand(long lines) =>
        StoredArray.Expand(file, MatrixName, Part("indptr"), lines, mostEntries: members["data"].Length);

    private double[] Part(string name) => members.TryGetValue(name, out byte[]? bytes)
        ? NpyFormat.Read(file, name, bytes).Values
        : throw file.Error($"the sparse matrix lacks its '{name}'. Save it again with scipy.sparse.save_npz.");
}
