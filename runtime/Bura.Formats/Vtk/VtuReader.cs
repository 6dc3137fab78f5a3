using System.Globalization;
using System.Xml;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Vtk;

/// <summary>Reads the XML of .vtu and .vtp, and leaves the encoding of each array to <see cref="VtuData"/>.</summary>
internal sealed class VtuReader(MeshDraft draft)
{
    // What a piece or an array takes beyond its text, for the limit on unpacking.
    private const int BytesForElement = 256;

    private readonly SourceFile file = draft.File;
    private readonly List<PieceElement> pieces = [];
    private readonly Dictionary<string, string> settings = [];

    private bool IsPolygonal => settings.GetValueOrDefault("type") == "PolyData";

    public static void Read(Scanner input, MeshDraft draft) => new VtuReader(draft).Read();

    private void Read()
    {
        // Raw appended data is not XML, so the parser stops at its tag.
        int tag = file.Bytes.AsSpan().IndexOf("<AppendedData"u8);
        int underscore = tag < 0 ? -1 : Array.IndexOf(file.Bytes, (byte)'_', tag);
        int end = file.Bytes.AsSpan().LastIndexOf("</AppendedData>"u8);
        if (tag >= 0 && (underscore < 0 || end <= underscore))
        {
            throw file.Damaged("in the appended data");
        }

        ReadXml(tag < 0 ? file.Bytes : [.. file.Bytes.AsSpan(0, underscore), .. "</AppendedData></VTKFile>"u8]);
        string type = settings.GetValueOrDefault("type", "");
        if (type != "UnstructuredGrid" && !IsPolygonal)
        {
            throw file.Error(
                $"this XML has the type {UserText.Quote(type)}, not UnstructuredGrid or PolyData. Save it as .vtu.");
        }

        ReadOnlyMemory<byte> appended = tag < 0 ? default : file.Bytes.AsMemory((underscore + 1)..end);
        var data = new VtuData(file, settings, appended, pieces.SelectMany(piece => piece.Arrays));
        VtkDataset.Add(draft, pieces.Select(piece => Decode(piece, data)));
    }

    private void ReadXml(byte[] bytes)
    {
        try
        {
            // The encoding is known by now, whatever the declaration says. The default settings refuse a DTD.
            using var xml = XmlReader.Create(new StreamReader(new MemoryStream(bytes)));
            string section = "";
            VtuArray? open = null;
            while (xml.Read())
            {
                if (xml.NodeType == XmlNodeType.Element)
                {
                    section = xml.Depth == 3 ? xml.Name : section;
                    open = xml.Depth == 4 ? null : open;
                    open = ReadElement(xml, section) ?? open;
                }
                else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && xml.Depth == 5)
                {
                    open?.Text.Add(xml.Value);
                }
            }
        }
        catch (XmlException error)
        {
            string place = FormattableString.Invariant($"line {Math.Max(error.LineNumber, 1)}");
            throw file.Error(place, $"the XML is damaged or cut short. {UserText.Printable(error.Message)}");
        }
    }

    /// <returns>The array that starts here, if one does.</returns>
    private VtuArray? ReadElement(XmlReader xml, string section)
    {
        switch (xml.Name, xml.Depth)
        {
            case ("VTKFile", 0) or ("AppendedData", 1):
                CopyAttributes(xml, settings);
                return null;
            case ("Piece", 2):
                file.Allow(BytesForElement);
                pieces.Add(new PieceElement([], []));
                CopyAttributes(xml, pieces[^1].Attributes);
                return null;
            case ("DataArray", 4) when pieces.Count > 0:
                file.Allow(BytesForElement);
                bool hasOffset = int.TryParse(xml["offset"], CultureInfo.InvariantCulture, out int offset);
                pieces[^1].Arrays.Add(new VtuArray(section, xml["Name"] ?? "", ((IXmlLineInfo)xml).LineNumber)
                {
                    Type = BinaryNumbers.Named(xml["type"]),
                    Format = xml["format"] ?? "ascii",
                    Offset = hasOffset ? offset : -1,
                    IsScalar = xml["NumberOfComponents"]?.Trim() is null or "" or "1",
                });
                return pieces[^1].Arrays[^1];
            default:
                return null;
        }
    }

    private static void CopyAttributes(XmlReader xml, Dictionary<string, string> target)
    {
        while (xml.MoveToNextAttribute())
        {
            target[xml.Name] = xml.Value;
        }
    }

    private static VtkCells CellsIn(string section, Func<string, string?, StoredNumbers> values) =>
        new(values(section, "connectivity"), values(section, "offsets"));

    private VtkPiece Decode(PieceElement element, VtuData data)
    {
        StoredNumbers Values(string section, string? name) =>
            element.Arrays.Find(array => array.Section == section && (name ?? array.Name) == array.Name) is { } found
                ? data.Decode(found)
                : StoredNumbers.Empty;
        var piece = new VtkPiece { Points = Values("Points", null) };
        RequireCount(element, "Points", piece.Points.Length / 3.0);
        if (IsPolygonal)
        {
            foreach (var (section, type) in VtkCellTypes.InPolyData)
            {
                piece.Cells.Add(CellsIn(section, Values) with { CommonType = type });
                RequireCount(element, section, piece.Cells[^1].Count);
            }
        }
        else
        {
            piece.Cells.Add(CellsIn("Cells", Values) with { Types = Values("Cells", "types") });
            RequireCount(element, "Cells", piece.Cells[0].Types.Length);
        }

        foreach (VtuArray array in element.Arrays.Where(array => array.IsScalar && array.Type is not null))
        {
            if (array.Section == "PointData")
            {
                piece.PointArrays[array.Name] = data.Decode(array);
            }
            else if (array.Section == "CellData" && VtkPiece.NeedsCellArray(array.Name))
            {
                piece.CellArrays[array.Name] = data.Decode(array);
            }
        }

        return piece;
    }

    private void RequireCount(PieceElement element, string section, double found)
    {
        string announced = element.Attributes.GetValueOrDefault("NumberOf" + section, "0");
        if (!int.TryParse(announced, CultureInfo.InvariantCulture, out int count) || count != found)
        {
            string role = section.ToLowerInvariant();
            throw file.Error(
                $"a piece announces {UserText.Quote(announced)} {role}, but has {found}. Write the file again.");
        }
    }

    private sealed record PieceElement(Dictionary<string, string> Attributes, List<VtuArray> Arrays);
}
