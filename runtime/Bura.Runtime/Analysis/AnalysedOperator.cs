using Bura.NullSpaces;
using Bura.Shifted;
using Bura.Solvers;
using Bura.Spectrum;
using Bura.Threading;

namespace Bura.Analysis;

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

    /// <summary>What lies between the user's vectors and the solver's, if a null vector was given.</summary>
    public NullVectorScaling? Scaling => Modes?.Scaling;

    /// <inheritdoc cref="NullVectorScaling.RelativeError"/>
    public double ScalingError => Scaling?.RelativeError(Spectrum, Mass) ?? 0;

    /// <summary>(10) Bounds the share by which assembly has changed the quadratic forms of S and of M.</summary>
    public double AssemblyError => Analysis.Request.Assembly is { } facts
        ? Math.Max(facts.StiffnessShare + (facts.StiffnessPerMass / Spectrum.Low), facts.MassShare * Mass.Ratio)
        : 0;

    /// <summary>At least the norm of a vector whose entries are at most 1, on either side of the scaling.</summary>
    public double NormOfOnes => Arithmetic.NormOfOnes(Mass) * (1 + (1 / Scaling?.Least ?? 0));
}
