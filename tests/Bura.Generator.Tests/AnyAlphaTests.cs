using Bura.Generator.Emit;
using Bura.Generator.Tests.Harness;
using Bura.Precompute;

namespace Bura.Generator.Tests;

public class AnyAlphaTests
{
    [Fact]
    public void TheEmbeddedFamiliesAreThoseOfTheDataFolder()
    {
        var embedded = new UserProject(
            "using Bura; class Probe { static object Run() => AnyAlpha.Families == AnyAlpha.Families ? "
                + "AnyAlpha.Families : 0; }"
        )
            .Generate()
            .Run<ApproximationFamilies>();
        var stored = new ApproximationFamilies(
            FamilyPack.Pack(
                Directory.GetFiles(Repository.PathTo("precompute/data/families"), "*.family").Select(File.ReadAllText))
        );

        Assert.All([(0.37, 1e-9, 1e-8), (0.01, 1e-16, 1e-12), (0.99, 1e-2, 1e-2)], request =>
        {
            var (alpha, delta, tolerance) = request;
            var r = embedded.Approximate(alpha, delta, tolerance);
            Assert.Equal(stored.Approximate(alpha, delta, tolerance).Weights, r.Weights);
            Assert.InRange(Math.Abs((r.Evaluate(0.3) / Math.Pow(0.3, alpha)) - 1), 0, tolerance);
        });
    }

    [Fact]
    public void EveryPairOfBytesSurvivesAsText()
    {
        // Among them are lone surrogates, line breaks and quotes. The last byte has no partner.
        byte[] bytes = [.. Enumerable.Range(0, 1 << 16).SelectMany(pair => new[] { (byte)pair, (byte)(pair >> 8) }), 7];
        var project = UserProject.Returning(
            "Bura.AnyAlpha.Families.Bytes",
            AnyAlphaEmitter.Emit(bytes).ToString(),
            "namespace Bura { class ApproximationFamilies(System.ReadOnlySpan<byte> bytes) { public byte[] Bytes { "
                + "get; } = bytes.ToArray(); } }"
        );

        Assert.Equal(bytes, (project with { References = Frameworks.Modern }).Generate().Run<byte[]>());
    }
}
