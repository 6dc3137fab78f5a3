using Bura.Threading;

namespace Bura.Sparse;

/// <summary>A pencil in the order of rows that suits some solver, and the way back to the user's order.</summary>
internal sealed class OrderedPencil
{
    /// <param name="pencil">In the user's order.</param>
    /// <param name="norms">Its norms, which no order changes.</param>
    /// <param name="order">The user's row at each position, or null to leave the rows as they are.</param>
    /// <param name="threads">The most threads.</param>
    public OrderedPencil(Pencil pencil, PencilNorms norms, int[]? order, int threads = 1)
    {
        Pencil = order is null ? pencil : pencil.Permute(order, new RowLoop(threads));
        Norms = norms;
        Order = order;
    }

    public Pencil Pencil { get; }

    public PencilNorms Norms { get; }

    public int[]? Order { get; }

    public int Size => Pencil.Size;

    public int UserRow(int position) => Order?[position] ?? position;
}
