namespace Bura.Precompute;

/// <summary>How an entry approximates g(t) = t^α/(1 + q t^α).</summary>
public enum EntryKind
{
    /// <summary>Minimises the largest |r − g|.</summary>
    Bura,

    /// <summary>r₀/(1 + q r₀), where r₀ is the BURA for q = 0.</summary>
    Ura0,

    /// <summary>r/(1 + q₁ r), where r is the BURA for q₀, and q = q₀ + q₁.</summary>
    Ura1,

    /// <summary>Minimises the largest |r/g − 1|.</summary>
    Relative,
}
