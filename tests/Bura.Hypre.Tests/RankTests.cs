using Bura.Hypre.Tests.Ranks;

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
        string output = Installation
            .RunOnRanks(2, Path.Combine(AppContext.BaseDirectory, "Distributed.dll"), "12")
            .EnsureSuccess()
            .Output;
        Assert.Contains("on 2 ranks", output);
        Assert.Matches(@"(1\.0000000\d|0\.9999999\d) \(theory: 1\)", output);
    }

    [HypreFact]
    public void BadInputOnOneRankIsAnErrorOnAll() => Run(3, "bad-input");

    [HypreFact]
    public void WarningsReachEveryRank() => Run(2, "warnings");

    [HypreFact]
    public void AHostKeepsTheMpiThatItStarted() => Run(2, "hosted");

    [HypreFact]
    public void AHostThatAllowsOneThreadIsServedOnThatThreadAlone() => Run(1, "one-thread");

    [HypreFact]
    public void ResidualsOfLongRowsAreExact() => Run(3, "long-rows");

    // The other rank waits in a collective call for ever, so a job that is not ended runs into the deadline.
    [HypreTheory]
    [InlineData("throw")]
    [InlineData("throw-async")]
    [InlineData("return")]
    [InlineData("return-async")]
    [InlineData("exit")]
    public void AFailureOnOneRankEndsTheJob(string way)
    {
        ProcessResult job = Installation.RunOnRanks(2, Installation.TestAssembly, "fail", way);
        Assert.Contains(FailureScenarios.Message, job.Errors);
        Assert.DoesNotContain("passed", job.Output);
        Assert.True(
            way.StartsWith("throw", StringComparison.Ordinal)
                ? job.ExitCode != 0
                : job.ExitCode == FailureScenarios.ExitCode,
            job.Errors);
    }

    [HypreFact]
    public void RanksThatFailTogetherEndWithoutAnAbort()
    {
        ProcessResult job = Installation.RunOnRanks(2, Installation.TestAssembly, "fail", "together");
        Assert.Equal(FailureScenarios.ExitCode, job.ExitCode);
        Assert.Equal(2, job.Errors.Split(FailureScenarios.Message).Length - 1);
        Assert.DoesNotContain("MPI_ABORT", job.Errors);
    }

    [HypreFact]
    public void ASessionMayMoveBetweenThreads() => Run(2, "async");

    [HypreFact]
    public void OneRankNeedsNoLauncherAndFreesItsHandles() =>
        Assert.Contains(
            "passed", ChildProcess.Run("dotnet", [Installation.TestAssembly, "alone"]).EnsureSuccess().Output);

    private static void Run(int ranks, string scenario)
    {
        string output = Installation.RunOnRanks(ranks, Installation.TestAssembly, scenario).EnsureSuccess().Output;
        Assert.Equal(ranks, output.Split("passed").Length - 1);
    }
}
