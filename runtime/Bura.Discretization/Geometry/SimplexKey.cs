using System.Runtime.CompilerServices;

namespace Bura.Discretization.Geometry;

/// <summary>The vertices of a simplex in ascending order, so that two listings of it compare equal.</summary>
internal readonly record struct SimplexKey(int First, int Second, int Third, int Fourth)
{
    /// <summary>Stands for the vertices that a smaller simplex lacks, and sorts last.</summary>
    public const int Absent = int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimplexKey Of(ReadOnlySpan<int> vertices)
    {
        int a = vertices[0];
        int b = vertices.Length > 1 ? vertices[1] : Absent;
        int c = vertices.Length > 2 ? vertices[2] : Absent;
        int d = vertices.Length > 3 ? vertices[3] : Absent;
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref a, ref c);
        Order(ref b, ref d);
        Order(ref b, ref c);
        return new(a, b, c, d);
    }

    public bool RepeatsAVertex =>
        First == Second || (Second == Third && Third != Absent) || (Third == Fourth && Fourth != Absent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order(ref int low, ref int high) => (low, high) = (Math.Min(low, high), Math.Max(low, high));
}
