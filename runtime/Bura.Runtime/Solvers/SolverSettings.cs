using Bura.NullSpaces;
using Bura.Threading;

namespace Bura.Solvers;

/// <summary>What the built-in solvers are told of the user's options.</summary>
/// <param name="Resources">What they may use of the machine.</param>
/// <param name="MaxIterations">When an iteration gives up.</param>
/// <param name="ExpectedSolves">The right-hand sides for one set of shifts.</param>
/// <param name="Modes">The declared null space, in the user's order of rows.</param>
/// <param name="Monitor">Progress and cancellation.</param>
internal sealed record SolverSettings(
    Resources Resources, int MaxIterations, int ExpectedSolves, ConstantModes? Modes, WorkMonitor Monitor)
{
    /// <summary>Set when another method stands by, so that a hopeless iteration is not even begun.</summary>
    public bool IsOnTrial { get; private init; }

    /// <summary>For a method on trial, which should give up once another would have been faster.</summary>
    public SolverSettings LimitedTo(double iterations) =>
        this with { MaxIterations = (int)Math.Min(iterations, MaxIterations), IsOnTrial = true };

    /// <summary>Refuses an iterative method whose vectors do not fit.</summary>
    public void RequireMemory(string method, long bytes)
    {
        if (bytes > Resources.Bytes)
        {
            throw Resources.Refusal(method, bytes, "loosen the tolerance, which lowers the degree");
        }
    }
}
