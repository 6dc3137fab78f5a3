using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>
/// Rechecks an entry from its digits alone, with no code of the iteration. An error that is level and stationary at 2k
/// + 2 alternating points is the least possible (de la Vallée Poussin), and is exceeded nowhere, because g meets no
/// rational function of degree k more than 2k + 1 times.
/// </summary>
public sealed class Certificate
{
    // Rounding moves a number by half a unit in its last digit. A check combines a few such numbers.
    private const int UnitsInLastDigit = 3;

    // The stored digits must pin the error to this many digits of its own. DoubleErrorBound relies on it.
    private const int ErrorDigits = 13;

    // A generous bound on an error lobe's curvature, in units of its height over its width squared.
    private const int CurvatureAllowance = 100;

    // A zero is looked for within so many roundings for each term of r.
    private const int RoundingsPerTerm = 4;

    private readonly Entry entry;
    private readonly EntrySpecification specification;
    private readonly ErrorCurve curve;
    private readonly CancellationToken cancellation;

    // What rounding to the stored digits can do to a number, and to the operator form, with a margin.
    private readonly RoundedFloat rounding;
    private readonly RoundedFloat operatorRounding;

    private Certificate(Entry entry, CancellationToken cancellation)
    {
        this.entry = entry;
        this.cancellation = cancellation;
        specification = entry.Specification;
        curve = new ErrorCurve(entry);
        rounding = curve.ToFloat(EDecimal.Create(UnitsInLastDigit, 1 - entry.Digits));
        operatorRounding = curve.ToFloat(EDecimal.Create(UnitsInLastDigit, 1 - entry.OperatorDigits));
    }

    /// <summary>
    /// Checks signs, interlacing, alternation, level, and that all the entry's forms are one function.
    /// </summary>
    /// <exception cref="PrecomputeException">A check failed. The message says which.</exception>
    public static void Check(Entry entry, CancellationToken cancellation = default)
    {
        var certificate = new Certificate(entry, cancellation);
        certificate.CheckSignsAndOrder();
        certificate.CheckError();
        certificate.CheckForms();
    }

    /// <summary>How each value compares with the next.</summary>
    private static IEnumerable<int> Comparisons(IEnumerable<EDecimal> values) =>
        values.Zip(values.Skip(1), (value, next) => value.CompareToValue(next));

    private static bool Ascends(IEnumerable<EDecimal> values) => Comparisons(values).All(order => order < 0);

    private void CheckSignsAndOrder()
    {
        EDecimal[] positive = [.. entry.Shifts, .. entry.Weights, entry.Constant, entry.C0, entry.Error];
        EDecimal[] negative = [.. entry.Poles, .. entry.Zeros, .. entry.Residues];
        Require(
            positive.All(value => value.Sign > 0),
            "the error, c0, the constant, shifts and weights are not all positive");
        Require(negative.All(value => value.Sign < 0), "the poles, zeros and residues are not all negative");
        Require(Ascends(entry.Shifts), "the shifts do not ascend");

        // For α within 1e-30 of an end, a zero and a pole agree in every stored digit.
        EDecimal[] roots = [.. entry.Zeros.SelectMany((zero, j) => new[] { zero, entry.Poles[j] })];
        Require(Comparisons(roots).All(order => order >= 0), "the zeros and poles do not interlace");
    }

    private void CheckError()
    {
        RoundedFloat error = curve.ToFloat(entry.Error);
        RoundedFloat[] heights = Heights(entry.ExtremalPoints, specification.Q, out RoundedFloat noise);
        RoundedFloat allowance = noise + (error * rounding);
        RoundedFloat resolution = error * curve.ToFloat(EDecimal.Create(1, -ErrorDigits));
        Require(allowance.IsWithin(resolution), "it has too few digits to show its error");
        Require(heights.All(height => height.IsWithin(error + allowance)), "a peak is above the stated error");

        bool IsLevel(RoundedFloat height) => (height - error).IsWithin(allowance);
        bool isLevel = specification.IsUra ? heights.Any(IsLevel) : heights.All(IsLevel);
        Require(isLevel, "the peaks are not level with the stated error");
        if (specification.IsUra)
        {
            heights = Heights(entry.BasePoints, specification.BaseQ, out noise);
            bool isBaseLevel = heights.All(height => (height - heights[0]).IsWithin(noise + noise));
            Require(isBaseLevel, "it does not come from a best approximation");
        }
    }

