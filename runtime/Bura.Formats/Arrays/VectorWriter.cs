using System.IO.Compression;

namespace Bura.Formats.Arrays;

/// <summary>Writes a vector under the name u, in the formats that hold named arrays.</summary>
internal static class VectorWriter
{
    public static void WriteNpz(Stream stream, double[] values)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        ZipArchiveEntry entry = archive.CreateEntry("u.npy", CompressionLevel.NoCompression);

        // A fixed date, so that equal vectors give equal files.
        entry.LastWriteTime = new DateTime(1980, 1, 1);
        using Stream content = entry.Open();
        NpyFormat.Write(content, values);
    }

    /// <summary>Writes a MAT-file of level 4, which MATLAB, Octave and SciPy all load.</summary>
    public static void WriteMat(Stream stream, double[] values)
    {
        const int LittleEndianDoubles = 0, Columns = 1, NoImaginaryPart = 0;
        ReadOnlySpan<byte> name = "u\0"u8;
        var writer = new BinaryWriter(new BufferedStream(stream));
        Array.ForEach([LittleEndianDoubles, values.Length, Columns, NoImaginaryPart, name.Length], writer.Write);
        writer.Write(name);
        Array.ForEach(values, writer.Write);
        writer.Flush();
    }
}
