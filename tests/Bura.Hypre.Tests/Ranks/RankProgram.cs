namespace Bura.Hypre.Tests.Ranks;

/// <summary>What each rank runs. A failed assertion ends its process, upon which mpirun ends the job.</summary>
internal static class RankProgram
{
    private static void Main(string[] arguments)
    {
        Action scenario = arguments[0] switch
        {
            "agreement" => AgreementScenario.Run,
            "bad-input" => BadInputScenario.Run,
            "hosted" => LifetimeScenarios.Hosted,
            "alone" => LifetimeScenarios.Alone,
            _ => throw new ArgumentException($"There is no scenario {arguments[0]}."),
        };
        scenario();
        Console.WriteLine("passed");
    }
}
