using Bura.Discretization.Geometry;
using Bura.Files;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Surfaces;

/// <summary>Reads Wavefront OBJ: vertices, faces and lines, with its groups and objects as regions.</summary>
internal sealed class ObjReader(Scanner input, MeshDraft draft)
{
    private const int LongestNames = 4096;

    // What each corner of a path takes while it is listed, for the limit on unpacking. No face is that long.
    private const int BytesForCorner = 16;

    // Statements that add nothing to the domain.
    private static readonly string[] Shapeless =
    [
        "s", "p", "mg", "usemtl", "mtllib", "usemap", "maplib", "bevel", "c_interp", "d_interp", "lod", "shadow_obj",
        "trace_obj", "ctech", "stech",
    ];

    private readonly ObjGroups groups = new(draft);
    private readonly List<int> corners = [];
    private long linesRead;

    // Where the current statement starts.
    private long lineNumber;
    private long? firstSkipped;
    private int skipped;

    private CellMark Mark => new(groups.Label, lineNumber);

    public static void Read(Scanner input, MeshDraft draft) => new ObjReader(input, draft).Read();

    private void Read()
    {
        draft.IsSurfaceModel = true;
        draft.Names = new MeshNames(new("the cell on line", "the cells on lines"), new("vertex", "vertices", First: 1));
        while (input.Remaining > 0)
        {
            ReadStatement(NextStatement());
        }

        groups.Finish();
        if (firstSkipped is { } first)
        {
            draft.Warn(
                WarningCause.CellsDropped,
                $"{skipped} lines were skipped, as free-form shapes or as no OBJ at all. The first is line {first}.");
        }
    }

    // A backslash carries a statement on to the next line.
    private ReadOnlySpan<byte> NextStatement()
    {
        ReadOnlySpan<byte> line = input.Line();
        lineNumber = ++linesRead;
        List<byte>? joined = null;
        for (; line is [.., (byte)'\\'] && !Tokens.IsComment(line); line = input.Line())
        {
            (joined ??= []).AddRange([.. line[..^1], (byte)' ']);
            linesRead++;
        }

        line = joined is null ? line : (byte[])[.. joined, .. line];
        int comment = line.IndexOf((byte)'#');
        return comment < 0 ? line : line[..comment];
    }

    private void ReadStatement(ReadOnlySpan<byte> rest)
    {
        ReadOnlySpan<byte> keyword = Tokens.Next(ref rest);
        switch (keyword)
        {
            case [(byte)'v']:
                double x = input.Parse(Tokens.Next(ref rest)), y = input.Parse(Tokens.Next(ref rest));
                draft.AddPoint(new(x, y, input.Parse(Tokens.Next(ref rest))), input);
                break;
            case [(byte)'f'] or [(byte)'f', (byte)'o']:
                ReadOnlySpan<int> face = ReadCorners(rest);
                draft.AddCell(CellType.Polygon(face.Length), face, Mark, input);
                break;
            case [(byte)'l']:
                draft.AddChain(CellType.Segment, ReadCorners(rest), Mark, input);
                break;
            case [(byte)'g']:
                groups.StartGroups(NameIn(rest));
                break;
            case [(byte)'o']:
                groups.StartObject(NameIn(rest));
                break;
            case [_, ..] when keyword.Contains((byte)0):
                throw input.Unexpected(keyword, "a statement such as v or f");
            case [_, ..] when !IsOfNoAccount(keyword):
                firstSkipped ??= lineNumber;
                skipped++;
                break;
        }
    }

    // Those such as vt and vn are the most common by far.
    private static bool IsOfNoAccount(ReadOnlySpan<byte> keyword) =>
        keyword is [(byte)'v', >= (byte)'a'] || Shapeless.Contains(UserText.Decode(keyword));

    private string NameIn(ReadOnlySpan<byte> rest)
    {
        if (rest.Length > LongestNames)
        {
            throw input.Error($"its names are longer than the limit of {LongestNames} bytes. Shorten them.");
        }

        return UserText.Printable(UserText.Decode(Tokens.Trim(rest)).Replace('\t', ' '));
    }

    // A corner is vertex/texture/normal. Vertices count from 1, or backwards from −1.
    private ReadOnlySpan<int> ReadCorners(ReadOnlySpan<byte> rest)
    {
        corners.Clear();
        while (Tokens.Next(ref rest) is { IsEmpty: false } word)
        {
            draft.File.Allow(corners.Count > PolygonSplitter.MostCorners ? BytesForCorner : 0);
            int slash = word.IndexOf((byte)'/'), count = draft.Points.Count;
            long index = input.ToWhole(input.Parse(slash < 0 ? word : word[..slash]));
            corners.Add(index != 0 && Math.Abs(index) <= count
                ? (int)(index < 0 ? count + index : index - 1)
                : throw input.Error($"vertex {index} is not among the {count} above. OBJ counts them from 1."));
        }

        return System.Runtime.InteropServices.CollectionsMarshal.AsSpan(corners);
    }
}
