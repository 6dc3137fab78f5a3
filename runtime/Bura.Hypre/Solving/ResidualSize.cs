namespace Bura.Hypre;

/// <summary>A computed residual's norm, beside the size of the terms that cancelled in it, which sets its rounding.</summary>
internal readonly record struct ResidualSize(double Norm, double Terms)
{
    private const double UnitRoundoff = 1.0 / (1L << 53);

    /// <summary>The norm to bound an error with. A residual may round to zero, so none counts as smaller than its rounding.</summary>
    public double Credible => Math.Max(Norm, UnitRoundoff * Terms);

    /// <summary>Whether the residual is all rounding, so that no correction could help.</summary>
    public bool IsNoise => Norm <= UnitRoundoff * Terms;

    /// <summary>Whether the rounding of long rows could explain a residual that will not fall.</summary>
    public bool IsNearNoise => Norm <= 256 * UnitRoundoff * Terms;
}