    /// <summary>
    /// |error| at the points, after checking that they span [δ, 1], alternate in sign and are true extrema.
    /// </summary>
    private RoundedFloat[] Heights(IReadOnlyList<EDecimal> stored, ExactNumber q, out RoundedFloat noise)
    {
        int last = stored.Count - 1;
        int end = stored[last].CompareToValue(EDecimal.One);
        bool startsAtDelta = stored[0].CompareToValue(specification.Delta.ToDecimal(entry.Digits)) == 0;
        bool mayEndEarly = specification.IsUra && q == specification.Q;
        Require(Ascends(stored) && startsAtDelta, "the extremal points do not ascend from delta");
        Require(end == 0 || (end < 0 && mayEndEarly), "the extremal points do not end at 1");
        noise = NoiseOfError(q);

        RoundedFloat[] points = [curve.ToFloat(specification.Delta), .. stored.Skip(1).Select(curve.ToFloat)];
        var heights = new RoundedFloat[points.Length];
        for (int j = 0; j <= last; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (value, slope) = curve.At(points[j], q);
            Require(value.Sign == (j % 2 == 0 ? 1 : -1), "the error does not alternate");
            heights[j] = value.Abs();
            if (j == 0 || (j == last && end == 0))
            {
                Require(slope.Sign * value.Sign * (j == 0 ? -1 : 1) >= 0, "the error grows inwards from an end");
                continue;
            }

            // Rounding a point leaves a slope of the curvature times that rounding, and the curvature goes as 1/gap².
            RoundedFloat gap = (points[j] - points[j - 1]) / points[j];
            RoundedFloat slopeFromRounding = heights[j] * rounding * gap.With(CurvatureAllowance) / (gap * gap);
            Require(slope.IsWithin(noise + slopeFromRounding), "an extremal point is not an extremum");
        }

        return heights;
    }

    /// <summary>What the rounding of the operator form can do to the error for a reaction q.</summary>
    private RoundedFloat NoiseOfError(ExactNumber q)
    {
        RoundedFloat damping = 1 + curve.ToFloat(q);
        RoundedFloat two = damping.With(2);
        if (specification.IsRelative)
        {
            return operatorRounding * two;
        }

        // Undoing a URA's reaction magnifies the rounding of r by (1 + q)/(1 + q₀), against the size of the function.
        RoundedFloat undone = curve.ToFloat(specification.Q) - curve.ToFloat(q);
        return operatorRounding * ((two + (undone / damping)) / damping);
    }

    private void CheckForms()
    {
        int degree = specification.Degree;
        RoundedFloat[] poles = [.. entry.Poles.Select(curve.ToFloat)];
        RoundedFloat[] zeros = [.. entry.Zeros.Select(curve.ToFloat)];
        RoundedFloat constant = curve.ToFloat(entry.Constant);
        RoundedFloat[] shifts = [.. entry.Shifts.Reverse().Select(curve.ToFloat)];
        RoundedFloat[] plateaus = [.. entry.Weights.Reverse().Select((weight, j) => curve.ToFloat(weight) / shifts[j])];
        RoundedFloat ValueAt(RoundedFloat t) => shifts
            .Select((shift, i) => plateaus[i] * shift * t / (1 + (shift * t)))
            .Aggregate(constant, (sum, term) => sum + term);

        for (int j = 0; j < degree; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            Require(Agrees(entry.Poles[j], -constant.With(1) / shifts[j], 1), "the poles do not match the shifts");
            Require(Agrees(entry.Residues[j], -plateaus[j] / shifts[j], 1), "the residues do not match the weights");

            // r rises between its poles, so it must change sign across a zero, unless that step passes a pole.
            RoundedFloat step = zeros[j] * rounding * constant.With(RoundingsPerTerm * degree);
            bool touchesPole = poles.Skip(j - 1).Take(2).Any(pole => (pole - zeros[j]).IsWithin(-step - step));
            Require(
                touchesPole || (ValueAt(zeros[j] + step).Sign < 0 && ValueAt(zeros[j] - step).Sign > 0),
                "a zero is not a zero");
        }

        RoundedFloat c0 = plateaus.Aggregate(constant, (sum, term) => sum + term);
        Require(Agrees(entry.C0, c0, 1), "c0 does not match the operator form");
        Require(Expands(entry.Numerator, c0, zeros), "the numerator does not match the zeros");
        Require(Expands(entry.Denominator, c0.With(1), poles), "the denominator does not match the poles");
    }

    private bool Expands(IReadOnlyList<EDecimal> stored, RoundedFloat leading, RoundedFloat[] roots)
    {
        RoundedFloat[] product = [leading];
        foreach (RoundedFloat root in roots)
        {
            var middle = product.Skip(1).Zip(product, (coefficient, lower) => lower - (root * coefficient));
            product = [-root * product[0], .. middle, leading];
        }

        return product.Select((coefficient, i) => Agrees(stored[i], coefficient, roots.Length)).All(agrees => agrees);
    }

    private bool Agrees(EDecimal stored, RoundedFloat derived, int roundings) =>
        (curve.ToFloat(stored) - derived).IsWithin(derived.Abs() * rounding * derived.With(roundings));

    private void Require(bool condition, string failure)
    {
        if (!condition)
        {
            throw PrecomputeException.Because(
                PrecomputeFault.FailedCertificate,
                $"The {specification} fails its certificate: {failure}.",
                "Do not use it; compute it again with 'bura compute'.");
        }
    }
}
