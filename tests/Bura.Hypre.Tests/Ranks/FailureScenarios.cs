namespace Bura.Hypre.Tests.Ranks;

/// <summary>Programs written as the manual says, in which rank 1 fails while rank 0 waits for it.</summary>
internal static class FailureScenarios
{
    public const string Message = "This rank cannot go on.";
    public const int ExitCode = 7;

    // An async Main is compiled to such a wait for its task.
    public static int Run(string way) => way switch
    {
        "throw" => Work(),
        "throw-async" => WorkAsync().GetAwaiter().GetResult(),
        "return" => Catching(() => Work()),
        "return-async" => Catching(() => WorkAsync().GetAwaiter().GetResult()),
        "together" => Catching(() => Work(everyRankFails: true)),
        "exit" => Exit(),
        _ => throw new ArgumentException($"There is no way to fail called {way}."),
    };

    private static int Catching(Func<int> main)
    {
        try
        {
            return main();
        }
        catch (IOException error)
        {
            Console.Error.WriteLine(error.Message);
            return ExitCode;
        }
    }

    private static int Work(bool everyRankFails = false)
    {
        using var mpi = MpiSession.Start();
        return FailOrWait(mpi, everyRankFails || mpi.Rank == 1);
    }

    private static async Task<int> WorkAsync()
    {
        using var mpi = MpiSession.Start();
        await Task.Delay(10).ConfigureAwait(false);
        return FailOrWait(mpi, mpi.Rank == 1);
    }

    private static int Exit()
    {
        using var mpi = MpiSession.Start();
        Environment.Exit(Catching(() => FailOrWait(mpi, mpi.Rank == 1)));
        return 0;
    }

    private static int FailOrWait(MpiSession mpi, bool fails)
    {
        var matrix = SymmetricMatrix.FromDiagonal([1, 2, 3, 4]);
        using var hypre = new HypreSolver(mpi, RowBlock.FromMatrix(matrix, mpi.Share(matrix.Size)));
        using var sum = new EllipticOperator(hypre).Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-2);
        if (fails)
        {
            throw new IOException(Message);
        }

        sum.Solve([1, 1], new double[2]);
        Console.WriteLine("passed");
        return 0;
    }
}
