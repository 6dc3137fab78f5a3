namespace Bura.Hypre.Tests;

/// <summary>Finds hypre and Open MPI, and runs programs under them on this host alone.</summary>
internal static class Installation
{
    public const string Headers = "/usr/include/hypre";

    private const string OnThisHost =
        "--oversubscribe --mca plm isolated --mca pml ob1 --mca btl self,vader --mca osc sm --mca oob_tcp_if_include "
            + "lo";

    /// <summary>
    /// Null when the packages are there, or when they are required, so that their absence fails the tests.
    /// </summary>
    public static string? ReasonToSkip =>
        Environment.GetEnvironmentVariable("BURA_REQUIRE_HYPRE") == "1"
        || (Directory.Exists(Headers) && ChildProcess.IsInstalled("mpirun") && ChildProcess.IsInstalled("g++"))
            ? null
            : "Install libhypre-dev, openmpi-bin and g++.";

    public static string TestAssembly => typeof(Installation).Assembly.Location;

    public static ProcessResult RunOnRanks(int ranks, params string[] arguments) =>
        ChildProcess.Run(
            "mpirun",
            [
                .. Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : Array.Empty<string>(),
                "-n",
                $"{ranks}",
                "--host",
                $"localhost:{ranks}",
                .. OnThisHost.Split(' '),
                "dotnet",
                .. arguments,
            ],
        // Ranks that wait must not spin on a core that another needs.
        environment: new Dictionary<string, string?>
        {
            ["OMPI_MCA_mpi_yield_when_idle"] = "1",
            ["OMPI_MCA_hwloc_base_binding_policy"] = "none",
        },
        timeoutSeconds: 240);
}

internal sealed class HypreFactAttribute : FactAttribute
{
    public HypreFactAttribute() => Skip = Installation.ReasonToSkip;
}

internal sealed class HypreTheoryAttribute : TheoryAttribute
{
    public HypreTheoryAttribute() => Skip = Installation.ReasonToSkip;
}
