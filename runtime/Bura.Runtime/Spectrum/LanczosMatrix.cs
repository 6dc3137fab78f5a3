using System.Runtime.CompilerServices;

namespace Bura.Spectrum;

/// <summary>The tridiagonal matrix T that the Lanczos process builds, and what it tells of the operator.</summary>
/// <remarks>
/// A small residual shows only that a Ritz value is near some eigenvalue, not that none lies beyond it. This asks
/// the question itself. With the orthonormal polynomials pⱼ of T, the eigenvectors beyond a point x make up at most
/// 1/Σ pⱼ(x)² of the start vector's square (Christoffel's function). A random start holds about 1/size of each.
/// </remarks>
/// <param name="size">The rows of the operator.</param>
internal sealed class LanczosMatrix(double size)
{
    // An eigenvector can hide only if the start holds less than this share of the usual amount of it, and that is
    // about the chance that it does.
    private const double HidingShare = 1e-4;

    // Enough to find a Ritz value to the last digit of the largest.
    private const int Halvings = 64;
    private const int OuterHalvings = 8;

    private readonly List<double> diagonal = [];
    private readonly List<double> edges = [];
    private double norm;

    public int Steps => diagonal.Count;

    public void Append(double quotient, double edge)
    {
        double previous = Steps == 0 ? 0 : edges[^1];
        norm = Math.Max(norm, Math.Abs(quotient) + previous + edge);
        diagonal.Add(quotient);
        edges.Add(edge);
    }

    /// <summary>The outermost Ritz value at one end: +1 for the top, −1 for the bottom.</summary>
    public double Extreme(int end)
    {
        double inside = diagonal[0];
        double outside = end * ((2 * norm) + double.Epsilon);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = double.IsNaN(Growth(end, middle)) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    /// <summary>Whether an eigenvalue beyond x would have shown by now.</summary>
    public bool Excludes(int end, double x) => Progress(end, x) >= 1;

    /// <summary>How far that has come, from 0 to 1 or more.</summary>
    public double Progress(int end, double x) =>
        Math.Log(Growth(end, x)) / Math.Log(size / (HidingShare * HidingShare));

    /// <summary>The point nearest to <paramref name="inside"/> that is excluded, given one that is.</summary>
    public double NearestExcluded(int end, double inside, double excluded)
    {
        for (int halving = 0; halving < OuterHalvings; halving++)
        {
            double middle = (inside + excluded) / 2;
            (inside, excluded) = Excludes(end, middle) ? (inside, middle) : (middle, excluded);
        }

        return excluded;
    }

    /// <returns>Σ pⱼ(x)², or NaN unless x lies beyond all the Ritz values at that end.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Growth(int end, double x)
    {
        double pivot = 1;
        double polynomial = 1;
        double squares = 1;
        for (int j = 0; j < diagonal.Count; j++)
        {
            double edge = j == 0 ? 0 : edges[j - 1];
            pivot = (end * (x - diagonal[j])) - (edge / pivot * edge);
            if (!(pivot > 0))
            {
                return double.NaN;
            }

            polynomial = double.IsFinite(squares) ? polynomial * pivot / edges[j] : 0;
            squares += polynomial * polynomial;
        }

        return squares;
    }
}
