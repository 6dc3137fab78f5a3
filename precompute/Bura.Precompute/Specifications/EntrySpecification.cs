using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>Which approximation is meant. Always valid, and compared by value.</summary>
public sealed record EntrySpecification
{
    /// <summary>The largest degree k.</summary>
    public const int MaxDegree = 100;

    private static readonly ExactNumber One = ExactNumber.FromInteger(1);
    private static readonly ExactNumber LargestQ = ExactNumber.Parse("1e12");
    private static readonly ExactNumber LargestDelta = ExactNumber.Parse("0.999");
    private static readonly ExactNumber SmallestDelta = ExactNumber.Parse("1e-300");
    private static readonly EInteger LargestAlphaDenominator = EInteger.Ten.Pow(40);

    /// <summary>Specifies an approximation of degree (k, k) to t^α/(1 + q t^α) on [δ, 1].</summary>
    /// <param name="kind">What is minimised, or how the approximation is derived.</param>
    /// <param name="alpha">α, between 0 and 1.</param>
    /// <param name="q">q, from 0 to 1e12. For a 1-URA it is q₀ + q₁.</param>
    /// <param name="delta">δ, from 0 to 0.999.</param>
    /// <param name="degree">k, from 1 to 100.</param>
    /// <param name="baseQ">q₀, for a 1-URA only.</param>
    /// <exception cref="PrecomputeException">A value is outside its range.</exception>
    public EntrySpecification(
        EntryKind kind,
        ExactNumber alpha,
        ExactNumber q,
        ExactNumber delta,
        int degree,
        ExactNumber? baseQ = null)
    {
        CheckRanges(alpha, q, delta, degree);
        CheckKind(kind, q, delta, baseQ);

        Kind = kind;
        Alpha = alpha;
        Q = q;
        Delta = delta;
        Degree = degree;
        BaseQ = baseQ ?? (kind == EntryKind.Ura0 ? ExactNumber.Zero : q);
    }

    /// <summary>What is minimised, or how the approximation is derived.</summary>
    public EntryKind Kind { get; }

    /// <summary>The exponent α.</summary>
    public ExactNumber Alpha { get; }

    /// <summary>The q of the function that is approximated.</summary>
    public ExactNumber Q { get; }

    /// <summary>The q for which Remez runs: 0 for a 0-URA, q₀ for a 1-URA, and otherwise <see cref="Q"/>.</summary>
    public ExactNumber BaseQ { get; }

    /// <summary>The lower end δ of the interval.</summary>
    public ExactNumber Delta { get; }

    /// <summary>The degree k.</summary>
    public int Degree { get; }

    /// <summary>Whether the error is relative.</summary>
    public bool IsRelative => Kind == EntryKind.Relative;

    /// <summary>Whether this is derived from the best approximation for another q.</summary>
    public bool IsUra => Kind is EntryKind.Ura0 or EntryKind.Ura1;

    /// <summary>The kind in words, for messages and titles.</summary>
    public string KindName => Kind switch
    {
        EntryKind.Ura0 => "0-URA",
        EntryKind.Ura1 => $"1-URA from q0 = {BaseQ}",
        EntryKind.Relative => "relative BURA",
        _ => "BURA",
    };

    /// <summary>The same problem at another degree.</summary>
    public EntrySpecification WithDegree(int degree) =>
        new(Kind, Alpha, Q, Delta, degree, Kind == EntryKind.Ura1 ? BaseQ : null);

    /// <summary>A description for messages, such as <c>BURA with alpha = 0.5, q = 0, delta = 1e-8, k = 6</c>.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{KindName} with alpha = {Alpha}, q = {Q}, delta = {Delta}, k = {Degree}");

    private static void CheckRanges(ExactNumber alpha, ExactNumber q, ExactNumber delta, int degree)
    {
        Require(
            ExactNumber.Zero.IsBelow(alpha) && alpha.IsBelow(One),
            $"Alpha is {alpha}. Give a value between 0 and 1, both excluded.");
        Require(
            alpha.Denominator.CompareTo(LargestAlphaDenominator) <= 0,
            $"Alpha has more than 40 decimal places. Round it.");
        Require(!q.IsBelow(ExactNumber.Zero) && !LargestQ.IsBelow(q), $"Q is {q}. Give a value from 0 to 1e12.");
        Require(
            delta.IsZero || !(delta.IsBelow(SmallestDelta) || LargestDelta.IsBelow(delta)),
            $"Delta is {delta}. Give 0, or a value from 1e-300 to 0.999.");
        Require(degree is >= 1 and <= MaxDegree, $"The degree is {degree}. Give a whole number from 1 to {MaxDegree}.");
    }

    private static void CheckKind(EntryKind kind, ExactNumber q, ExactNumber delta, ExactNumber? baseQ)
    {
        Require(
            kind != EntryKind.Relative || !delta.IsZero,
            $"A relative error cannot be small at t = 0. Give a positive delta, such as 1e-8.");
        Require(
            kind != EntryKind.Ura0 || !q.IsZero,
            $"A 0-URA with q = 0 is the BURA itself. Give a positive q, or ask for the BURA.");
        Require(
            kind != EntryKind.Ura1 || (baseQ is not null && ExactNumber.Zero.IsBelow(baseQ) && baseQ.IsBelow(q)),
            $"A 1-URA needs a base q between 0 and q, both excluded.");
        Require(kind == EntryKind.Ura1 || baseQ is null, $"Only a 1-URA has a base q. Leave it out.");
    }

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw new PrecomputeException(PrecomputeFault.OutOfRange, FormattableString.Invariant(message));
        }
    }
}
