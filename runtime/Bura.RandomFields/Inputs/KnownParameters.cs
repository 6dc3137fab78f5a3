using Bura.RandomFields.Inputs;

namespace Bura.RandomFields;

/// <summary>The parameters that are given. Each one that is left null is fitted.</summary>
public sealed record KnownParameters
{
    /// <summary>Matérn's ν, from 0.05 to 3. One half gives the exponential covariance.</summary>
    public double? Smoothness { get; init; }

    /// <summary>The distance √(8ν)/κ, at which the correlation has fallen to about 0.14.</summary>
    public double? Range { get; init; }

    /// <summary>The field's standard deviation.</summary>
    public double? Sigma { get; init; }

    /// <summary>The standard deviation of each observation's error. Zero stands for the least possible.</summary>
    public double? Noise { get; init; }

    internal int FreeCount => new[] { Smoothness, Range, Sigma, Noise }.Count(value => value is null);

    /// <summary>Makes the checks of a fit at once, before any data need be read.</summary>
    /// <exception cref="InvalidInputException">A parameter is out of range.</exception>
    public void Validate()
    {
        FieldChecks.RequireSmoothness(Smoothness);
        FieldChecks.RequirePositive(Range, "range");
        FieldChecks.RequirePositive(Sigma, "sigma");
        FieldChecks.RequirePositive(Noise == 0 ? null : Noise, "noise");
    }
}
