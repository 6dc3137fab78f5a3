namespace Bura.Ordering;

/// <summary>Adjacent columns with one list of rows, which ascends and begins with the columns themselves.</summary>
internal readonly record struct Supernode(int First, int Width, int RowStart, int RowCount);
