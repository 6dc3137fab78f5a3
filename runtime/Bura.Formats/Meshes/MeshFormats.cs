using System.Text;
using Bura.Files;
using Bura.Formats.Gmsh;
using Bura.Formats.Input;
using Bura.Formats.Surfaces;
using Bura.Formats.Vtk;

namespace Bura.Formats.Meshes;

/// <summary>Tells from a file's name and first bytes whether it is a mesh, and which reader it needs.</summary>
internal static class MeshFormats
{
    private const int HeadLength = 256;

    private static readonly string[] Extensions =
        [".msh", ".msh2", ".msh4", ".vtu", ".vtp", ".vtk", ".obj", ".ply", ".stl"];

    public static bool HasOwnExtension(string path) => Extensions.Contains(SourceFile.ExtensionOf(path));

    /// <summary>Whether a file is a mesh, even one that we cannot read, and so no matrix.</summary>
    public static bool IsMesh(string path)
    {
        if (HasOwnExtension(path))
        {
            return true;
        }

        byte[] head = HeadOf(path);
        bool hasForeignName = ForeignFormat.WithExtensionOf(path) is not null;
        return head.AsSpan().IndexOf("MatrixMarket"u8) < 0
            && (hasForeignName || ForeignFormat.StartingAs(head) is not null || HasOwnStart(head));
    }

    // The first word decides where it can: OBJ and binary STL have none of their own.
    public static Action<Scanner, MeshDraft> ReaderFor(SourceFile file)
    {
        if (file.Bytes.Length == 0)
        {
            throw file.Error($"the file is empty. Copy or write it again.");
        }

        ReadOnlySpan<byte> head = file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, HeadLength));
        ForeignFormat? byStart = ForeignFormat.StartingAs(head), byName = ForeignFormat.WithExtensionOf(file.Name);
        string firstWord = new Scanner(file).Text();
        Action<Scanner, MeshDraft>? reader = (SourceFile.ExtensionOf(file.Name), firstWord) switch
        {
            (".stl", _) => StlReader.Read,
            (_, "ply") => PlyReader.Read,
            (_, "$MeshFormat" or "$Comments") => GmshReader.Read,
            (".obj", _) => ObjReader.Read,
            (_, ['#', ..]) when IsLegacyVtk(head) => LegacyVtkReader.Read,
            (_, ['<', ..]) when IsOwnXml(head) => VtuReader.Read,
            _ when (byStart ?? byName) is not null => null,
            (_, ['$', ..]) => GmshReader.Read,
            (_, ['<', ..]) => VtuReader.Read,
            _ => null,
        };
        return reader ?? throw (byStart ?? byName)?.Refusal(file) ?? file.Error(
            "line 1", $"this is not the start of a mesh. Give Gmsh, VTU, VTP, legacy VTK, OBJ, PLY or STL.");
    }

    private static bool HasOwnStart(ReadOnlySpan<byte> head) =>
        head.StartsWith("$MeshFormat"u8)
        || head.StartsWith("# vtk DataFile"u8)
        || head.StartsWith("ply"u8)
        || head.IndexOf("<VTKFile"u8) >= 0;

    private static bool IsLegacyVtk(ReadOnlySpan<byte> head) =>
        Tokens.Trim(head.TrimStart("# \t\r\n"u8)) is { Length: > 3 } words
        && Ascii.EqualsIgnoreCase(words[..3], "vtk"u8);

    private static bool IsOwnXml(ReadOnlySpan<byte> head) =>
        head.IndexOf("\"UnstructuredGrid\""u8) >= 0 || head.IndexOf("\"PolyData\""u8) >= 0;

    // A pipe, which has no length, is left alone: it could not be read again.
    private static byte[] HeadOf(string path)
    {
        try
        {
            if (!File.Exists(path)
                || (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
                    is not FileInfo { Exists: true, Length: > 0 })
            {
                return [];
            }

            using FileStream stream = File.OpenRead(path);
            var head = new byte[HeadLength];
            return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Whoever reads the file next says what is wrong with it.
            return [];
        }
    }
}
