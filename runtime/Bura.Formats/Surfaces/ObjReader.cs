using Bura.Files;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Surfaces;

/// <summary>Reads Wavefront OBJ: vertices, faces and lines, with its groups and objects as regions.</summary>
internal sealed class ObjReader(Scanner input, MeshDraft draft)
{
    private readonly Dictionary<string, int> numberOfGroup = [];
    private readonly List<int> corners = [];
    private int label = MeshDraft.NoGroups;

    public static void Read(Scanner input, MeshDraft draft)
    {
        draft.IsSurfaceModel = true;
        var reader = new ObjReader(input, draft);
        while (input.Remaining > 0)
        {
            reader.ReadStatement(reader.NextStatement());
        }
    }

    // A backslash carries a statement on to the next line.
    private ReadOnlySpan<byte> NextStatement()
    {
        ReadOnlySpan<byte> line = input.Line();
        List<byte>? joined = null;
        for (; line is [.., (byte)'\\'] && !Tokens.IsComment(line); line = input.Line())
        {
            (joined ??= []).AddRange([.. line[..^1], (byte)' ']);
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
            case [(byte)'f']:
                ReadOnlySpan<int> face = ReadCorners(rest);
                draft.AddCell(CellType.Polygon(face.Length), face, label, input);
                break;
            case [(byte)'l']:
                for (ReadOnlySpan<int> path = ReadCorners(rest); path.Length > 1; path = path[1..])
                {
                    draft.AddCell(CellType.Segment, path[..2], label, input);
                }

                break;
            case [(byte)'g' or (byte)'o']:
                StartGroup(UserText.Printable(UserText.Decode(Tokens.Trim(rest))));
                break;
            case [var first, ..] when !char.IsAsciiLetter((char)first) || keyword.Contains((byte)0):
                throw input.Unexpected(keyword, "a statement such as v or f");
        }
    }

    // A corner is vertex/texture/normal. Vertices count from 1, or backwards from −1.
    private ReadOnlySpan<int> ReadCorners(ReadOnlySpan<byte> rest)
    {
        corners.Clear();
        while (Tokens.Next(ref rest) is { IsEmpty: false } word)
        {
            int slash = word.IndexOf((byte)'/'), count = draft.Points.Count;
            long index = input.ToWhole(input.Parse(slash < 0 ? word : word[..slash]));
            corners.Add(index != 0 && Math.Abs(index) <= count
                ? (int)(index < 0 ? count + index : index - 1)
                : throw input.Error($"vertex {index} is not among the {count} above. OBJ counts them from 1."));
        }

        return System.Runtime.InteropServices.CollectionsMarshal.AsSpan(corners);
    }

    private void StartGroup(string name)
    {
        numberOfGroup.TryAdd(name, numberOfGroup.Count + 1);
        int number = numberOfGroup[name];
        draft.GroupNames[(1, number)] = draft.GroupNames[(2, number)] = name;
        label = name.Length == 0 ? MeshDraft.NoGroups : draft.LabelOf(number);
    }
}
