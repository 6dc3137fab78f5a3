using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>
/// Rechecks an entry from its digits alone, with no code of the iteration. An error that is level and stationary at 2k + 2
/// alternating points is the least possible (de la Vallée Poussin), and is exceeded nowhere, because g meets no rational
/// function of degree k more than 2k + 1 times.
/// </summary>
public sealed class Certificate
{
    private readonly Entry entry;
    private readonly EntrySpecification specification;
    private readonly ErrorCurve curve;
    private readonly CancellationToken cancellation;

    // What rounding to the stored digits can do to a number, and to the operator form, with a margin.
    private readonly Wide rounding;
    private readonly Wide operatorRounding;

    private Certificate(Entry entry, CancellationToken cancellation)
    {
        this.entry = entry;
        this.cancellation = cancellation;
        specification = entry.Specification;
        curve = new ErrorCurve(entry);
        rounding = curve.Widen(EDecimal.Create(3, 1 - entry.Digits));
        operatorRounding = curve.Widen(EDecimal.Create(3, 1 - entry.OperatorDigits));
    }

    /// <summary>Checks signs, interlacing, alternation, level, and that all the entry's forms are one function.</summary>
    /// <exception cref="PrecomputeException">A check failed. The message says which.</exception>
    public static void Check(Entry entry, CancellationToken cancellation = default)
    {
        var certificate = new Certificate(entry, cancellation);
        certificate.CheckSignsAndOrder();
        certificate.CheckError();
        certificate.CheckForms();
    }

    private static bool Ascends(IEnumerable<EDecimal> values) => values.Zip(values.Skip(1), (a, b) => a.CompareToValue(b) < 0).All(ascends => ascends);

    private void CheckSignsAndOrder()
    {
        Require(entry.Shifts.Concat(entry.Weights).Concat([entry.Constant, entry.C0, entry.Error]).All(value => value.Sign > 0), "the error, c0, the constant, shifts and weights are not all positive");
        Require(entry.Poles.Concat(entry.Zeros).Concat(entry.Residues).All(value => value.Sign < 0), "the poles, zeros and residues are not all negative");
        Require(Ascends(entry.Shifts), "the shifts do not ascend");

        // For α within 1e-30 of an end, a zero and a pole agree in every stored digit.
        EDecimal[] roots = [.. entry.Zeros.Zip(entry.Poles, (zero, pole) => new[] { zero, pole }).SelectMany(pair => pair)];
        Require(roots.Skip(1).Select((root, i) => root.CompareToValue(roots[i])).All(order => order <= 0), "the zeros and poles do not interlace");
    }

    private void CheckError()
    {
        Wide error = curve.Widen(entry.Error);
        Wide[] heights = Heights(entry.ExtremalPoints, specification.Q, out Wide noise);
        Wide allowance = noise + (error * rounding);
        Require(allowance.IsWithin(error * curve.Widen(EDecimal.Create(1, -13))), "it has too few digits to show its error");
        Require(heights.All(height => height.IsWithin(error + allowance)), "a peak is above the stated error");

        bool IsLevel(Wide height) => (height - error).IsWithin(allowance);
        Require(specification.IsUra ? heights.Any(IsLevel) : heights.All(IsLevel), "the peaks are not level with the stated error");
        if (specification.IsUra)
        {
            heights = Heights(entry.BasePoints, specification.BaseQ, out noise);
            Require(heights.All(height => (height - heights[0]).IsWithin(noise + noise)), "it does not come from a best approximation");
        }
    }

    /// <summary>|error| at the points, after checking that they span [δ, 1], alternate in sign and are true extrema.</summary>
    private Wide[] Heights(IReadOnlyList<EDecimal> stored, ExactNumber q, out Wide noise)
    {
        int last = stored.Count - 1;
        int end = stored[last].CompareToValue(EDecimal.One);
        Require(Ascends(stored) && stored[0].CompareToValue(specification.Delta.ToDecimal(entry.Digits)) == 0, "the extremal points do not ascend from delta");
        Require(end == 0 || (end < 0 && specification.IsUra && q == specification.Q), "the extremal points do not end at 1");

        // Undoing a URA's reaction magnifies the rounding of r by (1 + q)/(1 + q₀), against the size of the function.
        Wide damping = 1 + curve.Widen(q);
        Wide size = specification.IsRelative ? damping.With(2) : (damping.With(2) + (curve.Widen(specification.Q) - curve.Widen(q)) / damping) / damping;
        noise = operatorRounding * size;

        Wide[] points = [curve.Widen(specification.Delta), .. stored.Skip(1).Select(curve.Widen)];
        var heights = new Wide[points.Length];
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
            Wide gap = (points[j] - points[j - 1]) / points[j];
            Require(slope.IsWithin(noise + (heights[j] * rounding * gap.With(100) / (gap * gap))), "an extremal point is not an extremum");
        }

        return heights;
    }

    private void CheckForms()
    {
        int degree = specification.Degree;
        Wide[] poles = [.. entry.Poles.Select(curve.Widen)];
        Wide[] zeros = [.. entry.Zeros.Select(curve.Widen)];
        Wide constant = curve.Widen(entry.Constant);
        Wide[] shifts = [.. entry.Shifts.Reverse().Select(curve.Widen)];
        Wide[] plateaus = [.. entry.Weights.Reverse().Select((weight, j) => curve.Widen(weight) / shifts[j])];
        for (int j = 0; j < degree; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            Require(Agrees(entry.Poles[j], -constant.With(1) / shifts[j], 1), "the poles do not match the shifts");
            Require(Agrees(entry.Residues[j], -plateaus[j] / shifts[j], 1), "the residues do not match the weights");

            // r rises between its poles, so it must change sign across a zero, unless that step passes a pole.
            Wide ValueAt(Wide t) => shifts.Select((shift, i) => plateaus[i] * shift * t / (1 + (shift * t))).Aggregate(constant, (sum, term) => sum + term);
            Wide step = zeros[j] * rounding * constant.With(4 * degree);
            bool touchesPole = poles.Skip(j - 1).Take(2).Any(pole => (pole - zeros[j]).IsWithin(-step - step));
            Require(touchesPole || (ValueAt(zeros[j] + step).Sign < 0 && ValueAt(zeros[j] - step).Sign > 0), "a zero is not a zero");
        }

        Wide c0 = plateaus.Aggregate(constant, (sum, term) => sum + term);
        Require(Agrees(entry.C0, c0, 1), "c0 does not match the operator form");
        Require(Expands(entry.Numerator, c0, zeros), "the numerator does not match the zeros");
        Require(Expands(entry.Denominator, c0.With(1), poles), "the denominator does not match the poles");
    }

    private bool Expands(IReadOnlyList<EDecimal> stored, Wide leading, Wide[] roots)
    {
        Wide[] product = [leading];
        foreach (Wide root in roots)
        {
            product = [-root * product[0], .. product.Skip(1).Zip(product, (coefficient, lower) => lower - (root * coefficient)), leading];
        }

        return product.Select((coefficient, i) => Agrees(stored[i], coefficient, roots.Length)).All(agrees => agrees);
    }

    private bool Agrees(EDecimal stored, Wide derived, int roundings) => (curve.Widen(stored) - derived).IsWithin(derived.Abs() * rounding * derived.With(roundings));

    private void Require(bool condition, string failure)
    {
        if (!condition)
        {
            throw PrecomputeException.Because($"The {specification} fails its certificate: {failure}. Do not use it; compute it again with 'bura compute'.");
        }
    }
}
