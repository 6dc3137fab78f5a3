namespace Bura.Discretization.Elements;

/// <summary>A choice for each cell. Regions overrule what holds everywhere, and later ones earlier ones.</summary>
internal sealed class ByRegion<T>
    where T : class
{
    private readonly T? elsewhere;
    private readonly T?[]? ofCell;

    public ByRegion(T? everywhere) => elsewhere = everywhere;

    /// <summary>A choice with no region holds everywhere.</summary>
    public ByRegion(Mesh mesh, IEnumerable<(MeshGroup? Region, T Choice)> choices)
    {
        foreach (var (region, choice) in choices)
        {
            if (region is null)
            {
                elsewhere = choice;
                continue;
            }

            ofCell ??= new T?[mesh.CellCount];
            foreach (int cell in region.Members)
            {
                ofCell[cell] = choice;
            }
        }
    }

    public bool IsEmpty => elsewhere is null && ofCell is null;

    public T? this[int cell] => ofCell?[cell] ?? elsewhere;
}
