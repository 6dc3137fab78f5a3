using Bura.RandomFields.Inference;
using Bura.RandomFields.Model;

namespace Bura.RandomFields.Fitting;

/// <summary>The standard errors at the end of a search, and what its user should be told.</summary>
internal sealed class FitReview(SearchSpace space, TrustRegionSearch search, int observations)
{
    // A smoothness or range whose logarithm has a larger standard error could be anything.
    private const double UselessError = 3;

    private Trial Best => search.Around.Centre;

    public FitResult Conclude(bool isConverged, bool lackedMemory)
    {
        SmallCholesky? information = search.Model!.Factor(search.Model.Free);
        double[] values = Best.Parameters.ToArray();
        double[] relative = [.. values.Select((_, parameter) => RelativeError(parameter, information))];
        double[] errors = [.. values.Zip(relative, (value, share) => value * share)];
        var warnings = new List<ResultWarning>();
        foreach (var (axis, place) in space.Axes.Zip(Best.Point).Where(pair => pair.First.IsLimit(pair.Second)))
        {
            errors[axis.Parameter] = double.NaN;
            warnings.Add(OnLimit(Parameters.Names[axis.Parameter], values[axis.Parameter], place == axis.Lower));
        }

        if (!isConverged)
        {
            warnings.Add(NotConverged(lackedMemory));
        }
        else if (!relative[..2].All(share => share <= UselessError))
        {
            const string Cure = "Give the smoothness or the range, or more data.";
            warnings.Add(new(
                WarningCause.FitUndetermined,
                $"The likelihood is flat: the data do not determine all the parameters. {Cure}"));
        }

        return new(Best.Parameters, errors, isConverged, [.. warnings]);
    }

    public static ResultWarning OnLimit(string name, double value, bool isLower)
    {
        string meaning = (name, isLower) switch
        {
            ("smoothness", true) => "The data are rougher than any field here, and may be mostly noise.",
            ("smoothness", false) => "The data may be smoother still, which changes predictions little.",
            ("range", true) => "The data show no correlation on this mesh. Use a finer one.",
            ("range", false) => "The data vary on a scale beyond the domain. Add a trend, or give the range.",
            ("noise", true) => "The data show no noise, so the map passes through them.",
            ("sigma", false) => "Check the noise that was given.",
            _ => "The data look like noise alone.",
        };
        return new(
            WarningCause.FitOnLimit,
            $"The {name} ended on its {(isLower ? "lower" : "upper")} limit, {value:G3}. {meaning}");
    }

    private ResultWarning NotConverged(bool lackedMemory)
    {
        string cause = search.IsBlocked
            ? $"it ended on the limit of {(lackedMemory ? "memory" : "double precision")}. Use a coarser mesh"
            : "the likelihood was still rising. Give the range";
        return new(WarningCause.FitNotConverged, $"The fit did not converge: {cause}, or give the smoothness.");
    }

    /// <summary>By the delta method. With the axes held, a profiled log σ still has the variance 1/(2n).</summary>
    private double RelativeError(int parameter, SmallCholesky? information)
    {
        bool isProfiled = space.ProfilesSigma && Parameters.Names[parameter] is ("sigma" or "noise");
        double own = isProfiled ? 0.5 / observations : 0;
        return Math.Sqrt(own + (information?.InverseForm(search.Around.Sensitivities(parameter)) ?? double.NaN));
    }
}
