using Bura.RandomFields.Model;

namespace Bura.RandomFields.Fitting;

/// <summary>Where a fit ended. The standard errors are in the order of <see cref="Parameters.Names"/>.</summary>
internal sealed record FitResult(
    Parameters Parameters, double[] StandardErrors, bool IsConverged, IReadOnlyList<ResultWarning> Warnings);
