using Bura.Shifted;
using Bura.Solvers;
using Bura.Spectrum;
using Bura.Threading;

namespace Bura.Operators;

/// <summary>
/// An operator that has been checked, given a solver and had its spectrum bounded: all that its functions share. It
/// never changes. If a solve proves it wanting, its <see cref="Analysis"/> makes a successor.
/// </summary>
internal sealed record AnalysedOperator(OperatorAnalysis Analysis, Solver Solver, OperatorBounds Bounds)
{
    public OperatorArithmetic Arithmetic => Solver.Arithmetic;

    public SpectralBounds Spectrum => Bounds.Spectrum;

    public MassBounds Mass => Bounds.Mass;

    public ConstantModes? Modes => Analysis.Request.Modes;

    public WorkMonitor Monitor => Analysis.Request.Monitor;

    public double Condition => Spectrum.High / Spectrum.Low;

    /// <summary>At least the M-norm of any vector of the user's whose entries are at most 1.</summary>
    public double NormOfOnes => Arithmetic.NormOfOnes(Mass);
}
