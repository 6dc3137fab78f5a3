using System.Runtime.InteropServices;

namespace Bura.Hypre.Native;

/// <summary>
/// A process without a launcher has nobody to talk to, so it needs no daemon and no network. This tells Open MPI so
/// through the environment, until it is disposed. What the user has set stays as it is.
/// </summary>
internal sealed partial class LoneProcessSettings : IDisposable
{
    private static readonly string[] LauncherVariables =
        ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"];

    private static readonly (string Name, string Value)[] Settings =
    [
        ("OMPI_MCA_ess_singleton_isolated", "1"),
        ("OMPI_MCA_pml", "ob1"),
        ("OMPI_MCA_btl", "self"),
        ("OMPI_MCA_osc", "sm"),
    ];

    private readonly List<(string Name, string Value)> applied;

    public LoneProcessSettings()
    {
        applied = LauncherVariables.Any(IsSet) ? [] : [.. Settings.Where(setting => !IsSet(setting.Name))];
        applied.ForEach(setting => SetVariable(setting.Name, setting.Value, overwrite: 1));
    }

    public void Dispose() => applied.ForEach(setting => UnsetVariable(setting.Name));

    private static bool IsSet(string variable) => Environment.GetEnvironmentVariable(variable) is not null;

    // Environment.SetEnvironmentVariable changes only the runtime's copy, which native code does not see.
    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "unsetenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void UnsetVariable(string name);
}
