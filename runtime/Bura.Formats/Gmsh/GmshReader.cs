using System.Runtime.InteropServices;
using System.Text;
using Bura.Discretization.Geometry;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Gmsh;

/// <summary>Reads the sections that Gmsh's formats 2 and 4.1 share, and leaves the others to each.</summary>
internal abstract class GmshReader(Scanner input, MeshDraft draft)
{
    private NodeTags? nodes;

    protected Scanner Input { get; } = input;

    protected MeshDraft Draft { get; } = draft;

    protected NodeTags Nodes =>
        nodes ?? throw Input.Error($"this section needs $Nodes before it. Write the file again.");

    public static void Read(Scanner input, MeshDraft draft)
    {
        while (input.Takes("$Comments"u8))
        {
            Skip(input, "$EndComments"u8);
        }

        input.Expect("$MeshFormat"u8);
        double version = input.Number(NumberType.Float64);
        bool isBinary = input.Whole(NumberType.Int32) == 1;
        NumberType sizeType = input.Whole(NumberType.Int32) == sizeof(int) ? NumberType.UInt32 : NumberType.UInt64;
        GmshReader reader = version switch
        {
            >= 2 and < 3 => new Gmsh2Reader(input, draft),
            4.1 => new Gmsh4Reader(input, draft, sizeType),
            _ => throw ForeignFormat.OfGmsh(version).Refusal(draft.File),
        };
        if (isBinary)
        {
            // The number 1 shows the order of the bytes.
            input.Line();
            input.IsBigEndian = input.Take(sizeof(int))[0] == 0;
            input.IsBinary = true;
        }

        input.Expect("$EndMeshFormat"u8);
        reader.ReadSections();
    }

    /// <param name="isParametric">Whether the section is $ParametricNodes.</param>
    /// <returns>The tag of each node.</returns>
    protected abstract List<long> ReadNodes(bool isParametric);

    protected abstract void ReadElements();

    /// <returns>False if the section is not one of this version's.</returns>
    protected virtual bool ReadOwnSection(string name) => false;

    protected void ReadPoint() => Draft.AddPoint(new(Real(), Real(), Real()), Input);

    protected double Real() => Input.Number(NumberType.Float64);

    protected int Integer() => (int)Math.Clamp(Input.Whole(NumberType.Int32), -int.MaxValue, int.MaxValue);

    /// <summary>Reads a count that has a line of its own, after which binary data may start.</summary>
    protected int CountLine()
    {
        int count = Input.TextCount();
        Input.Line();
        return count;
    }

    private static void Skip(Scanner input, ReadOnlySpan<byte> end)
    {
        int length = input.Rest.IndexOf(end);
        input.Take(length >= 0 ? length + end.Length : throw input.CutShort());
    }

    private void ReadSections()
    {
        while (Input.Word() is { IsEmpty: false } word)
        {
            string name = word is [(byte)'$', .. var letters]
                ? UserText.Decode(letters)
                : throw Input.Unexpected(word, "a section such as $Nodes");
            byte[] end = Encoding.UTF8.GetBytes("$End" + name);
            Input.Line();
            if (ReadSection(name))
            {
                Input.Expect(end);
            }
            else
            {
                Skip(Input, end);
            }
        }
    }

    private bool ReadSection(string name)
    {
        switch (name)
        {
            case "PhysicalNames":
                ReadNames();
                return true;
            case "Nodes" or "ParametricNodes":
                ReadNodeSection(isParametric: name != "Nodes");
                return true;
            case "Elements":
                ReadElements();
                return true;
            case "NodeData":
                return ReadNodeData();
            case "Periodic":
                Draft.Warn(WarningCause.PeriodicityIgnored, $"its periodic sides are not joined, but are boundaries.");
                return false;
            default:
                return ReadOwnSection(name);
        }
    }

    private void ReadNodeSection(bool isParametric)
    {
        if (nodes is not null)
        {
            throw Input.Error($"this is a second $Nodes section. Save one mesh in each file.");
        }

        List<long> tags = ReadNodes(isParametric);
        nodes = new NodeTags(tags, Input);
        Numbering numbers = new Numbering("node", "nodes").With(CollectionsMarshal.AsSpan(tags));
        Draft.Names = new MeshNames(new("element", "elements"), numbers);
    }

    private void ReadNames()
    {
        for (int count = Input.TextCount(); count > 0; count--)
        {
            int dimension = (int)Input.ToWhole(Input.Parse(Input.Word()));
            int number = (int)Math.Abs(Input.ToWhole(Input.Parse(Input.Word())));
            Draft.GroupNames[(dimension, number)] = UserText.Printable(QuotedLine());
        }
    }

    // Of several time steps with one name, the last is kept.
    private bool ReadNodeData()
    {
        string[] strings = [.. Enumerable.Range(0, CountLine()).Select(_ => QuotedLine())];
        double[] ReadTags() => [.. Enumerable.Range(0, Input.TextCount()).Select(_ => Input.Parse(Input.Word()))];
        ReadTags();
        if (ReadTags() is not [_, 1, var count, ..] || strings is not [var name, ..])
        {
            return false;
        }

        Input.Line();
        NodeTags tags = Nodes;
        if (!Draft.PointArrays.TryGetValue(name, out double[]? values))
        {
            // A few bytes can name an array, so its memory counts as unpacked data.
            values = Draft.PointArrays[name] = new double[Draft.File.Allow(8.0 * Draft.Points.Count) / 8];
            Array.Fill(values, double.NaN);
        }

        for (long i = Input.ToWhole(count); i > 0; i--)
        {
            values[tags.Read(NumberType.Int32)] = Real();
        }

        return true;
    }

    private string QuotedLine() => UserText.Decode(Input.Line()).Trim('"');
}
