namespace Bura.RandomFields.Model;

/// <summary>The four parameters, or a number for each of them. Sigma and noise are standard deviations.</summary>
internal readonly record struct Parameters(double Smoothness, double Range, double Sigma, double Noise)
{
    public static readonly string[] Names = ["smoothness", "range", "sigma", "noise"];

    public double[] ToArray() => [Smoothness, Range, Sigma, Noise];
}
