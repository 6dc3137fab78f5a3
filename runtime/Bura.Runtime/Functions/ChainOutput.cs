using Bura.Analysis;
using Bura.NullSpaces;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>Undoes what <see cref="ChainInput"/> did: gives a result its scale and its means back.</summary>
internal sealed class ChainOutput(AnalysedOperator a)
{
    // Below this size of a solution, no entry can overflow, however light its vertex.
    private const int SafeExponent = 800;

    private readonly MeanProjector? projector = a.Modes is null ? null : new MeanProjector(a.Modes);
    private readonly double normOfOnes = a.NormOfOnes;

    /// <summary>Makes the solution from a result, and closes its budget.</summary>
    /// <param name="budget">The result's budget.</param>
    /// <param name="accuracy">How what was applied compares with its function.</param>
    /// <param name="scale">The function over what was applied.</param>
    /// <param name="result">The result, and then the solution.</param>
    /// <param name="means">The means, in the units of the budget's null part. They are overwritten.</param>
    public SolveReport Finish(
        ErrorBudget budget, ChainAccuracy accuracy, ScaledNumber scale, Span<double> result, Span<double> means)
    {
        var factor = scale.TimesTwoTo(budget.Exponent);
        factor.Multiply(result, result);
        budget.NullPart.Factor.Multiply(means, means);
        projector?.AddMeans(means, result);
        a.Scaling?.Leave(result);
        budget.ChargeWhole(a.ScalingError);

        bool isHuge = budget.Norm > 0 && factor.Exponent + Math.ILogB(budget.Norm) > SafeExponent;
        bool isSuspect = isHuge || projector is not null;
        if (!double.IsFinite(budget.Norm) || double.IsNaN(budget.Error)
            || (isSuspect && a.Arithmetic.IsTrueAnywhere(Vectors.IndexOfNonFinite(result) >= 0)))
        {
            throw new InvalidInputException(
                InputFault.BeyondDoubles,
                "The solution lies outside the range of doubles, or a solver returned NaN. "
                + "Rescale the matrix or the right-hand side.");
        }

        return budget.Report(accuracy, scale, a.Mass.EntryRounding, normOfOnes);
    }
}
