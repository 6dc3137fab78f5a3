namespace Bura.RandomFields;

/// <summary>Where a fit stands after one of its steps.</summary>
public sealed class FitStep
{
    internal FitStep(int evaluations, int degree, double logLikelihood, Model.Parameters parameters)
    {
        (Evaluations, Degree, LogLikelihood) = (evaluations, degree, logLikelihood);
        (Smoothness, Range, Sigma, Noise) = parameters;
    }

    /// <summary>How many likelihoods have been computed so far.</summary>
    public int Evaluations { get; }

    /// <summary>The degree in use. The first steps take a low one, and the likelihood jumps when it rises.</summary>
    public int Degree { get; }

    /// <summary>The log likelihood at these parameters.</summary>
    public double LogLikelihood { get; }

    /// <summary>The smoothness so far.</summary>
    public double Smoothness { get; }

    /// <summary>The range so far.</summary>
    public double Range { get; }

    /// <summary>The field's standard deviation so far.</summary>
    public double Sigma { get; }

    /// <summary>The noise's standard deviation so far.</summary>
    public double Noise { get; }
}
