namespace Bura.Hypre.Tests.Ranks;

/// <summary>What each rank runs. A failed assertion ends its process, upon which mpirun ends the job.</summary>
internal static class RankProgram
{
    private static int Main(string[] arguments)
    {
        if (arguments is ["fail", string way])
        {
            return FailureScenarios.Run(way);
        }

        Action scenario = arguments[0] switch
        {
            "agreement" => AgreementScenario.Run,
            "bad-input" => BadInputScenario.Run,
            "long-rows" => LongRowScenario.Run,
            "warnings" => WarningScenario.Run,
            "hosted" => LifetimeScenarios.Hosted,
            "one-thread" => LifetimeScenarios.OneThread,
            "async" => () => LifetimeScenarios.AcrossThreads().GetAwaiter().GetResult(),
            "alone" => LifetimeScenarios.Alone,
            _ => throw new ArgumentException($"There is no scenario {arguments[0]}."),
        };
        scenario();
        Console.WriteLine("passed");
        return 0;
    }
}
