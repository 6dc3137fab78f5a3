// Times Bura and its peers in one run, checks that the answers agree, and prints Markdown tables.
// Usage: dotnet run -c Release --project tests/Bura.Benchmarks [--trial] [section ...]
using System.Runtime.InteropServices;
using Bura;
using Bura.Benchmarks;
using Bura.Memory;

if (args is [FirstCallSection.ChildFlag, var method, var side])
{
    FirstCallSection.RunAsChild(Enum.Parse<SolverMethod>(method), int.Parse(side, null));
    return 0;
}

args = [.. args.Where(argument => argument != Bench.TrialFlag)];
var sections = new OrderedDictionary<string, Action>
{
    ["whole"] = WholeJobSections.Whole,
    ["huge"] = WholeJobSections.Huge,
    ["repeated"] = WholeJobSections.Repeated,
    ["first"] = FirstCallSection.Run,
    ["warm"] = PeerSections.Warm,
    ["cold"] = PeerSections.Cold,
    ["memory"] = PeerSections.Memory,
    ["narrow"] = PeerSections.Narrow,
    ["shape"] = ScalingSections.Shape,
    ["growth"] = ScalingSections.Growth,
    ["limits"] = ScalingSections.Limits,
    ["fill"] = FillSection.Run,
    ["automatic"] = ChoiceSection.Run,
    ["large"] = IterativeSections.Large,
    ["mesh"] = MeshSection.Run,
    ["accuracy"] = AccuracySection.Run,
    ["evolution"] = EvolutionSection.Run,
    ["fields"] = FieldsSection.Run,
    ["embedded"] = EmbeddedSection.Run,
    ["native"] = NativeSection.Run,
    ["precompute"] = ApproximationSections.Precompute,
    ["sinc"] = ApproximationSections.Sinc,
};

if (args.FirstOrDefault(name => !sections.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no section '{unknown}'. Give none for all, or some of: {string.Join(", ", sections.Keys)}.");
    return 2;
}

Console.WriteLine(
    $"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores, {Simd.VectorBits}-bit vectors.");
using (Bench.Scratch)
{
    foreach (string name in args.Length > 0 ? args : [.. sections.Keys])
    {
        sections[name]();
        NativeBlock.FreeSpares();
    }
}

return 0;
