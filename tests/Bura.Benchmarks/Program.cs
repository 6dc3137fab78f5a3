// Times Bura and its peers in one run, checks that the answers agree, and prints Markdown tables.
// Usage: dotnet run -c Release --project tests/Bura.Benchmarks [section ...]
using System.Runtime.InteropServices;
using Bura;
using Bura.Benchmarks;
using Bura.Memory;

var sections = new OrderedDictionary<string, Action>
{
    ["warm"] = PeerSections.Warm,
    ["cold"] = PeerSections.Cold,
    ["memory"] = PeerSections.Memory,
    ["narrow"] = PeerSections.Narrow,
    ["shape"] = ScalingSections.Shape,
    ["growth"] = ScalingSections.Growth,
    ["limits"] = ScalingSections.Limits,
    ["fill"] = FillSection.Run,
    ["automatic"] = IterativeSections.Automatic,
    ["large"] = IterativeSections.Large,
    ["mesh"] = MeshSection.Run,
    ["embedded"] = EmbeddedSection.Run,
    ["precompute"] = ApproximationSections.Precompute,
    ["sinc"] = ApproximationSections.Sinc,
};

if (args.FirstOrDefault(name => !sections.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no section '{unknown}'. Give none for all, or some of: {string.Join(", ", sections.Keys)}.");
    return 2;
}

Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores, {Simd.VectorBits}-bit vectors. Targets are in brackets.");
using (Bench.Scratch)
{
    foreach (string name in args.Length > 0 ? args : [.. sections.Keys])
    {
        sections[name]();
        NativeBlock.FreeSpares();
    }
}

return 0;
