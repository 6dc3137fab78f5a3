namespace Bura.Functions;

/// <summary>A positive polynomial in a chain's last step, which is applied after it as one more link.</summary>
/// <param name="Series">The polynomial.</param>
/// <param name="Variable">What the last step approximates.</param>
/// <param name="ArgumentError">Bounds the error that this leaves in the polynomial's argument.</param>
/// <param name="Least">At most the link's least value.</param>
internal sealed record ClosingSeries(
    ChebyshevSeries Series, SeriesVariable Variable, double ArgumentError, double Least)
{
    /// <summary>At least the link's largest value.</summary>
    public double Most => Series.Overshoot(ArgumentError) * Series.Size;

    public double At(double lastStep) => Series.At((lastStep - Variable.Middle) / Variable.HalfWidth);
}
