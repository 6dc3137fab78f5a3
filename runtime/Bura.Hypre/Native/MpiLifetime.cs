using System.Runtime.InteropServices;

namespace Bura.Hypre;

/// <summary>Starts MPI for the first session unless the host program has, and ends it after the last only if it did.</summary>
internal static partial class MpiLifetime
{
    private static readonly object Gate = new();
    private static readonly string[] LauncherVariables = ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"];

    // A process without a launcher has nobody to talk to, so it needs no daemon and no network.
    private static readonly (string Name, string Value)[] LoneSettings =
        [("OMPI_MCA_ess_singleton_isolated", "1"), ("OMPI_MCA_pml", "ob1"), ("OMPI_MCA_btl", "self"), ("OMPI_MCA_osc", "sm")];

    private static int sessions;
    private static bool startedHere;

    public static bool HasEnded
    {
        get
        {
            MpiApi.Finalized(out int flag);
            return flag != 0;
        }
    }

    public static void Acquire(bool mayStart)
    {
        NativeLibraries.EnsureLoaded();
        lock (Gate)
        {
            if (HasEnded)
            {
                throw new InvalidOperationException("MPI has ended, and cannot start twice in one process. Keep one MpiSession for as long as the program needs MPI.");
            }

            MpiApi.Initialized(out int running);
            if (running == 0)
            {
                if (!mayStart)
                {
                    throw new InvalidOperationException("MPI is not running, so there is no communicator yet. Call MPI_Init first, or use MpiSession.Start.");
                }

                Start();
                startedHere = true;
            }

            if (sessions++ == 0)
            {
                HypreApi.Init();
            }
        }
    }

    public static void Release()
    {
        lock (Gate)
        {
            // A host that started MPI may be using hypre too, so both are left running.
            if (--sessions == 0 && startedHere && !HasEnded)
            {
                HypreApi.Finish();
                MpiApi.Finish();
            }
        }
    }

    private static void Start()
    {
        bool launched = LauncherVariables.Any(IsSet);
        var settings = LoneSettings.Where(setting => !launched && !IsSet(setting.Name)).ToList();
        settings.ForEach(setting => SetVariable(setting.Name, setting.Value, overwrite: 1));
        MpiApi.InitThread(default, 0, MpiApi.ThreadSerialized, out _);
        settings.ForEach(setting => UnsetVariable(setting.Name));
    }

    private static bool IsSet(string variable) => Environment.GetEnvironmentVariable(variable) is not null;

    // Environment.SetEnvironmentVariable changes only the runtime's copy, which native code does not see.
    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "unsetenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void UnsetVariable(string name);
}
