using System.Runtime.CompilerServices;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Gmsh;

/// <summary>Format 4.1, in which elements belong to entities of the geometry, and those to physical groups.</summary>
internal sealed class Gmsh4Reader(Scanner input, MeshDraft draft, NumberType sizeType) : GmshReader(input, draft)
{
    // Each group of an entity lists all its cells again. No model made by hand comes near this.
    private const int MostGroupsOfEntity = 64;

    private readonly Dictionary<(int Dimension, int Tag), int> labelOfEntity = [];
    private int highestEntity;
    private int highestCell;

    protected override bool ReadOwnSection(string name)
    {
        bool isPartitioned = name == "PartitionedEntities";
        if (name != "Entities" && !isPartitioned)
        {
            return false;
        }

        if (isPartitioned)
        {
            // The number of partitions, and a tag and a partition for each ghost entity.
            Input.Whole(sizeType);
            Input.Skip(2L * Input.Count(sizeType), NumberType.Int32);
        }

        int[] counts = [Input.Count(sizeType), Input.Count(sizeType), Input.Count(sizeType), Input.Count(sizeType)];
        highestEntity = Math.Max(highestEntity, Array.FindLastIndex(counts, count => count > 0));
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            for (int i = 0; i < counts[dimension]; i++)
            {
                ReadEntity(dimension, isPartitioned);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override List<long> ReadNodes(bool isParametric)
    {
        var tags = new List<long>();
        for (int blocks = ReadBlockCount(); blocks > 0; blocks--)
        {
            int dimension = Integer();
            Integer();
            int parameters = Integer() == 0 ? 0 : dimension;
            int count = Input.Count(sizeType);
            for (int i = 0; i < count; i++)
            {
                tags.Add(Input.Whole(sizeType));
            }

            for (int i = 0; i < count; i++)
            {
                ReadPoint();
                for (int skipped = 0; skipped < parameters; skipped++)
                {
                    Real();
                }
            }
        }

        return tags;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void ReadElements()
    {
        NodeTags nodes = Nodes;
        var vertices = new int[GmshCellTypes.MostNodes];
        for (int blocks = ReadBlockCount(); blocks > 0; blocks--)
        {
            int label = labelOfEntity.GetValueOrDefault((Integer(), Integer()), MeshDraft.NoGroups);
            var (type, nodeCount) = GmshCellTypes.Read(Input);
            for (int count = Input.Count(sizeType); count > 0; count--)
            {
                var mark = new CellMark(label, Input.Whole(sizeType));
                for (int i = 0; i < nodeCount; i++)
                {
                    vertices[i] = nodes.Read(sizeType);
                }

                Draft.AddCell(type, vertices.AsSpan(0, nodeCount), mark, Input);
                highestCell = Math.Max(highestCell, type.Dimension);
            }
        }

        // Once there is a physical group, Gmsh saves only the elements that are in one.
        if (highestCell < highestEntity)
        {
            Draft.Warn(
                WarningCause.DomainNotMeshed,
                $"the geometry is {highestEntity}D, but no cell is. To solve inside, put that in a physical group.");
        }
    }

    // The total and the range of the tags follow, and say nothing that the blocks do not.
    private int ReadBlockCount()
    {
        int blocks = Input.Count(sizeType);
        Input.Skip(3, sizeType);
        return blocks;
    }

    private void ReadEntity(int dimension, bool isPartitioned)
    {
        int tag = Integer(), parentDimension = dimension;
        if (isPartitioned)
        {
            parentDimension = Integer();
            Integer();
            Input.Skip(Input.Count(sizeType), NumberType.Int32);
        }

        // A point has its place, and any other entity the corners of its box.
        Input.Skip(dimension == 0 ? 3 : 6, NumberType.Float64);
        int[] groups = [.. Enumerable.Range(0, Input.Count(sizeType)).Select(_ => Math.Abs(Integer())).Distinct()];
        if (groups.Length > MostGroupsOfEntity)
        {
            throw Input.Error($"an entity is in more than the limit of {MostGroupsOfEntity} groups. Use fewer.");
        }

        if (dimension > 0)
        {
            Input.Skip(Input.Count(sizeType), NumberType.Int32);
        }

        // The interface between two partitions repeats the groups of the body that it cuts, but is not in them.
        labelOfEntity[(dimension, tag)] = parentDimension == dimension ? Draft.NewLabel(groups) : MeshDraft.NoGroups;
    }
}
