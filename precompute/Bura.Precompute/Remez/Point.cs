namespace Bura.Precompute;

/// <summary>A point t of the interval with t^α, both exact to the working precision, and ln t as a double.</summary>
/// <param name="Root">For α = p/m, the number x with t = xᵐ and t^α = xᵖ.</param>
/// <param name="T">t.</param>
/// <param name="Power">t^α.</param>
/// <param name="Log">ln t.</param>
internal sealed record Point(BigFloat Root, BigFloat T, BigFloat Power, double Log);
