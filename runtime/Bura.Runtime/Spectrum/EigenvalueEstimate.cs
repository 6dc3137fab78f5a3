namespace Bura.Spectrum;

/// <summary>What an iteration has learnt of one end of the spectrum.</summary>
/// <param name="Inner">A Rayleigh quotient. Up to rounding, the spectrum certainly reaches this far.</param>
/// <param name="Outer">It very likely reaches no further than this.</param>
internal readonly record struct EigenvalueEstimate(double Inner, double Outer);
