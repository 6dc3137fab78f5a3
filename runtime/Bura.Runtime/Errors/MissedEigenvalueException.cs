namespace Bura.Errors;

/// <summary>
/// A solve has met an eigenvalue below the estimated spectrum. It never reaches a user: the operator widens its
/// bounds and solves again, or, where the bounds were the user's own, refuses them.
/// </summary>
/// <param name="atMost">An upper bound on that eigenvalue.</param>
internal sealed class MissedEigenvalueException(double atMost) : Exception("An eigenvalue lies below the estimate.")
{
    public double AtMost => atMost;
}
