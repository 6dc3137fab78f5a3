using Bura.Sparse;
using Bura.Threading;

namespace Bura.Solvers;

/// <summary>A built-in solver that has the matrices' entries.</summary>
internal abstract class PencilSolver(Pencil pencil, PencilNorms norms, Resources resources) : IBuiltInSolver
{
    public abstract string Name { get; }

    public int Size => pencil.Size;

    /// <summary>The pencil in the user's own order.</summary>
    public Pencil Pencil => pencil;

    public PencilNorms Norms => norms;

    public Resources Resources => resources;

    public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) => pencil.MultiplyStiffness(x, result);

    public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result) => pencil.MultiplyMass(x, result);

    public void GetMassDiagonal(Span<double> diagonal) => pencil.MassDiagonal.CopyTo(diagonal);

    public abstract long BytesFor(int terms);

    public abstract IShiftedSum Prepare(ShiftedTerms terms);
}
