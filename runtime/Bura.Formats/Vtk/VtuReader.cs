using System.Globalization;
using System.Xml;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Vtk;

/// <summary>Reads the XML of an unstructured grid, and leaves each array's encoding to <see cref="VtuData"/>.</summary>
internal sealed class VtuReader(MeshDraft draft)
{
    private readonly SourceFile file = draft.File;
    private readonly List<(string? Points, string? Cells, List<VtuArray> Arrays)> pieces = [];
    private readonly Dictionary<string, string> settings = [];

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
        if (settings.GetValueOrDefault("type") != "UnstructuredGrid")
        {
            throw file.Error($"this XML is not a VTK unstructured grid. Save it as .vtu, or as legacy .vtk.");
        }

        ReadOnlyMemory<byte> appended = tag < 0 ? default : file.Bytes.AsMemory((underscore + 1)..end);
        var data = new VtuData(file, settings, appended, pieces.SelectMany(piece => piece.Arrays));
        pieces.ForEach(piece => Decode(piece.Points, piece.Cells, piece.Arrays, data).AddTo(draft));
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
                while (xml.MoveToNextAttribute())
                {
                    settings[xml.Name] = xml.Value;
                }

                return null;
            case ("Piece", 2):
                pieces.Add((xml["NumberOfPoints"], xml["NumberOfCells"], []));
                return null;
            case ("DataArray", 4) when pieces.Count > 0:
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

    private VtkPiece Decode(string? pointCount, string? cellCount, List<VtuArray> arrays, VtuData data)
    {
        double[] Values(string section, string? name = null) =>
            arrays.Find(array => array.Section == section && (name ?? array.Name) == array.Name) is { } found
                ? data.Decode(found)
                : [];
        var piece = new VtkPiece { Points = Values("Points") };
        piece.Cells.Add(new(Values("Cells", "connectivity"), Values("Cells", "offsets"), Values("Cells", "types")));
        RequireCount(pointCount, piece.Points.Length / 3.0, "points");
        RequireCount(cellCount, piece.Cells[0].Types.Length, "cells");
        foreach (VtuArray array in arrays.Where(array => array.IsScalar && array.Type is not null))
        {
            if (array.Section == "PointData")
            {
                piece.PointArrays[array.Name] = data.Decode(array);
            }
            else if (array.Section == "CellData" && VtkPiece.NumbersGroups(array.Name))
            {
                piece.CellArrays[array.Name] = data.Decode(array);
            }
        }

        return piece;
    }

    private void RequireCount(string? announced, double found, string role)
    {
        if (!int.TryParse(announced, CultureInfo.InvariantCulture, out int count) || count != found)
        {
            throw file.Error(
                $"a piece announces {UserText.Quote(announced ?? "")} {role}, but has {found}. Write the file again.");
        }
    }
}
