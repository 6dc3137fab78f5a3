using Bura.Discretization;

namespace Bura.Platforms;

/// <summary>
/// A grid of unit squares, rolled into a prism with open ends. Unlike a flat grid it has no corners, so with a lumped
/// mass its eigenvectors are exactly waves around it times cosines along it.
/// </summary>
internal static class Tube
{
    public const int Around = 24, Along = 16;

    public static Mesh Triangulate()
    {
        double radius = 0.5 / double.SinPi(1.0 / Around);
        List<double> coordinates = [];
        List<int> cells = [];
        for (int vertex = 0; vertex < Around * (Along + 1); vertex++)
        {
            int ring = vertex / Around, next = (ring * Around) + ((vertex + 1) % Around);
            double turn = 2.0 * vertex / Around;
            coordinates.AddRange([radius * double.CosPi(turn), radius * double.SinPi(turn), ring]);
            if (ring < Along)
            {
                cells.AddRange([vertex, next, next + Around, vertex, next + Around, vertex + Around]);
            }
        }

        return new Mesh(2, 3, [.. coordinates], [.. cells]);
    }

    /// <summary>Matérn's covariance of two vertices for σ = 1, as a sum over all the eigenvectors.</summary>
    public static double Covariance(int first, int second, double smoothness, double range)
    {
        double kappaSquared = 8 * smoothness / (range * range), sum = 0;
        for (int wave = 0; wave < Around; wave++)
        {
            double around = double.CosPi(2.0 * wave * (first - second) / Around) / Around;
            for (int mode = 0; mode <= Along; mode++)
            {
                double eigenvalue = 4 - (2 * double.CosPi(2.0 * wave / Around)) - (2 * Cosine(mode, ring: 1));
                double squaredNorm = mode is 0 or Along ? Along : Along / 2.0;
                double along = Cosine(mode, first / Around) * Cosine(mode, second / Around) / squaredNorm;
                sum += around * along * Math.Pow(1 + (eigenvalue / kappaSquared), -smoothness - 1);
            }
        }

        return 4 * Math.PI * smoothness / kappaSquared * sum;
    }

    private static double Cosine(int mode, int ring) => double.CosPi((double)mode * ring / Along);
}
