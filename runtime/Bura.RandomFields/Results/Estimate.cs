namespace Bura.RandomFields;

/// <summary>A parameter of the field, or a coefficient of the trend.</summary>
public sealed class Estimate
{
    internal Estimate(string name, double value, double standardError, bool isFitted) =>
        (Name, Value, StandardError, IsFitted) = (name, value, standardError, isFitted);

    /// <summary>Such as "range", "constant", "x", or a covariate's name.</summary>
    public string Name { get; }

    /// <summary>The value that was given or found.</summary>
    public double Value { get; }

    /// <summary>
    /// From the likelihood's curvature. It is 0 for a value that was given, and NaN for one that ended on a limit or
    /// that the data do not determine.
    /// </summary>
    public double StandardError { get; }

    /// <summary>False if the value was given.</summary>
    public bool IsFitted { get; }

    /// <summary>Such as "range 0.3012 ± 0.021", in the invariant culture.</summary>
    public override string ToString() => StandardError > 0
        ? FormattableString.Invariant($"{Name} {Value:G4} ± {StandardError:G2}")
        : FormattableString.Invariant($"{Name} {Value:G4}");
}
