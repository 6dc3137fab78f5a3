namespace Bura.Cholesky;

/// <summary>
/// A run of a finished panel's rows, from <paramref name="From"/>, that are columns of a later panel.
/// </summary>
internal readonly record struct PanelUpdate(int Source, int From, int Count);
