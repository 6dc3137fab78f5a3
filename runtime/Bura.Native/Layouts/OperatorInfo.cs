using System.Diagnostics;

namespace Bura.Native.Layouts;

/// <summary><c>bura_operator_info</c>.</summary>
internal readonly record struct OperatorInfo(int Size, SolverMethod Method, int IsProved, double Low, double High)
{
    public static OperatorInfo Of(EllipticOperator a)
    {
        SpectralBounds spectrum = a.Spectrum;
        SolverMethod method = a.SolverName switch
        {
            "direct" => SolverMethod.Direct,
            "cg" => SolverMethod.ConjugateGradients,
            "multigrid" => SolverMethod.Multigrid,
            var name => throw new UnreachableException($"bura.h has no method '{name}'."),
        };
        return new(a.Size, method, spectrum.IsProved ? 1 : 0, spectrum.Low, spectrum.High);
    }
}
