namespace Bura.Package.Tests;

/// <summary>A test that packs the repository and builds against the result, which takes minutes.</summary>
internal sealed class PackageFactAttribute : FactAttribute
{
    public PackageFactAttribute() =>
        Skip =
            Environment.GetEnvironmentVariable("BURA_PACKAGE_TESTS") == "1"
                ? null
                : "Set BURA_PACKAGE_TESTS=1 to pack and install the packages.";
}
