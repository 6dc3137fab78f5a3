namespace Bura.RandomFields;

/// <summary>Where a fit stands after one of its steps.</summary>
public sealed class FitStep
{
    internal FitStep()
    {
    }

    /// <summary>How many likelihoods have been computed so far.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>The degree in use. The first steps take a low one, and the likelihood jumps when it rises.</summary>
    public int Degree { get; internal init; }

    /// <summary>The log likelihood at these parameters.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The smoothness so far.</summary>
    public double Smoothness { get; internal init; }

    /// <summary>The range so far.</summary>
    public double Range { get; internal init; }

    /// <summary>The field's standard deviation so far.</summary>
    public double Sigma { get; internal init; }

    /// <summary>The noise's standard deviation so far.</summary>
    public double Noise { get; internal init; }
}
