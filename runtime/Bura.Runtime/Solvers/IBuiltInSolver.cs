namespace Bura.Solvers;

/// <summary>A built-in solver, which can tell its need for memory beforehand.</summary>
internal interface IBuiltInSolver : IShiftedSolver
{
    /// <summary>The bytes that a sum of so many terms takes when memory is no object.</summary>
    long BytesFor(int terms);
}
