using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Gmsh;

/// <summary>Format 2.2, in which each element names its physical group.</summary>
internal sealed class Gmsh2Reader(Scanner input, MeshDraft draft) : GmshReader(input, draft)
{
    private readonly int[] vertices = new int[GmshCellTypes.MostNodes];

    protected override List<long> ReadNodes()
    {
        var tags = new List<long>();
        for (int count = CountLine(); count > 0; count--)
        {
            tags.Add(Input.Whole(NumberType.Int32));
            ReadPoint();
        }

        return tags;
    }

    // In binary, a run of elements shares its type and its number of tags.
    protected override void ReadElements()
    {
        Draft.RepeatsCellsForGroups = true;
        for (int left = CountLine(); left > 0;)
        {
            if (!Input.IsBinary)
            {
                Integer();
            }

            var (type, nodeCount) = GmshCellTypes.Read(Input);
            int run = Input.IsBinary ? Input.Count(NumberType.Int32) : 1;
            int tagCount = Input.Count(NumberType.Int32);
            for (int i = 0; i < run; i++, left--)
            {
                if (Input.IsBinary)
                {
                    Integer();
                }

                ReadElement(type, nodeCount, tagCount);
            }
        }
    }

    private void ReadElement(CellType type, int nodeCount, int tagCount)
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
        Draft.AddCell(type, vertices.AsSpan(0, nodeCount), label, Input);
    }
}
