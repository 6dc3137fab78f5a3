using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>
/// An approximation r = P/Q in all its forms, as decimals. <see cref="EDecimal.ToDouble"/> gives each one's correctly
/// rounded double. r(t) = C0 + Σ Residues[j]/(t − Poles[j]) = Constant + Σ Weights[j]/(1/t + Shifts[j]).
/// </summary>
public sealed record Entry
{
    /// <summary>The digits of an entry unless more are asked for.</summary>
    public const int DefaultDigits = 30;

    /// <summary>The most digits that can be asked for.</summary>
    public const int MaxDigits = 220;

    /// <summary>Which approximation this is.</summary>
    public required EntrySpecification Specification { get; init; }

    /// <summary>The significant digits to which every number is right.</summary>
    public required int Digits { get; init; }

    /// <summary>
    /// The digits kept of the operator form: more than <see cref="Digits"/> when the error is too small to show in
    /// those.
    /// </summary>
    public required int OperatorDigits { get; init; }

    /// <summary>
    /// The largest error on [δ, 1] of the exact approximation. See <see cref="ErrorBound"/> for its doubles.
    /// </summary>
    public required EDecimal Error { get; init; }

    /// <summary>r(∞).</summary>
    public required EDecimal C0 { get; init; }

    /// <summary>r(0).</summary>
    public required EDecimal Constant { get; init; }

    /// <summary>The k poles, negative, nearest zero first.</summary>
    public required IReadOnlyList<EDecimal> Poles { get; init; }

    /// <summary>The residue at each pole, negative.</summary>
    public required IReadOnlyList<EDecimal> Residues { get; init; }

    /// <summary>The k zeros, negative, nearest zero first.</summary>
    public required IReadOnlyList<EDecimal> Zeros { get; init; }

    /// <summary>The k shifts, positive and ascending.</summary>
    public required IReadOnlyList<EDecimal> Shifts { get; init; }

    /// <summary>The weight of each shift, positive.</summary>
    public required IReadOnlyList<EDecimal> Weights { get; init; }

    /// <summary>The 2k + 2 points, ascending, at which the error peaks with alternating sign.</summary>
    public required IReadOnlyList<EDecimal> ExtremalPoints { get; init; }

    /// <summary>For a URA, the extremal points of the BURA that it comes from. Otherwise empty.</summary>
    public required IReadOnlyList<EDecimal> BasePoints { get; init; }

    /// <summary>P in ascending powers. See <see cref="PolynomialsFitDoubles"/>.</summary>
    public required IReadOnlyList<EDecimal> Numerator { get; init; }

    /// <summary>Q in ascending powers, monic. See <see cref="PolynomialsFitDoubles"/>.</summary>
    public required IReadOnlyList<EDecimal> Denominator { get; init; }

    /// <summary>
    /// False when low coefficients of P and Q, which are products of many small roots, underflow as doubles.
    /// Every other number of a computed entry is a normal double, apart from an <see cref="Error"/> below 1e-307.
    /// </summary>
    public bool PolynomialsFitDoubles => Numerator.Concat(Denominator).All(DoubleRange.Holds);

    /// <summary>
    /// A true bound on the error of the operator form when its coefficients, α, q and δ are all rounded to doubles.
    /// </summary>
    public double ErrorBound => DoubleErrorBound.Of(Specification, Error.ToDouble());
}
