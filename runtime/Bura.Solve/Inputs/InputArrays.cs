using Bura.Formats.Arrays;
using Bura.Formats.Input;
using Bura.Solve.Options;

namespace Bura.Solve.Inputs;

/// <summary>
/// Reads the matrices and vectors of a request. --column picks from each file that has the name, and FILE:NAME from
/// one file alone.
/// </summary>
internal sealed class InputArrays(string? column)
{
    private readonly List<string> tableWarnings = [];
    private readonly Dictionary<string, ArraySource> opened = [];

    /// <summary>What the tables of this run have left out, or read in doubt.</summary>
    public IEnumerable<string> Warnings => tableWarnings.Distinct();

    /// <summary>Demands that some file has the column. The first one otherwise says what it has instead.</summary>
    public void RequireColumnIn(string?[] vectors, string?[] matrices)
    {
        if (column is null)
        {
            return;
        }

        string[] vectorFiles = [.. vectors.OfType<string>().Select(path => Split(path).Path)];
        string[] matrixFiles = [.. matrices.OfType<string>().Select(path => Split(path).Path).Where(HoldsArrays)];
        if (vectorFiles.Any(path => Open(path).Has(column, isMatrix: false))
            || matrixFiles.Any(path => Open(path).Has(column, isMatrix: true)))
        {
            return;
        }

        Flags.Require(
            vectorFiles.Length + matrixFiles.Length > 0,
            "--column picks from a table, a .mat or .npz file or a mesh, and none is given. Leave it out.");
        if (vectorFiles is [var first, ..])
        {
            Open(first).ReadVector(column);
        }
        else
        {
            Open(matrixFiles[0]).ReadMatrix(column);
        }
    }

    // Matrix Market is read as a stream, with no limit on its length and nothing more to load.
    public SymmetricMatrix Matrix(string argument)
    {
        var (path, name) = Split(argument);
        return name is null && !HoldsArrays(path) ? MatrixMarket.ReadMatrix(path) : NamedMatrix(path, name);
    }

    public double[] Vector(string argument, int length, string owner, string role)
    {
        var (path, name) = Split(argument);
        bool isPlain = name is null && SourceFile.ExtensionOf(path) == ".mtx";
        double[] values = isPlain ? VectorFile.Read(path) : NamedVector(path, name);
        if (values.Length != length)
        {
            // A row that was left out may well be the cause.
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"{argument} has {values.Length} values, but {owner} has {length} {role}.",
                string.Join(' ', Warnings.Prepend("Give one value for each.")));
        }

        return values;
    }

    public static bool Exists(string argument) => Path.Exists(FileOf(argument));

    /// <summary>The file of an argument that may be FILE:NAME.</summary>
    public static string FileOf(string argument) => Split(argument).Path;

    private static bool HoldsArrays(string path) => SourceFile.ExtensionOf(path) is ".npy" or ".npz" or ".mat";

    private static (string Path, string? Name) Split(string argument)
    {
        int colon = argument.LastIndexOf(':');
        bool isNamed = colon > 0 && !Path.Exists(argument) && File.Exists(argument[..colon]);
        return isNamed ? (argument[..colon], argument[(colon + 1)..]) : (argument, null);
    }

    private SymmetricMatrix NamedMatrix(string path, string? name) =>
        Open(path).ReadMatrix(name ?? ColumnOf(path, isMatrix: true));

    private double[] NamedVector(string path, string? name)
    {
        ArraySource source = Open(path);
        double[] values = source.ReadVector(name ?? ColumnOf(path, isMatrix: false));
        tableWarnings.AddRange(source.Table?.Warnings.Select(warning => warning.Message) ?? []);
        return values;
    }

    private string? ColumnOf(string path, bool isMatrix) =>
        column is not null && Open(path).Has(column, isMatrix) ? column : null;

    private ArraySource Open(string path) =>
        opened.TryGetValue(path, out var source) ? source : opened[path] = new ArraySource(SourceFile.Read(path));
}
