using Bura.Formats.Input;

namespace Bura.Formats.Vtk;

/// <summary>Cells as VTK lists them: the nodes of all, where each cell's nodes end, and each cell's type.</summary>
internal sealed record VtkCells(StoredNumbers Nodes, StoredNumbers Ends)
{
    public StoredNumbers Types { get; init; } = StoredNumbers.Empty;

    /// <summary>The type of them all, where none are listed.</summary>
    public byte? CommonType { get; init; }

    public int Count => Ends.Length;

    /// <summary>Whether the lists go together.</summary>
    public bool IsSound =>
        (CommonType is not null || Types.Length == Count) && (Count == 0 || Ends[Count - 1] == Nodes.Length);
}
