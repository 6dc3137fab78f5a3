using Bura.Files;
using Bura.Formats.Arrays;
using Bura.Formats.Input;

namespace Bura.Formats;

/// <summary>
/// Reads matrices and vectors from NumPy's .npy, SciPy's .npz, MATLAB's .mat up to version 7 and Matrix Market, and
/// vectors from tables and meshes too.
/// </summary>
public static class ArrayFile
{
    /// <summary>The formats in which a vector is written.</summary>
    internal static readonly string[] Extensions = [".mtx", ".npy", ".npz", ".mat", ".csv"];

    /// <summary>Reads a symmetric matrix.</summary>
    /// <param name="path">The file.</param>
    /// <param name="name">The array. By default the only square one, where sparse goes before dense.</param>
    /// <exception cref="InvalidInputException">The file is bad or ambiguous, or the matrix not symmetric.</exception>
    public static SymmetricMatrix ReadMatrix(string path, string? name = null) =>
        new ArraySource(SourceFile.Read(path)).ReadMatrix(name);

    /// <summary>Reads a vector.</summary>
    /// <param name="path">The file.</param>
    /// <param name="name">The array, column or point array. By default the only one, apart from an index.</param>
    /// <exception cref="InvalidInputException">
    /// The file is bad or ambiguous, a value is missing, or a row that could be data would be left out.
    /// </exception>
    public static double[] ReadVector(string path, string? name = null)
    {
        var source = new ArraySource(SourceFile.Read(path));
        double[] values = source.ReadVector(name);
        return source.Table?.DroppedRow is { } dropped
            ? throw new InvalidInputException(InputFault.BadFile, dropped.Message)
            : values;
    }

    /// <summary>Reads a vector, and tells of the lines of a table that were left out or read in doubt.</summary>
    /// <param name="path">The file.</param>
    /// <param name="name">The array, column or point array; null for the only one, apart from an index.</param>
    /// <param name="warnings">As <see cref="Table.Warnings"/>.</param>
    /// <exception cref="InvalidInputException">The file is bad or ambiguous, or a value is missing.</exception>
    public static double[] ReadVectorWithWarnings(string path, string? name, out IReadOnlyList<ResultWarning> warnings)
    {
        var source = new ArraySource(SourceFile.Read(path));
        double[] values = source.ReadVector(name);
        warnings = source.Table?.Warnings ?? [];
        return values;
    }

    /// <summary>
    /// Writes a vector as .npy; under the name u as .npz, .mat or .csv; or else as Matrix Market. A failure leaves an
    /// existing file as it was.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be written, or its name promises another format, as .xlsx does.
    /// </exception>
    public static void Write(string path, ReadOnlySpan<double> vector)
    {
        FormatNames.Require(path, Extensions);
        double[] values = vector.ToArray();
        switch (SourceFile.ExtensionOf(path))
        {
            case ".npy":
                OutputFile.Write(path, stream => NpyFormat.Write(stream, values));
                break;
            case ".npz":
                OutputFile.Write(path, stream => VectorWriter.WriteNpz(stream, values));
                break;
            case ".mat":
                OutputFile.Write(path, stream => VectorWriter.WriteMat(stream, values));
                break;
            case ".csv":
                Table.Write(path, ("u", values));
                break;
            default:
                MatrixMarket.Write(path, values);
                break;
        }
    }
}
