using System.IO.Compression;
using System.IO.Hashing;
using Bura.Formats.Input;

namespace Bura.Formats.Arrays;

/// <summary>Reads a zip of NumPy arrays: either named arrays, or the parts of one of SciPy's sparse matrices.</summary>
internal sealed class NpzReader(SourceFile file)
{
    private const string MatrixName = "matrix";

    private readonly Dictionary<string, byte[]> members = [];

    public List<StoredArray> Read() => file.WithinMemory<List<StoredArray>>(() =>
    {
        Unzip();
        return members.ContainsKey("format") && members.ContainsKey("shape") && members.ContainsKey("data")
            ? [ReadSparse()]
            : [.. members.Select(member => NpyFormat.Read(file, member.Key, member.Value))];
    });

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
                if (Crc32.HashToUInt32(bytes) != entry.Crc32)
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

        double[] lengths = Part("shape").ToArray(file);
        if (lengths.Length == 0 || !Array.TrueForAll(lengths, length => BinaryNumbers.IsIndex(length, int.MaxValue)))
        {
            throw file.Damaged("array 'shape'");
        }

        if (lengths.Length > 2)
        {
            return StoredArray.Unusable(MatrixName, "has more than two axes");
        }

        // SciPy stores an array of one axis as a single row.
        bool hasOneAxis = lengths.Length == 1;
        data = data with { Name = MatrixName, Rows = hasOneAxis ? 1 : (long)lengths[0], Columns = (long)lengths[^1] };
        string format = NpyFormat.ReadText(file, "format", members["format"]);
        return format switch
        {
            "coo" when members.ContainsKey("coords") => FromCoordinates(data, hasOneAxis),
            "coo" => FromEntries(data, Indices("row"), Indices("col")),
            "csr" or "csc" => FromCompressed(data, isByRows: format == "csr"),
            "dia" => FromDiagonals(data),
            "bsr" when dataShape is [_, > 0, > 0] && data.IsRowByRow => FromBlocks(data, dataShape),
            _ => throw file.Error($"the sparse format {UserText.Quote(format)} is not supported. Save it as CSR."),
        };
    }

    private StoredArray FromEntries(StoredArray data, int[] rows, int[] columns)
    {
        var sparse = StoredArray.Sparse(file, MatrixName, (data.Rows, data.Columns), rows, columns, data.Values);
        return sparse with { Rounding = data.Rounding };
    }

    // The array has a row for each axis.
    private StoredArray FromCoordinates(StoredArray data, bool hasOneAxis)
    {
        StoredArray stored = NpyFormat.Read(file, "coords", members["coords"]);
        int[] all = StoredArray.Indices(file, stored.Values);
        if (hasOneAxis)
        {
            return FromEntries(data, new int[all.Length], all);
        }

        int half = all.Length / 2;
        int[] Along(int axis) => [.. all.Where((_, i) => axis == (stored.IsRowByRow ? (i < half ? 0 : 1) : i % 2))];
        return FromEntries(data, Along(0), Along(1));
    }

    // The arrays may have room for more entries than the starts use.
    private StoredArray FromCompressed(StoredArray data, bool isByRows)
    {
        int[] places = Indices("indices");
        int[] lines = Expand(isByRows ? data.Rows : data.Columns, Math.Min(places.Length, data.Values.Length));
        Array.Resize(ref places, lines.Length);
        data = data with { Values = data.Values[..lines.Length] };
        return isByRows ? FromEntries(data, lines, places) : FromEntries(data, places, lines);
    }

    // Diagonal k holds, at place j, the entry in column j and row j − offset(k).
    private StoredArray FromDiagonals(StoredArray data)
    {
        StoredNumbers offsets = Part("offsets");
        int width = data.Values.Length / Math.Max(offsets.Length, 1);
        return (data with { Values = data.Values[..(width * offsets.Length)] }).WithoutZeros(file, i =>
        {
            int diagonal = data.IsRowByRow ? i / width : i % offsets.Length;
            long column = data.IsRowByRow ? i % width : i / offsets.Length;
            double row = column - offsets[diagonal];
            return row >= 0 && row < data.Rows && column < data.Columns ? ((long)row, column) : null;
        });
    }

    private StoredArray FromBlocks(StoredArray data, long[] shape)
    {
        long height = shape[1], width = shape[2], size = height * width;
        int[] blockColumns = Indices("indices"), blockRows = Expand(data.Rows / height, blockColumns.Length);
        if (blockRows.Length != shape[0] || blockColumns.Length != shape[0])
        {
            throw file.Damaged("array 'indices'");
        }

        return data.WithoutZeros(
            file,
            i => ((blockRows[i / size] * height) + (i % size / width), (blockColumns[i / size] * width) + (i % width)));
    }

    private int[] Expand(long lines, int mostEntries) =>
        StoredArray.Expand(file, MatrixName, Part("indptr"), lines, mostEntries);

    private int[] Indices(string name) => StoredArray.Indices(file, Part(name));

    private StoredNumbers Part(string name) => members.TryGetValue(name, out byte[]? bytes)
        ? NpyFormat.Read(file, name, bytes).Values
        : throw file.Error($"the sparse matrix lacks its '{name}'. Save it again with scipy.sparse.save_npz.");
}
