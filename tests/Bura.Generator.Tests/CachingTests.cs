using Bura.Generator.Models;
using Bura.Generator.Resolution;
using Bura.Generator.Tests.Harness;
using Bura.Precompute;

namespace Bura.Generator.Tests;

public sealed class CachingTests : IDisposable
{
    private const string Name = "Bura.Q003.D3.A41.K2";
    private const string Hopeless = "Bura.Q000.D0.A002.K21";

    private readonly ScratchFolder scratch = new();

    private UserProject Project => UserProject.Returning($"{Name}.C0") with { CacheFolder = scratch.PathTo("a%2523b") };

    private string CacheFile => Assert.Single(Directory.GetFiles(scratch.PathTo("a%23b")));

    public void Dispose() => scratch.Dispose();

    private UserProject FailingProject =>
        UserProject.Returning($"{Hopeless}.C0") with
        {
            CacheFolder = Project.CacheFolder,
        };

    [Fact]
    public void AFailureIsNotComputedAgainWhenOtherNamesChange()
    {
        static string Failure(string expression) => UserProject.Returning(expression).Generate().Result
            .TrackedSteps[BuraGenerator.ResolveStep]
            .SelectMany(step => step.Outputs)
            .Select(output => ((ResolvedOrder)output.Value).Failure)
            .Single(failure => failure is not null);

        // Each run words its failure anew, so one string means one run.
        Assert.Same(Failure($"{Hopeless}.C0"), Failure($"Bura.Q000.D8.A50.K3.C0 + {Hopeless}.C0"));
    }

    [Fact]
    public void ALaterBuildReadsAnEarlierFailure()
    {
        string reported = FailingProject.Generate().SingleError("BURA006", "K21");
        var cache = new DiskCache(Path.GetDirectoryName(CacheFile));
        var request = new Request(EntryNames.Parse(Hopeless));
        Assert.EndsWith(cache.Read(request).Failure, reported, StringComparison.Ordinal);

        cache.Write(request, new Attempt(null, "Marked."));

        Assert.EndsWith("Marked.", FailingProject.Generate().SingleError("BURA006", "K21"), StringComparison.Ordinal);
    }

    [Fact]
    public void AHalfWrittenFailureIsReplaced()
    {
        string reported = FailingProject.Generate().SingleError("BURA006", "K21");
        File.WriteAllText(CacheFile, File.ReadAllText(CacheFile)[..60]);

        Assert.Equal(reported, FailingProject.Generate().SingleError("BURA006", "K21"));
    }

    [Fact]
    public void OneProcessComputesAnEntryOnce()
    {
        var first = Resolver.Compute(new Request(EntryNames.Parse(Name)), default);

        Assert.Same(first, Resolver.Compute(new Request(EntryNames.Parse(Name)), default));
    }

    [Fact]
    public void ALaterBuildReadsWhatAnEarlierOneComputed()
    {
        Project.Generate();

        // A marked copy shows where the second build's numbers come from.
        File.WriteAllText(CacheFile, EntryFile.Write(EntryFile.Read(File.ReadAllText(CacheFile)) with { C0 = 42 }));

        Assert.Equal(42, Project.Generate().Run<double>());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ADamagedOrForeignCacheFileIsReplaced(bool foreign)
    {
        double expected = Project.Generate().Run<double>();
        string whole = File.ReadAllText(CacheFile);
        File.WriteAllText(
            CacheFile,
            foreign ? File.ReadAllText(Repository.PathTo("precompute/data/catalogue/q000d8a50k6.bura")) : whole[..300]);

        Assert.Equal(expected, Project.Generate().Run<double>());
        Assert.Equal(whole, File.ReadAllText(CacheFile));
    }

    [Fact]
    public void ACacheThatCannotBeWrittenDoesNoHarm() =>
        Assert.Equal(
            Project.Generate().Run<double>(),
            (Project with { CacheFolder = scratch.Write("file", "") }).Generate().Run<double>());

    [Fact]
    public void CancellingTheBuildStopsRemezAndCachesNothing()
    {
        var slow = UserProject.Returning("Bura.Q007.D0.A377.K100.Error") with { CacheFolder = scratch.Root };
        CancellationToken soon = Cancellation.After(milliseconds: 300);

        // Had Remez run to its end, its result would be in the cache.
        Assert.ThrowsAny<OperationCanceledException>(() => slow.Generate(soon));
        Assert.Empty(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void ACancelledComputationIsNotRememberedAsAFailure()
    {
        var request = new Request(EntryNames.Parse("q009d3a43k2"));

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Resolver.Compute(request, new CancellationToken(canceled: true)));
        Assert.Equal(request.Specification, Resolver.Compute(request, default).Entry.Specification);
    }
}
