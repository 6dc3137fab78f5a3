using System.Globalization;

namespace Bura.Discretization.Geometry;

/// <summary>What a user calls the cells, or the vertices, of a mesh. The parts of a cut cell share its name.</summary>
/// <param name="One">What stands before a number, such as "element".</param>
/// <param name="Several">What stands before a list of them.</param>
/// <param name="First">The number of the first, if they are numbered in order.</param>
internal sealed record Numbering(string One, string Several, long First = 0)
{
    private long[]? Numbers { get; init; }

    private int[]? Origins { get; init; }

    private Numbering? OfOrigins { get; init; }

    /// <summary>The same words, with a number for each item.</summary>
    public Numbering With(ReadOnlySpan<long> numbers)
    {
        for (int i = 1; i < numbers.Length; i++)
        {
            if (numbers[i] != numbers[0] + i)
            {
                return this with { Numbers = numbers.ToArray() };
            }
        }

        return numbers.IsEmpty ? this : new Numbering(One, Several, numbers[0]);
    }

    /// <summary>The same names for items that were moved or cut: each is called as its origin is.</summary>
    public Numbering Through(int[] origins) => this with { Origins = origins, OfOrigins = this };

    public long NumberOf(int index) => OfOrigins?.NumberOf(Origins![index]) ?? Numbers?[index] ?? (First + index);

    /// <summary>As in "element 7" or "elements 7, 12".</summary>
    public string NameOf(params int[] indices)
    {
        var numbers = indices.Select(index => NumberOf(index).ToString(CultureInfo.InvariantCulture));
        return $"{(indices.Length == 1 ? One : Several)} {string.Join(", ", numbers)}";
    }
}
