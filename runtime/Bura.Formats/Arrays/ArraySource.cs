using Bura.Formats.Input;
using Bura.Formats.Tables;

namespace Bura.Formats.Arrays;

/// <summary>A file that should hold a matrix or a vector, in the format that its first bytes or name show.</summary>
internal sealed class ArraySource
{
    // Enough for the first line of any format.
    private const int HeadLength = 256;

    private readonly SourceFile file;
    private readonly ArrayChoice? arrays;
    private readonly MeshFile? mesh;
    private readonly Dictionary<string, Table> tables = [];

    // MATLAB counts from 1, and NumPy from 0.
    private readonly int firstIndex = 1;

    public ArraySource(SourceFile file)
    {
        this.file = file;
        ReadOnlySpan<byte> start = Head;
        string extension = SourceFile.ExtensionOf(file.Name);
        if (start.StartsWith(NpyFormat.Magic) || extension == ".npy")
        {
            (arrays, firstIndex) = (new(file, [NpyFormat.Read(file, "array", file.Bytes)]), 0);
        }
        else if (start.StartsWith("PK\x03\x04"u8) || extension == ".npz")
        {
            (arrays, firstIndex) = (new(file, new NpzReader(file).Read()), 0);
        }
        else if (start.StartsWith("MATLAB "u8) && Head.IndexOf("MAT-file"u8) > 0)
        {
            arrays = new(file, new Mat5Reader(file).Read());
        }
        else if (extension == ".mat" && start[..Math.Min(start.Length, sizeof(int))].Contains((byte)0))
        {
            arrays = new(file, Mat4Reader.Read(file));
        }
        else if (MeshFile.HasMeshExtension(file.Name))
        {
            mesh = new MeshFile(file);
        }
    }

    /// <summary>The table that the latest vector was taken from, which knows what was left out of it.</summary>
    public Table? Table { get; private set; }

    private ReadOnlySpan<byte> Head => file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, HeadLength));

    private bool IsMatrixMarket => Head.IndexOf("MatrixMarket"u8) >= 0;

    /// <summary>Whether a name picks a matrix, or a vector, out of this file.</summary>
    public bool Has(string name, bool isMatrix)
    {
        if (arrays is not null || isMatrix)
        {
            return arrays?.Has(name, isMatrix) ?? false;
        }

        return mesh?.PointArrayNames.Contains(name) ?? (!IsMatrixMarket && TableFor(name).HasColumn(name));
    }

    public SymmetricMatrix ReadMatrix(string? name) => arrays is not null
        ? arrays.Matrix(name).ToMatrix(file, firstIndex)
        : MatrixMarket.ReadMatrix(name is null ? file.Open() : throw NoNames(name), file.Name);

    public double[] ReadVector(string? name)
    {
        if (arrays is not null)
        {
            return arrays.Vector(name).ToVector(file);
        }

        if (mesh is not null)
        {
            return mesh.GetPointArray(name ?? OnlyPointArray(mesh));
        }

        if (name is not null)
        {
            return IsMatrixMarket ? throw NoNames(name) : Column(name);
        }

        // An index has no heading, and must not pass for the values where those are missing.
        if (!IsMatrixMarket && Head.TrimStart((byte)'"') is [(byte)',' or (byte)';' or (byte)'\t', ..])
        {
            return Column(null);
        }

        // A single column needs no cutting into cells, and so no memory for them.
        try
        {
            return VectorFile.Read(file.Open(), file.Name);
        }
        catch (InvalidInputException) when (!IsMatrixMarket && TableText.HasSeparator(file))
        {
            return Column(null);
        }
    }

    private double[] Column(string? name)
    {
        Table = TableFor(name);
        return Table.GetVector(name);
    }

    private Table TableFor(string? name) => tables.TryGetValue(name ?? "", out Table? table)
        ? table
        : tables[name ?? ""] = new Table(file, name is null ? [] : [name]);

    private string OnlyPointArray(MeshFile source) => source.PointArrayNames.Count == 1
        ? source.PointArrayNames.Single()
        : throw InvalidInputException.Because(
            InputFault.UnnamedColumn,
            $"{file.Name} has not just one point array, but {UserText.List(source.PointArrayNames)}.",
            "Name the one to read.");

    private InvalidInputException NoNames(string name) =>
        file.Error($"this format has no names, so there is no {UserText.Quote(name)}. Leave the name out.");
}
