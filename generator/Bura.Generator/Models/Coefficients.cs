using Bura.Precompute;
using PeterO.Numbers;

namespace Bura.Generator.Models;

/// <summary>
/// One approximation in the correctly rounded doubles that a generated class holds, compared by value.
/// </summary>
internal sealed record Coefficients
{
    public Coefficients(Entry entry)
    {
        Specification = entry.Specification;
        Error = entry.ErrorBound;
        C0 = entry.C0.ToDouble();
        Constant = entry.Constant.ToDouble();
        Poles = Round(entry.Poles);
        Residues = Round(entry.Residues);
        Zeros = Round(entry.Zeros);
        Shifts = Round(entry.Shifts);
        Weights = Round(entry.Weights);
        ExtremalPoints = Round(entry.ExtremalPoints);
        Numerator = Round(entry.Numerator);
        Denominator = Round(entry.Denominator);
        PolynomialsFitDoubles = entry.PolynomialsFitDoubles;
    }

    public EntrySpecification Specification { get; }

    public int Degree => Specification.Degree;

    public double Error { get; }

    public double C0 { get; }

    public double Constant { get; }

    public EquatableArray<double> Poles { get; }

    public EquatableArray<double> Residues { get; }

    public EquatableArray<double> Zeros { get; }

    public EquatableArray<double> Shifts { get; }

    public EquatableArray<double> Weights { get; }

    public EquatableArray<double> ExtremalPoints { get; }

    public EquatableArray<double> Numerator { get; }

    public EquatableArray<double> Denominator { get; }

    public bool PolynomialsFitDoubles { get; }

    public static EquatableArray<double> Round(IEnumerable<EDecimal> values) =>
        values.Select(static value => value.ToDouble()).ToEquatableArray();
}
