namespace Bura.Package.Tests;

/// <summary>Lets several classes of tests use one feed, since packing takes most of their time.</summary>
[CollectionDefinition(nameof(LocalFeed))]
public sealed class SharedFeed : ICollectionFixture<LocalFeed>;
