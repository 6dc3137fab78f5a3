namespace Bura.Formats.Meshes;

/// <summary>What a cell hands on to the simplices that it is cut into.</summary>
/// <param name="Label">Says which groups it is in.</param>
/// <param name="Number">What the file calls it.</param>
internal readonly record struct CellMark(int Label, long Number);
