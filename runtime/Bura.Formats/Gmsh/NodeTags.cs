using System.Runtime.CompilerServices;
using Bura.Formats.Input;

namespace Bura.Formats.Gmsh;

/// <summary>Turns the tags of nodes, which come in any order and with gaps, into their places in the file.</summary>
internal sealed class NodeTags
{
    // A table may have this many slots for each node. Sparser tags are hashed.
    private const int MostSlotsForNode = 8;

    // Each slot holds its node's index plus one, so that zero marks a gap.
    private readonly int[] table;
    private readonly Dictionary<long, int> hashed = [];
    private readonly Scanner input;

    // The tags 1, 2, 3, … with which the file begins need no looking up, which would be a wait for memory.
    private readonly int inOrder;

    public NodeTags(List<long> tags, Scanner input)
    {
        this.input = input;
        while (inOrder < tags.Count && tags[inOrder] == inOrder + 1)
        {
            inOrder++;
        }

        table = new int[Math.Clamp(tags.Count == 0 ? 0 : tags.Max() + 1, 0, (long)MostSlotsForNode * tags.Count)];
        for (int index = 0; index < tags.Count; index++)
        {
            long tag = tags[index];
            bool isInTable = tag >= 0 && tag < table.Length;
            if (isInTable ? table[tag] > 0 : !hashed.TryAdd(tag, index))
            {
                throw input.Error($"two nodes above have the tag {tag}. Renumber them.");
            }

            if (isInTable)
            {
                table[tag] = index + 1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(NumberType type)
    {
        long tag = input.Whole(type);
        if (tag >= 1 && tag <= inOrder)
        {
            return (int)tag - 1;
        }

        if (tag >= 0 && tag < table.Length && table[tag] > 0)
        {
            return table[tag] - 1;
        }

        return hashed.TryGetValue(tag, out int index)
            ? index
            : throw input.Error($"node {tag} is not in the $Nodes section. Write the file again.");
    }
}
