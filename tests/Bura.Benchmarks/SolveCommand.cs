using System.Text.Json;

namespace Bura.Benchmarks;

/// <summary>The seconds that bura-solve reports.</summary>
internal sealed record StageSeconds(double Read, double Analyse, double Spectrum, double Factor, double Apply)
{
    public double Cold => Analyse + Factor + Apply;
}

/// <summary>
/// bura-solve in a process of its own, for figures that need a cold start or another instruction set.
/// </summary>
internal sealed class SolveCommand(string program, Dictionary<string, string?>? environment = null)
{
    private const string GnuTime = "/usr/bin/time";

    private static readonly Dictionary<string, SolveCommand> Published = [];
    private static readonly bool HasGnuTime = File.Exists(GnuTime);

    /// <summary>The files that packing puts into the tool, precompiled in the same way.</summary>
    public static SolveCommand Installed => Publish("installed");

    /// <summary>Native AOT for this processor's widest vectors.</summary>
    public static SolveCommand Native => Aot(Simd.VectorBits == 512 ? "x86-64-v4" : "native");

    public static SolveCommand Aot(string instructionSet) =>
        Publish(
            instructionSet, "--use-current-runtime", $"-p:IlcInstructionSet={instructionSet}", "-p:PublishAot=true");

    public SolveCommand With(string variable, string value) => new(program, new() { [variable] = value });

    public StageSeconds Run(Problem problem, params string[] options) =>
        Report(ChildProcess.Run(program, Arguments(problem, options), environment: environment))
            .GetProperty("seconds")
            .Deserialize<StageSeconds>(JsonSerializerOptions.Web)!;

    /// <summary>Solves at α = ½ with the default tolerance, which its bound must meet.</summary>
    public WholeJob Job(string[] options)
    {
        string[] arguments = [.. options, "--alpha", "0.5", "--json"];
        ProcessResult? run = null;
        double seconds = Bench.Best(
            1,
            () =>
                run = HasGnuTime
                    ? RunUnderGnuTime(arguments)
                    : ChildProcess.Run(program, arguments, timeoutSeconds: 900));
        var job = Report(run!).Deserialize<WholeJob>(JsonSerializerOptions.Web)!;
        Measure.AtMost(job.ErrorBound, 1e-8, "error bound");
        return job with { Total = seconds - job.Seconds.Read, PeakBytes = HasGnuTime ? PeakOf(run!) : null };
    }

    /// <summary>Solves by the direct method with eight shifts, and checks the answer.</summary>
    public StageSeconds EightShifts(Problem problem, params string[] options)
    {
        string output = Bench.Scratch.PathTo("u.mtx");
        var seconds = Run(
            problem, ["--approximation", "q000d8a50k8", "--method", "direct", "--output", output, .. options]);
        Measure.AtMost(
            Measure.RelativeError(problem.Solution(), VectorFile.Read(output)), 1e-8, "difference between two builds");
        return seconds;
    }

    /// <summary>The peak resident memory of a whole run, reading included, or null without GNU time.</summary>
    public double? PeakBytes(Problem problem, params string[] options) => PeakBytes(Arguments(problem, options));

    public string Output(string[] arguments) =>
        ChildProcess.Run(program, arguments, environment: environment).EnsureSuccess().Output;

    public double? PeakBytes(string[] arguments) => HasGnuTime ? PeakOf(RunUnderGnuTime(arguments)) : null;

    private static double PeakOf(ProcessResult timed) =>
        1024 * double.Parse(timed.Errors.TrimEnd().Split('\n')[^1], null);

    private ProcessResult RunUnderGnuTime(string[] arguments) =>
        ChildProcess.Run(GnuTime, ["-f", "%M", program, .. arguments], timeoutSeconds: 900).EnsureSuccess();

    private static string[] Arguments(Problem problem, string[] options) =>
        [.. problem.Arguments, "--threads", "1", "--json", .. options];

    private static JsonElement Report(ProcessResult run) => JsonDocument.Parse(run.EnsureSuccess().Output).RootElement;

    private static SolveCommand Publish(string name, params string[] options)
    {
        if (!Published.TryGetValue(name, out var command))
        {
            string folder = Publishing.Publish(Repository.PathTo("runtime/Bura.Solve"), Bench.Scratch, name, options);
            Published[name] = command = new SolveCommand(Path.Combine(folder, "bura-solve"));
        }

        return command;
    }
}
