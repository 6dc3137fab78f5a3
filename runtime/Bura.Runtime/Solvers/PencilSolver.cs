namespace Bura;

/// <summary>What a built-in solver may use of the machine.</summary>
/// <param name="Threads">The most threads.</param>
/// <param name="Lanes">The doubles in the widest vector.</param>
/// <param name="Bytes">The most memory for one sum.</param>
internal readonly record struct Resources(int Threads, int Lanes, long Bytes)
{
    public InsufficientMemoryException Refusal(string what, long need, string cure) => new(FormattableString.Invariant(
        $"{what} needs {need / 1048576.0:0.###} MiB, but the limit is {Bytes / 1048576.0:0.###} MiB. Raise the memory limit, or {cure}."));
}

/// <summary>A built-in solver, which can tell its need for memory beforehand.</summary>
internal interface IBuiltInSolver : IShiftedSolver
{
    /// <summary>The bytes that a sum of so many terms takes when memory is no object.</summary>
    long BytesFor(int terms);
}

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
