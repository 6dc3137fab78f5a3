using System.Runtime.InteropServices;
using Bura.Native.Boundary;
using Bura.Native.Layouts;
using static Bura.Native.Boundary.Arguments;

namespace Bura.Native.Calls;

/// <summary>The functions of bura.h for an <see cref="ExactEvolution"/>.</summary>
internal static unsafe class EvolutionCalls
{
    private const string Kind = "evolution";

    [UnmanagedCallersOnly(EntryPoint = "bura_evolution_create")]
    public static Status Create(
        nint a,
        double alpha,
        double reaction,
        double tolerance,
        double timeOrder,
        int timeCount,
        double* times,
        nint* result) =>
        OperatorCalls.Make(result, () => OperatorCalls.Get(a).EvolutionAt(
            AnyAlpha.Families, alpha, Array(times, timeCount), timeOrder, reaction, tolerance));

    [UnmanagedCallersOnly(EntryPoint = "bura_evolve")]
    public static Status EvolveValues(
        nint evolution, int size, int timeCount, double* initial, double* f, double* states, Report* reports) =>
        Call.Run(() => Evolve(Get(evolution), size, timeCount, initial, f, isLoad: false, states, reports));

    [UnmanagedCallersOnly(EntryPoint = "bura_evolve_load")]
    public static Status EvolveLoad(
        nint evolution, int size, int timeCount, double* initial, double* load, double* states, Report* reports) =>
        Call.Run(() => Evolve(Get(evolution), size, timeCount, initial, load, isLoad: true, states, reports));

    [UnmanagedCallersOnly(EntryPoint = "bura_evolution_warnings")]
    public static Status Warnings(nint evolution, nint* text) =>
        Call.Run(() => Required(text) = WarningText.Of(Get(evolution).Warnings));

    [UnmanagedCallersOnly(EntryPoint = "bura_evolution_free")]
    public static Status Free(nint evolution) => Call.RunWhenFree(() => Handles.Free<ExactEvolution>(evolution, Kind));

    private static ExactEvolution Get(nint evolution) => Handles.Get<ExactEvolution>(evolution, Kind);

    private static void Evolve(
        ExactEvolution evolution,
        int size,
        int timeCount,
        double* initial,
        double* f,
        bool isLoad,
        double* states,
        Report* reports)
    {
        RequireSize(size, evolution.Size);
        if (timeCount != evolution.Times.Length)
        {
            throw Bad($"The evolution has {evolution.Times.Length} times, but time_count is {timeCount}.");
        }

        Span<double> start = Optional(initial, size), source = Optional(f, size);
        Span<double> output = Array(states, (long)size * timeCount);
        Span<Report> bounds = Optional(reports, timeCount);

        // Another thread's call would overwrite the reports before they are read.
        lock (evolution)
        {
            _ = isLoad ? evolution.EvolveLoad(start, source, output) : evolution.Evolve(start, source, output);
            for (int time = 0; time < bounds.Length; time++)
            {
                bounds[time] = Report.Of(evolution.Reports[time]);
            }
        }
    }
}
