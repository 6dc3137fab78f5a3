using Bura.Discretization;
using Bura.Discretization.Geometry;
using Bura.RandomFields.Inputs;

namespace Bura.RandomFields;

/// <summary>Noisy values at points, and the form of their mean. A point may be repeated. Immutable.</summary>
public sealed class Observations
{
    /// <summary>Copies and checks the data.</summary>
    /// <param name="points">Where they were observed, in the mesh's coordinates.</param>
    /// <param name="values">One for each point.</param>
    /// <param name="trend">The mean's dependence on position.</param>
    /// <param name="covariates">More terms of the mean, each with a name and one value for each point.</param>
    /// <exception cref="InvalidInputException">There is no point, a length is wrong, or a value is NaN.</exception>
    public Observations(
        ReadOnlySpan<Position> points,
        ReadOnlySpan<double> values,
        Trend trend = Trend.Constant,
        params (string Name, double[] Values)[] covariates)
    {
        Require.Length(values.Length, points.Length, "point");
        FieldChecks.RequireFinite(values, "the values");
        if (points.IsEmpty)
        {
            throw InvalidInputException.Because(
                InputFault.TooFewObservations, $"There are no observations. Give at least one.");
        }

        if (!Enum.IsDefined(trend))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"The trend is {trend}. Give None, Constant or Linear.");
        }

        FieldChecks.RequireNamed(covariates);
        if (covariates.DistinctBy(covariate => covariate.Name).Count() < covariates.Length)
        {
            throw InvalidInputException.Because(
                InputFault.CollinearTrend, $"Two covariates have the same name. Give each one once.");
        }

        (Points, Values, Trend) = (points.ToArray(), values.ToArray(), trend);
        Covariates = Array.ConvertAll(covariates, covariate => (covariate.Name, covariate.Values.ToArray()));
    }

    /// <summary>The number of observations.</summary>
    public int Count => Values.Length;

    internal Position[] Points { get; }

    internal double[] Values { get; }

    internal Trend Trend { get; }

    internal (string Name, double[] Values)[] Covariates { get; }
}
