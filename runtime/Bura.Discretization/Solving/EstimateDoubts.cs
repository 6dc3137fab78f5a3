namespace Bura.Discretization.Solving;

/// <summary>The warnings that an estimate cannot be trusted.</summary>
internal static class EstimateDoubts
{
    // An estimate rests on the error falling at its final rate. Above this size, it is too early for that.
    private const double Largest = 0.3;

    public static ResultWarning? OfMesh(double estimate, bool isFixedOnTooLittle)
    {
        const string Pinned = "A value fixed at a point, or along a curve in a solid, holds less as the cells shrink";
        const string Coarse = "The mesh is too coarse for this solution, or the solution has no finite norm";
        const string Effect = "so the estimate of the mesh's error cannot be trusted";
        return isFixedOnTooLittle ? new(WarningCause.DoubtfulEstimate, $"{Pinned}, {Effect}. Fix a part of some size.")
            : estimate <= Largest ? null
            : new(WarningCause.DoubtfulEstimate, $"{Coarse}, {Effect}. The error may be much larger.");
    }

    public static ResultWarning? OfSteps(double estimate)
    {
        const string Effect = "so the estimate of their error cannot be trusted";
        return estimate <= Largest
            ? null
            : new(WarningCause.DoubtfulEstimate, $"The steps are too long for this solution, {Effect}. Take more.");
    }
}
