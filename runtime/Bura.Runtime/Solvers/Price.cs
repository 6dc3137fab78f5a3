namespace Bura.Solvers;

/// <summary>What a method expects a workload to cost. A wrong guess costs only time.</summary>
/// <param name="Seconds">For the set-up, the bounds and all solves, on one core. Infinite if it does not suit.</param>
/// <param name="Steps">The iterations of one solve that it may take in that time before it counts as slow.</param>
/// <param name="LeastSteps">The iterations that a trial gets, however close its rival is.</param>
internal readonly record struct Price(double Seconds, double Steps = 0, double LeastSteps = 0);
