namespace Bura.Solvers.Krylov;

/// <summary>
/// The scalars of CG on a system whose shift is <paramref name="offset"/> above the seed's. Its residual is always a
/// multiple of the seed's, so it needs no product with the matrix (Jegerlehner, 1996).
/// </summary>
internal struct ShiftRecurrence(double offset)
{
    private double solutionSquares, solutionAlongDirection, directionSquares;

    /// <summary>This system's residual over the seed's.</summary>
    public double ResidualFactor { get; private set; } = 1;

    /// <summary>How the last step changed that factor. It turns negative if the matrix is indefinite.</summary>
    public double Ratio { get; private set; } = 1;

    public bool IsDone { get; set; }

    /// <summary>The solution's squared norm, from the orthogonality of the residuals.</summary>
    public readonly double SolutionSquares => solutionSquares;

    /// <summary>The solution's dot product with the right-hand side.</summary>
    public double SolutionAlongLoad { get; private set; }

    /// <summary>Follows one step of the seed.</summary>
    /// <param name="squares">The seed's squared residual before the step.</param>
    /// <param name="carry">How much of its previous direction the seed kept.</param>
    /// <param name="length">The length of its step.</param>
    /// <param name="previousLength">The length of the one before.</param>
    public (double Weight, double Carry, double Length) Follow(
        double squares, double carry, double length, double previousLength)
    {
        double weight = ResidualFactor;
        double ownCarry = carry * Ratio * Ratio;
        double ownSquares = weight * weight * squares;
        Ratio = 1 / (1 + (offset * length) + (length * carry / previousLength * (1 - Ratio)));
        ResidualFactor *= Ratio;
        double ownLength = length * Ratio;

        directionSquares = ownSquares + (ownCarry * ownCarry * directionSquares);
        solutionAlongDirection *= ownCarry;
        solutionSquares += ownLength * ((2 * solutionAlongDirection) + (ownLength * directionSquares));
        solutionAlongDirection += ownLength * directionSquares;
        SolutionAlongLoad += ownLength * ownSquares;
        return (weight, ownCarry, ownLength);
    }
}
