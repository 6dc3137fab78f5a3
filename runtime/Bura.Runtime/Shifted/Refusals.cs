using Bura.Sparse;

namespace Bura.Shifted;

/// <summary>The reasons for which an operator is refused, worded once for all solvers.</summary>
internal static class Refusals
{
    private const string NullSpaceCure =
        "If its null space is the constants (pure Neumann conditions, a graph Laplacian), set NullSpace = NullSpace.Constant (--null-space constant).";

    // Within this range, sums of squares neither overflow nor underflow.
    public static bool IsUsableMass(double mass) => mass is >= 1e-100 and <= 1e100;

    public static InvalidInputException BadMassDiagonal(MatrixOrigin origin, int row, double value) => value > 0 && double.IsFinite(value)
        ? InvalidInputException.Because($"{origin.Describe("mass matrix")} has {value} on the diagonal in {origin.Row(row)}. Choose units that bring it between 1e-100 and 1e100.")
        : InvalidInputException.Because($"{origin.Describe("mass matrix")} is not positive definite: it has {value} on the diagonal in {origin.Row(row)}. Give every unknown a positive mass.");

    public static InvalidInputException IndefiniteMass(MatrixOrigin origin, int? row) =>
        new($"{origin.Describe("mass matrix")} is not positive definite{Where(origin, row)}. Check its assembly, or lump it.");

    public static InvalidInputException Indefinite(MatrixOrigin origin, int? row) =>
        new($"{origin.Describe("matrix")} is indefinite{Where(origin, row)}, and only a positive definite one has real fractional powers. Check its signs: a Laplacian must be given as −Δ.");

    public static InvalidInputException Singular(MatrixOrigin origin, int? row, bool hasNullSpace) => new(hasNullSpace
        ? $"{origin.Describe("matrix")} is singular beyond the constants of each connected component{Where(origin, row)}. Add boundary conditions or a multiple of the mass matrix."
        : $"{origin.Describe("matrix")} is singular in double precision{Where(origin, row)}. {NullSpaceCure}");

    public static InvalidInputException SingularProducts() =>
        new("The operator is singular in double precision. Add a small multiple of the mass to it, or pass a SymmetricMatrix with NullSpace = NullSpace.Constant.");

    public static InvalidInputException ProductNotFinite() => new("A product with the matrix gave NaN or infinity. Check its entries, or the callback.");

    public static InvalidInputException WrongLow(double low) =>
        InvalidInputException.Because($"The spectral bounds are wrong: there is an eigenvalue below {low}. Give a smaller lower bound, or none, so that it is found.");

    public static InvalidInputException WrongHigh(double high) =>
        InvalidInputException.Because($"The spectral bounds are wrong: there is an eigenvalue above {high}. Give a larger upper bound, or none, so that it is found.");

    public static ConvergenceException NotConverged(string what, int iterations, double reached, double wanted) => new(
        FormattableString.Invariant(
            $"{what} reached {reached:0.0e+0} after {iterations} iterations, short of {wanted:0.0e+0}. Use the direct method (--method direct), loosen the tolerance, or raise MaxIterations."),
        iterations,
        reached);

    private static string Where(MatrixOrigin origin, int? row) => row is { } known ? $" (seen at {origin.Row(known)})" : "";
}
