namespace Bura.Sparse;

/// <summary>Where a matrix came from, so that a message can point at a row in the user's own numbering.</summary>
internal readonly record struct MatrixOrigin(string? File, int FirstIndex)
{
    public static MatrixOrigin FromFile(string file) => new(file, 1);

    public string Describe(string role) => File is null ? $"The {role}" : $"{File}: the {role}";

    public string Row(int row) => FormattableString.Invariant($"row {row + FirstIndex}");

    public string Entry(int row, int column) =>
        FormattableString.Invariant($"({row + FirstIndex}, {column + FirstIndex})");
}
