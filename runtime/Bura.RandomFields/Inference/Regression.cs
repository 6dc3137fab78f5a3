using Bura.Discretization;
using Bura.RandomFields.Inputs;
using Bura.RandomFields.Model;
using Bura.Vectorization;

namespace Bura.RandomFields.Inference;

/// <summary>
/// The trend's columns X, made orthonormal, and the data less their ordinary least squares fit. Neither changes the
/// likelihood, and large offsets, as of coordinates in metres, then cost no digits.
/// </summary>
internal sealed class Regression
{
    // A column of which less than this share is new would have a coefficient made of its data's rounding.
    private const double LeastNewShare = 1e-10;

    // What is left of the data below this share is the rounding of the fit itself.
    private const double RoundingShare = 1e-13;

    private readonly Trend trend;
    private readonly int[] axes;
    private readonly string[] covariates;

    // X = Basis · triangle. The last column holds the data's coefficients.
    private readonly double[,] triangle;

    public Regression(Observations observations, Mesh mesh)
    {
        Position[] points = observations.Points;
        Position sides = mesh.BoundingBox().Sides;
        trend = observations.Trend;
        axes = trend == Trend.Linear ? [.. Enumerable.Range(0, 3).Where(axis => sides[axis] > 0)] : [];
        covariates = [.. observations.Covariates.Select(covariate => covariate.Name)];
        string[] constant = trend == Trend.None ? [] : ["constant"];
        Names = [.. constant, .. axes.Select(axis => "xyz"[axis].ToString()), .. covariates];
        if (points.Length < Count)
        {
            throw InvalidInputException.Because(
                InputFault.TooFewObservations,
                $"The trend has {Count} terms, but there are only {points.Length} observations. Use fewer terms.");
        }

        triangle = new double[Count, Count + 1];
        Basis = ColumnsAt(points, observations.Covariates);
        for (int j = 0; j < Count; j++)
        {
            double before = Length(Basis[j]), after = triangle[j, j] = Length(Orthogonalise(Basis[j], j));
            if (!(after > LeastNewShare * before))
            {
                string others = j == 0 ? "zero" : $"a combination of those before it ({string.Join(", ", Names[..j])})";
                throw InvalidInputException.Because(
                    InputFault.CollinearTrend,
                    $"The trend's terms are collinear: '{Names[j]}' is {others}. Leave it out.");
            }

            Basis[j] = Array.ConvertAll(Basis[j], value => value / after);
        }

        Rest = Orthogonalise([.. observations.Values], Count);
        Spread = Length(Rest) / Math.Sqrt(Rest.Length);
        IsExact = Length(Rest) <= RoundingShare * Length(observations.Values);
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    public double[][] Basis { get; }

    public double[] Rest { get; }

    /// <summary>The root mean square of <see cref="Rest"/>.</summary>
    public double Spread { get; }

    /// <summary>Whether the trend leaves nothing of the data.</summary>
    public bool IsExact { get; }

    /// <summary>The data's coefficients in the basis, by ordinary least squares.</summary>
    public double[] Ordinary => [.. Enumerable.Range(0, Count).Select(i => triangle[i, Count])];

    /// <summary>The basis at other points, one row for each.</summary>
    public double[][] RowsAt(Position[] points, (string Name, double[] Values)[] given)
    {
        FieldChecks.RequireNamed(given);
        double[][] columns = ColumnsAt(points, given);
        return [.. Enumerable.Range(0, points.Length).Select(i => InBasis([.. columns.Select(column => column[i])]))];
    }

    /// <summary>Turns a row of X into one of the basis.</summary>
    public double[] InBasis(double[] row)
    {
        for (int j = 0; j < Count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                row[j] -= triangle[i, j] * row[i];
            }

            row[j] /= triangle[j, j];
        }

        return row;
    }

    private static double Length(double[] x) => Math.Sqrt(Vectors.Dot(x, x));

    private double[][] ColumnsAt(Position[] points, (string Name, double[] Values)[] given)
    {
        double[][] constant = trend == Trend.None ? [] : [Array.ConvertAll(points, _ => 1.0)];
        var slopes = axes.Select(axis => Array.ConvertAll(points, point => point[axis]));
        return [.. constant, .. slopes, .. covariates.Select(Find)];

        double[] Find(string name)
        {
            double[]? values = given.FirstOrDefault(covariate => covariate.Name == name).Values;
            if (values?.Length != points.Length)
            {
                throw InvalidInputException.Because(
                    InputFault.WrongSize,
                    $"The covariate '{name}' has {values?.Length ?? 0} values. Give one for each point.");
            }

            FieldChecks.RequireFinite(values, $"the covariate '{name}'");
            return [.. values];
        }
    }

    /// <summary>Gram and Schmidt's process, twice, which is enough.</summary>
    private double[] Orthogonalise(double[] column, int index)
    {
        for (int step = 0; step < 2 * index; step++)
        {
            double share = Vectors.Dot(Basis[step % index], column);
            triangle[step % index, index] += share;
            Vectors.Combine(-share, Basis[step % index], 1, column, column);
        }

        return column;
    }
}
