using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Gmsh;

/// <summary>Format 2.2, in which each element names its physical group.</summary>
internal sealed class Gmsh2Reader(Scanner input, MeshDraft draft) : GmshReader(input, draft)
{
    private const string LostGroups = "No element has a physical tag. Gmsh's Mesh.SaveAll (-save_all) drops them in "
        + "format 2.2: save without it, or with -format msh41.";

    private readonly int[] vertices = new int[GmshCellTypes.MostNodes];

    protected override List<long> ReadNodes(bool isParametric)
    {
        var tags = new List<long>();
        for (int count = CountLine(); count > 0; count--)
        {
            tags.Add(Input.Whole(NumberType.Int32));
            ReadPoint();
            if (isParametric)
            {
                // The dimension and the tag of its entity, and its parameters on a curve or a surface.
                int dimension = Integer();
                Integer();
                Input.Skip(dimension is 1 or 2 ? dimension : 0, NumberType.Float64);
            }
        }

        return tags;
    }

    // In binary, a run of elements shares its type and its number of tags.
    protected override void ReadElements()
    {
        Draft.RepeatsCellsForGroups = true;
        for (int left = CountLine(); left > 0;)
        {
            long number = Input.IsBinary ? 0 : Input.Whole(NumberType.Int32);
            var (type, nodeCount) = GmshCellTypes.Read(Input);
            int run = Input.IsBinary ? Input.Count(NumberType.Int32) : 1;
            int tagCount = Input.Count(NumberType.Int32);
            for (int i = 0; i < run; i++, left--)
            {
                ReadElement(Input.IsBinary ? Integer() : number, type, nodeCount, tagCount);
            }
        }

        bool hasGroups = Draft.GroupsOfLabel.Exists(groups => groups.Length > 0);
        Draft.Names = Draft.Names with { WhyNoGroups = hasGroups ? null : LostGroups };
    }

    private void ReadElement(long number, CellType type, int nodeCount, int tagCount)
    {
        // A negative group only turns the element round.
        int group = tagCount > 0 ? Math.Abs(Integer()) : 0;
        for (int tag = 1; tag < tagCount; tag++)
        {
            Integer();
        }

        for (int i = 0; i < nodeCount; i++)
        {
            vertices[i] = Nodes.Read(NumberType.Int32);
        }

        int label = group == 0 ? MeshDraft.NoGroups : Draft.LabelOf(group);
        Draft.AddCell(type, vertices.AsSpan(0, nodeCount), new CellMark(label, number), Input);
    }
}
