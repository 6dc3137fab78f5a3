using System.Runtime.CompilerServices;

namespace Bura.Cholesky;

/// <summary>Four rows of a panel. Where fewer are left, the last is repeated, so that loads need no test.</summary>
internal unsafe struct Strip<T>
    where T : unmanaged
{
    public T* Row0, Row1, Row2, Row3;

    /// <summary>Rows that lie one after another, each <paramref name="growth"/> longer than the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Strip(T* first, nint length, nint growth, int rows)
    {
        Row0 = first;
        Row1 = rows > 1 ? Row0 + length : Row0;
        Row2 = rows > 2 ? Row1 + length + growth : Row1;
        Row3 = rows > 3 ? Row2 + length + (2 * growth) : Row2;
    }
}
