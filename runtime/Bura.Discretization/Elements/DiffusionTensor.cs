using Bura.Discretization.Elements;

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

    internal TwofoldVector Times(in TwofoldVector vector) => new(
        TwofoldVector.Of(new(XX, XY, XZ)).Dot(vector),
        TwofoldVector.Of(new(XY, YY, YZ)).Dot(vector),
        TwofoldVector.Of(new(XZ, YZ, ZZ)).Dot(vector));

    internal double Trace() => XX + YY + ZZ;

    /// <summary>Sylvester's test.</summary>
    internal bool IsPositiveDefinite() =>
        XX > 0 && (XX * YY) > (XY * XY) && Determinant() > 0 && double.IsFinite(Determinant());

    /// <summary>
    /// A share of its diagonal that this tensor is at least. For the tensor scaled to a unit diagonal, the determinant
    /// over the sum of the minors is 1/Σ(1/λ).
    /// </summary>
    internal double ShareOfDiagonal()
    {
        // Far above what twice the precision leaves, and the rounding of the quotient.
        const double Residue = 1e-29, RoundedDown = 0.999;
        if (XY == 0 && XZ == 0 && YZ == 0)
        {
            return 1;
        }

        var x = TwofoldVector.Of(new(XX, XY, XZ));
        var y = TwofoldVector.Of(new(XY, YY, YZ));
        var z = TwofoldVector.Of(new(XZ, YZ, ZZ));
        double residue = Residue * XX * YY * ZZ;
        double minors = (XX * y.Cross(z).X.Value) + (YY * z.Cross(x).Y.Value) + (ZZ * x.Cross(y).Z.Value);
        return RoundedDown * Math.Max(0, x.Dot(y.Cross(z)).Value - residue) / (minors + residue);
    }

    private double Determinant() =>
        new Position(XX, XY, XZ).Dot(new Position(XY, YY, YZ).Cross(new Position(XZ, YZ, ZZ)));
}
