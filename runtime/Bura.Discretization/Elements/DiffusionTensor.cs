using Bura.Vectorization;

namespace Bura.Discretization;

/// <summary>
/// A diffusion that depends on direction: a symmetric positive definite matrix in the coordinates of space. Entries
/// beyond the mesh's coordinates are ignored. On a surface or a network, its part along the cell acts.
/// </summary>
/// <param name="XX">The diffusion along x.</param>
/// <param name="YY">The diffusion along y.</param>
/// <param name="ZZ">The diffusion along z.</param>
/// <param name="XY">The entry that couples x and y.</param>
/// <param name="XZ">The entry that couples x and z.</param>
/// <param name="YZ">The entry that couples y and z.</param>
public readonly record struct DiffusionTensor(
    double XX, double YY, double ZZ = 0, double XY = 0, double XZ = 0, double YZ = 0)
{
    // A minor takes fewer roundings than this, each of a term no larger than that power of the trace.
    private const double MinorRounding = 64 * Rounding.Unit;

    /// <summary>The matrix by rows, in the invariant culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"[{XX}, {XY}, {XZ}; {XY}, {YY}, {YZ}; {XZ}, {YZ}, {ZZ}]");

    /// <summary>Gives the unused axes a diffusion that is between the extreme eigenvalues already.</summary>
    internal DiffusionTensor Within(int spaceDimension) => spaceDimension switch
    {
        1 => new(XX, XX, XX),
        2 => new(XX, YY, XX, XY),
        _ => this,
    };

    internal DiffusionTensor PlusShare(DiffusionTensor other, double share) => new(
        XX + (share * other.XX),
        YY + (share * other.YY),
        ZZ + (share * other.ZZ),
        XY + (share * other.XY),
        XZ + (share * other.XZ),
        YZ + (share * other.YZ));

    internal Position Times(Position vector) => new(
        new Position(XX, XY, XZ).Dot(vector),
        new Position(XY, YY, YZ).Dot(vector),
        new Position(XZ, YZ, ZZ).Dot(vector));

    internal double Trace() => XX + YY + ZZ;

    /// <summary>Sylvester's test.</summary>
    internal bool IsPositiveDefinite() =>
        XX > 0 && (XX * YY) > (XY * XY) && Determinant() > 0 && double.IsFinite(Determinant());

    /// <summary>At most the least eigenvalue: the determinant over the sum of the minors is 1/Σ(1/λ).</summary>
    internal double Floor()
    {
        double trace = Trace();
        double minors = (XX * YY) - (XY * XY) + (XX * ZZ) - (XZ * XZ) + (YY * ZZ) - (YZ * YZ);
        double determinant = Determinant() - (MinorRounding * trace * trace * trace);
        return Math.Max(0, determinant / (minors + (MinorRounding * trace * trace)));
    }

    private double Determinant() =>
        new Position(XX, XY, XZ).Dot(new Position(XY, YY, YZ).Cross(new Position(XZ, YZ, ZZ)));
}
