namespace Bura.Hypre.Tests;

/// <summary>Each test is one job. Its assertions are in the Ranks folder, and run on every rank.</summary>
public class RankTests
{
    [HypreTheory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void SteadyReactionAndTransientProblemsAgreeWithTheDirectSolver(int ranks) => Run(ranks, "agreement");

    [HypreFact]
    public void TheSampleMeetsItsCheck()
    {
        string output = Installation.RunOnRanks(2, Path.Combine(AppContext.BaseDirectory, "Distributed.dll"), "12").EnsureSuccess().Output;
        Assert.Contains("on 2 ranks", output);
        Assert.Matches(@"(1\.0000000\d|0\.9999999\d) \(theory: 1\)", output);
    }

    [HypreFact]
    public void BadInputOnOneRankIsAnErrorOnAll() => Run(3, "bad-input");

    [HypreFact]
    public void AHostKeepsTheMpiThatItStarted() => Run(2, "hosted");

    [HypreFact]
    public void OneRankNeedsNoLauncherAndFreesItsHandles() =>
        Assert.Contains("passed", ChildProcess.Run("dotnet", [Installation.TestAssembly, "alone"]).EnsureSuccess().Output);

    private static void Run(int ranks, string scenario)
    {
        string output = Installation.RunOnRanks(ranks, Installation.TestAssembly, scenario).EnsureSuccess().Output;
        Assert.Equal(ranks, output.Split("passed").Length - 1);
    }
}
