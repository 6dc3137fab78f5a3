namespace Bura.Discretization.Adaptivity;

/// <summary>Picks the fewest cells that hold a given share of the squared error, as Dörfler (1996) does.</summary>
internal static class Marking
{
    // Halving a cell's edges removes about this share of its squared error.
    private const double Removed = 0.85;

    // More would refine almost evenly. Less would take more solves.
    private const double LargestShare = 0.8;
    private const double LeastShare = 0.15;

    /// <param name="squares">Each cell's squared error.</param>
    /// <param name="wanted">The share of the error that should be left.</param>
    public static int[] Cells(double[] squares, double wanted)
    {
        int[] cells = [.. Enumerable.Range(0, squares.Length).OrderByDescending(cell => squares[cell])];
        double left = Math.Clamp((1 - (wanted * wanted)) / Removed, LeastShare, LargestShare) * squares.Sum();
        int count = 1;
        while (count < cells.Length && (left -= squares[cells[count - 1]]) > 0)
        {
            count++;
        }

        return cells[..count];
    }
}
