using Bura.Sparse;
using static Bura.InvalidInputException;

namespace Bura.Wording;

/// <summary>The reasons for which an operator is refused, worded once for all solvers.</summary>
internal static class Refusals
{
    // Within this range, sums of squares neither overflow nor underflow.
    private const double Smallest = 1e-100;
    private const double Largest = 1e100;
    private const string UnitsCure = "Choose units that bring it between 1e-100 and 1e100.";

    public static bool IsInRange(double value) => value is >= Smallest and <= Largest;

    public static void RequireEigenvalueInRange(double eigenvalue)
    {
        if (!IsInRange(eigenvalue))
        {
            throw Because(InputFault.BeyondDoubles, $"The spectrum reaches {eigenvalue:0.0e+0}. {UnitsCure}");
        }
    }

    public static InvalidInputException BadMassDiagonal(MatrixOrigin origin, int row, double value)
    {
        string matrix = origin.Describe("mass matrix");
        FormattableString entry = $"has {value} on the diagonal in {origin.Row(row)}";
        return value > 0 && double.IsFinite(value)
            ? Because(InputFault.BeyondDoubles, $"{matrix} {entry}. {UnitsCure}")
            : Because(
                InputFault.IndefiniteMass,
                $"{matrix} is not positive definite: it {entry}. Give every unknown a positive mass.");
    }

    public static InvalidInputException IndefiniteMass(MatrixOrigin origin, int? row) => Because(
        InputFault.IndefiniteMass,
        $"{origin.Describe("mass matrix")} is not positive definite{Where(origin, row)}.",
        "Check its assembly, or lump it.");

    public static InvalidInputException Indefinite(MatrixOrigin origin, int? row) => Because(
        InputFault.Indefinite,
        $"{origin.Describe("matrix")} is indefinite{Where(origin, row)}, so it has no real fractional powers.",
        "Check its signs: a Laplacian must be given as −Δ.");

    public static InvalidInputException Singular(MatrixOrigin origin, int? row, bool hasNullSpace)
    {
        string matrix = origin.Describe("matrix");
        return hasNullSpace
            ? Because(
                InputFault.SingularBeyondNullSpace,
                $"{matrix} is singular beyond the constants of each connected component{Where(origin, row)}.",
                "Add boundary conditions or a multiple of the mass matrix.")
            : Because(
                InputFault.Singular,
                $"{matrix} is singular in double precision{Where(origin, row)}.",
                "If its null space is the constants (pure Neumann conditions, a graph Laplacian), pass a "
                + "SymmetricMatrix with NullSpace = NullSpace.Constant. Otherwise add a small multiple of the mass.");
    }

    public static InvalidInputException WrongNullSpace(MatrixOrigin origin, int row, double sum)
    {
        string matrix = origin.Describe("matrix");
        return Because(
            InputFault.WrongNullSpace,
            $"{matrix} does not have the constants as its null space: {origin.Row(row)} sums to {sum}, not zero.",
            "Leave NullSpace at None; a matrix that is singular in another way cannot be solved.");
    }

    public static InvalidInputException ProductNotFinite() => new(
        InputFault.NotFinite, "A product with the matrix gave NaN or infinity. Check its entries, or the callback.");

    public static InvalidInputException WrongLow(double low) => Because(
        InputFault.WrongSpectrum,
        $"The spectral bounds are wrong: there is an eigenvalue below {low}.",
        "Give a smaller lower bound, or none, so that it is found.");

    public static InvalidInputException WrongHigh(double high) => Because(
        InputFault.WrongSpectrum,
        $"The spectral bounds are wrong: there is an eigenvalue above {high}.",
        "Give a larger upper bound, or none, so that it is found.");

    public static ConvergenceException SolveFellShort(string method, int iterations, double reached, double wanted) =>
        FellShort(
            ConvergenceFault.Solve,
            $"{method} reached {reached:0.0e+0} after {iterations} iterations, short of {wanted:0.0e+0}.",
            iterations,
            reached);

    public static ConvergenceException EstimateFellShort(int iterations, double uncertainty) => FellShort(
        ConvergenceFault.Spectrum,
        $"The estimate of the spectrum had not settled after {iterations} iterations.",
        iterations,
        uncertainty);

    private static ConvergenceException FellShort(
        ConvergenceFault cause, FormattableString what, int iterations, double reached)
    {
        const string Cure = "Use SolverMethod.Direct, loosen the tolerance, or raise MaxIterations.";
        string diagnosis = FormattableString.Invariant(what);
        return new ConvergenceException($"{diagnosis} {Cure}", iterations, reached)
        {
            Cause = cause,
            Diagnosis = diagnosis,
        };
    }

    private static string Where(MatrixOrigin origin, int? row) =>
        row is { } known ? $" (seen at {origin.Row(known)})" : "";
}
