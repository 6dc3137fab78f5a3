using Bura.Analysis;
using Bura.MassSolving;
using Bura.Memory;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>The initial state or the source of an evolution, staged, and the functions that multiply it.</summary>
internal sealed class EvolutionInput(AnalysedOperator a, (ScaledSeries[] OnSpectrum, ScaledSeries[] AtZero) functions)
{
    private ErrorBudget budget;

    /// <summary>The nodal values without their means, in the units of <see cref="Budget"/>.</summary>
    public double[] Rest { get; } = HugePages.Uninitialized<double>(a.Arithmetic.Size);

    /// <summary>The means, in the units of the budget's null part.</summary>
    public double[] Means { get; } = new double[a.Modes?.Count ?? 0];

    public ErrorBudget Budget => budget;

    public bool HasRest => budget.InputNorm + budget.InputError > 0;

    public ChebyshevSeries SeriesAt(int time) => functions.OnSpectrum[time].Series;

    public ChebyshevSeries AtZero(int time) => functions.AtZero[time].Series;

    /// <summary>The factor before the series of the rest. It is zero if the rest adds nothing at that time.</summary>
    public ScaledNumber RestFactor(int time) =>
        HasRest ? functions.OnSpectrum[time].Scale.TimesTwoTo(budget.Exponent) : default;

    /// <summary>The same for the means.</summary>
    public ScaledNumber MeanFactor(int time) => budget.NullPart.Means == default
        ? default
        : functions.AtZero[time].Scale * budget.NullPart.Factor;

    /// <summary>Takes nodal values, or a load if a solver for the mass is given. No exponent means zero.</summary>
    public void Stage(
        ChainInput staging, ReadOnlySpan<double> values, int? exponent, MassSolver? massSolver, Span<double> scratch)
    {
        if (exponent is not { } size)
        {
            budget = default;
            Array.Clear(Means);
            return;
        }

        budget = staging.Stage(values, massSolver is not null, size, massSolver is null ? Rest : scratch, Means);
        budget.InputError += massSolver?.Solve(scratch, Rest) ?? 0;
        budget.InputNorm = a.Arithmetic.Norm(Rest, scratch);
    }
}
