namespace Bura.Shifted;

/// <summary>The error that the true residuals of some shifted systems leave in their weighted sum.</summary>
/// <param name="Visible">From the residuals as computed. A correction can lower it.</param>
/// <param name="Hidden">From all the rounding in computing them so far. No correction can.</param>
internal readonly record struct ResidualBound(double Visible, double Hidden)
{
    public double Total => Visible + Hidden;
}
