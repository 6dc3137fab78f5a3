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
    /// <summary>Reads a symmetric matrix.</summary>
    /// <param name="path">The file.</param>
    /// <param name="name">The array. By default the only square one, where sparse goes before dense.</param>
    /// <exception cref="InvalidInputException">The file is bad or ambiguous, or the matrix not symmetric.</exception>
    public static SymmetricMatrix ReadMatrix(string path, string? name = null) =>
        new ArraySource(SourceFile.Read(path)).ReadMatrix(name);

    /// <summary>Reads a vector.</summary>
    /// <param name="path">The file.</param>
    /// <param name="name">The array, column or point array. By default the only one, apart from an index.</param>
    /// <exception cref="InvalidInputException">The file is bad or ambiguous, or a value is missing.</exception>
    public static double[] ReadVector(string path, string? name = null) =>
        new ArraySource(SourceFile.Read(path)).ReadVector(name);

    /// <summary>
    /// Writes a vector as .npy, as .csv under the heading u, or with any other extension as Matrix Market. A failure
    /// leaves an existing file as it was.
    /// </summary>
    /// <exception cref="InvalidInputException">The file cannot be written.</exception>
    public static void Write(string path, ReadOnlySpan<double> vector)
    {
        ArgumentNullException.ThrowIfNull(path);
        double[] values = vector.ToArray();
        switch (SourceFile.ExtensionOf(path))
        {
            case ".npy":
                OutputFile.Write(path, stream => NpyFormat.Write(stream, values));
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
