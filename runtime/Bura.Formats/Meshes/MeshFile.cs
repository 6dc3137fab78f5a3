using Bura.Discretization;
using Bura.Files;
using Bura.Formats.Input;
using Bura.Formats.Meshes;
using Bura.Formats.Tables;
using Bura.Formats.Vtk;

namespace Bura.Formats;

/// <summary>A mesh from a file, with its groups and point arrays. It keeps the file's vertices in order.</summary>
public sealed class MeshFile
{
    private readonly string name;
    private readonly Dictionary<string, double[]> pointArrays;

    internal MeshFile(
        SourceFile file,
        bool mergesVertices = false,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var scanner = new Scanner(file);
        var draft = new MeshDraft(file, mergesVertices, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report((double)scanner.Position / file.Bytes.Length);
        });
        Mesh = file.WithinMemory(() =>
        {
            MeshFormats.ReaderFor(file)(scanner, draft);
            draft.Close();
            return new MeshFinisher(draft).Finish();
        });
        name = file.Name;
        pointArrays = draft.PointArrays;
        Warnings = draft.Warnings;
        HasSlit = draft.HasSlit;
    }

    /// <summary>The mesh, cut into simplices. The file's physical groups are its <see cref="Mesh.Groups"/>.</summary>
    public Mesh Mesh { get; }

    /// <summary>What was changed or left out in reading.</summary>
    public IReadOnlyList<ResultWarning> Warnings { get; }

    /// <summary>The names of the arrays that have one number for each vertex.</summary>
    public IReadOnlyCollection<string> PointArrayNames => pointArrays.Keys;

    /// <summary>Whether vertices on the boundary coincide.</summary>
    internal bool HasSlit { get; }

    /// <summary>Reads Gmsh 2.2 or 4.1, VTU, VTP, legacy VTK, OBJ, PLY or STL: text or binary, perhaps gzip.</summary>
    /// <param name="path">The file.</param>
    /// <param name="progress">Told the share of the file that has been read.</param>
    /// <param name="cancellation">Ends the reading with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The file is missing, damaged or too large, or the mesh bad.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh does not fit in memory.</exception>
    public static MeshFile Read(
        string path, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        new(SourceFile.Read(path), mergesVertices: false, progress, cancellation);

    /// <summary>
    /// Reads a mesh, and joins its cells wherever their vertices coincide to rounding. The first vertex at a place
    /// stands for the others. Those stay in the mesh, unused, and get its value in a solution.
    /// </summary>
    /// <inheritdoc cref="Read"/>
    public static MeshFile ReadMerged(
        string path, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        new(SourceFile.Read(path), mergesVertices: true, progress, cancellation);

    /// <summary>
    /// Writes values on a mesh, in the format of the extension: .vtu; .csv, with the coordinates; .png, with a panel
    /// for each array; or .npy or .mtx, for one array. A failure leaves an existing file as it was.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="arrays">Named values, one for each vertex.</param>
    /// <exception cref="InvalidInputException">The extension or a length is wrong, or writing is refused.</exception>
    public static void Write(string path, Mesh mesh, params (string Name, double[] Values)[] arrays)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(mesh);
        Columns.RequireLength(arrays, mesh.VertexCount, "vertex");
        switch (SourceFile.ExtensionOf(path), arrays.Length)
        {
            case (".vtu", _):
                OutputFile.Write(path, stream => new VtuWriter(mesh).Write(stream, arrays));
                break;
            case (".csv", _):
                Table.Write(path, [.. Enumerable.Range(0, mesh.SpaceDimension).Select(Coordinates), .. arrays]);
                break;
            case (".png", _):
                Picture.Write(path, [.. arrays.Select(Plot)]);
                break;
            case (".npy" or ".mtx", 1):
                ArrayFile.Write(path, arrays[0].Values);
                break;
            default:
                throw InvalidInputException.Because(
                    InputFault.BadSetting,
                    $"{path}: end the name in .vtu, .csv or .png, or for a single array in .npy or .mtx.");
        }

        Panel Plot((string Name, double[] Values) array) =>
            new FieldPanel(array.Name, mesh, array.Values) { ValueLabel = array.Name };

        (string, double[]) Coordinates(int axis) =>
            ("xyz"[axis].ToString(), [.. Enumerable.Range(0, mesh.VertexCount).Select(v => mesh.PositionOf(v)[axis])]);
    }

    /// <summary>
    /// Writes a solution on its own mesh as the array "u", in the format of the extension. A .vtu also gets
    /// <see cref="MeshSolution.GetCellErrors"/>, if there is an estimate, as the cell array "estimatedError".
    /// </summary>
    /// <exception cref="InvalidInputException">The extension is wrong, or writing is refused.</exception>
    public static void Write(string path, MeshSolution solution)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(solution);
        (string, double[])[] arrays = [("u", solution.Values)];
        if (SourceFile.ExtensionOf(path) != ".vtu")
        {
            Write(path, solution.Mesh, arrays);
            return;
        }

        OutputFile.Write(path, stream => new VtuWriter(solution.Mesh, solution.GetCellErrors()).Write(stream, arrays));
    }

    /// <summary>A copy of a point array. It holds NaN where the file gives no value.</summary>
    /// <exception cref="InvalidInputException">There is no such array. The message lists those that exist.</exception>
    public double[] GetPointArray(string name) => pointArrays.TryGetValue(name, out double[]? values)
        ? [.. values]
        : throw InvalidInputException.Because(
            InputFault.BadSetting,
            $"{this.name} has no point array {UserText.Quote(name)}. Its arrays: {UserText.List(PointArrayNames)}.");

    internal static bool HasMeshExtension(string path) => MeshFormats.HasOwnExtension(path);

    /// <summary>Whether vertices coincide, and yet no two of the file's cells have one in common.</summary>
    internal bool HasOnlyLooseCells()
    {
        bool IsShared(int vertex) =>
            Mesh.Topology.CellsAround(vertex).ToArray().DistinctBy(Mesh.Names.Cells.NumberOf).Skip(1).Any();
        return HasSlit && !Enumerable.Range(0, Mesh.VertexCount).Any(IsShared);
    }
}
