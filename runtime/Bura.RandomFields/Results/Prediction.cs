namespace Bura.RandomFields;

/// <summary>What is known of trend plus field at some points, given the data. The noise is not included.</summary>
public sealed class Prediction
{
    internal Prediction(double[] mean, double[] standardDeviation, double covarianceError) =>
        (Mean, StandardDeviation, CovarianceError) = (mean, standardDeviation, covarianceError);

    /// <summary>The kriging mean at each point.</summary>
    public double[] Mean { get; }

    /// <summary>It includes the uncertainty of the trend, but not that of the four parameters.</summary>
    public double[] StandardDeviation { get; }

    /// <summary>ε: each variance is within a factor 1 ± ε of the exact model's on this mesh.</summary>
    public double CovarianceError { get; }
}
