namespace Bura.RandomFields.Dense;

/// <summary>The update Target −= Left · diag(Signs) · Rightᵀ, of a target that is stored by columns.</summary>
internal unsafe struct Product(Block target, Block left, Block right, int rows, int columns, int depth)
{
    public Block Target = target;
    public Block Left = left;
    public Block Right = right;
    public int Rows = rows;
    public int Columns = columns;
    public int Depth = depth;

    /// <summary>Null stands for ones.</summary>
    public double* Signs;

    /// <summary>If set, what lies above the target's diagonal is of no interest, and may or may not change.</summary>
    public bool IsLower;
}
