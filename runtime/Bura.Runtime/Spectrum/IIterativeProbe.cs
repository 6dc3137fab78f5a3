using Bura.Shifted;

namespace Bura.Spectrum;

/// <summary>What an iterative solver lends to the search for spectral bounds. Rows are in the solver's order.</summary>
internal interface IIterativeProbe
{
    /// <summary>Applies an approximate inverse of S that is symmetric and positive definite.</summary>
    void Precondition(double[] load, double[] result);

    /// <summary>Estimates the least eigenvalue, where no proof has been found.</summary>
    /// <param name="mass">The bounds on the mass.</param>
    /// <param name="high">An upper bound on the spectrum.</param>
    EigenvalueEstimate EstimateBottom(MassBounds mass, double high);
}
