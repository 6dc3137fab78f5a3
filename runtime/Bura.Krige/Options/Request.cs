using Bura.Formats.Input;
using Bura.RandomFields;
using static Bura.Commands.Flags;

namespace Bura.Krige.Options;

/// <summary>The command line, with the checks that need no file to be read.</summary>
internal sealed class Request
{
    public const string StandardOutput = "-";

    // More maps side by side would be too wide to look at.
    private const int MostDrawnSamples = 6;

    public Request(Flags flags)
    {
        Data = flags.Text(KrigeCommand.Data)!;
        Value = flags.Text("--value") ?? throw new UsageException("Give --value NAME, the column of the values.");
        (Coordinates, Covariates) = (NamesOf(flags, "--coordinates"), NamesOf(flags, "--covariates"));
        (IsSphere, Json) = (flags.IsSet("--sphere"), flags.IsSet("--json"));
        (Mesh, At, Output) = (flags.Text("--mesh"), flags.Text("--at"), flags.Text("--output"));
        Resolution = flags.Value("--resolution", Numbers.Real);
        Trend = flags.Choice("--trend", ("constant", Trend.Constant), ("none", Trend.None), ("linear", Trend.Linear));
        Known = new KnownParameters
        {
            Smoothness = flags.Value("--smoothness", Numbers.Fraction),
            Range = flags.Value("--range", Numbers.Real),
            Sigma = flags.Value("--sigma", Numbers.Real),
            Noise = flags.Value("--noise", Numbers.Real),
        };
        Known.Validate();
        var defaults = new FieldOptions();
        Options = new FieldOptions
        {
            Tolerance = flags.Value("--tolerance", Numbers.Real) ?? defaults.Tolerance,
            Threads = Math.Min(flags.Value("--threads", Numbers.Count) ?? int.MaxValue, defaults.Threads),
        };
        Options.Validate();
        Samples = flags.Value("--samples", Numbers.Count) ?? 0;
        Seed = flags.Value("--seed", ReadSeed) ?? 0;

        Require(Mesh is null || Resolution is null, "--resolution is for a mesh that is made. Give it or --mesh.");
        Require(Coordinates.Length <= 3, "--coordinates names more than three columns. Give one, two or three.");
        Require(!IsSphere || Coordinates.Length is 0 or 2, "With --sphere, give --coordinates LONGITUDE,LATITUDE.");
        Require(Samples > 0 || flags.Text("--seed") is null, "--seed goes with --samples. Give their number.");
        Require(Samples == 0 || Output is not null, "--samples needs --output, a file to put them in.");
        CheckOutput();
    }

    public string Data { get; }

    public string Value { get; }

    /// <summary>Empty if they are to be found by their usual names.</summary>
    public string[] Coordinates { get; }

    public string[] Covariates { get; }

    public bool IsSphere { get; }

    public string? Mesh { get; }

    public double? Resolution { get; }

    public Trend Trend { get; }

    public KnownParameters Known { get; }

    public FieldOptions Options { get; }

    public string? At { get; }

    public int Samples { get; }

    public long Seed { get; }

    public string? Output { get; }

    public bool Json { get; }

    /// <summary>The output's extension, or an empty one if there is no output.</summary>
    public string Format => Output == StandardOutput ? ".csv" : SourceFile.ExtensionOf(Output ?? "");

    private static string[] NamesOf(Flags flags, string option)
    {
        string[] names = flags.Text(option)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        Require(!names.Contains(""), $"{option} has an empty name. Give columns' names with commas between them.");
        Require(names.Distinct().Count() == names.Length, $"{option} names a column twice. Give each one once.");
        return names;
    }

    private static long ReadSeed(string option, string text) => long.TryParse(text, null, out long seed)
        ? seed
        : throw new UsageException($"{option} is '{text}'. Give a whole number.");

    private void CheckOutput()
    {
        if (Output is null or StandardOutput)
        {
            Require(Output is null || !Json, "--json and --output - both want standard output. Give a file's name.");
            return;
        }

        new OutputGuard(Data, Mesh, At).Claim($"--output {Output}", Output);
        Require(
            Format is ".csv" or ".vtu" or ".png",
            $"--output {Output} has no known format. End the name in .csv, .vtu or .png.");
        Require(
            Format != ".png" || Samples <= MostDrawnSamples,
            $"A map shows at most {MostDrawnSamples} samples. Give fewer, or write .csv or .vtu.");
    }
}
