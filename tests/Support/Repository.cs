namespace Bura.Tests;

/// <summary>Where tests find the checkout, and the public data that is not part of it.</summary>
internal static class Repository
{
    public const string ExternalDataVariable = "BURA_TEST_DATA";

    public static string Root { get; } = FindRoot();

    /// <summary>A folder holding <c>matrices</c> and <c>matrix-market</c>, or null.</summary>
    public static string? ExternalData { get; } =
        Environment.GetEnvironmentVariable(ExternalDataVariable) is { Length: > 0 } folder ? folder : null;

    public static string? ReasonToSkipExternalData =>
        ExternalData is null
            ? $"Set {ExternalDataVariable} to the folder that holds matrices/ and matrix-market/."
            : null;

    public static string PathTo(string relativePath) => Path.Combine(Root, relativePath);

    public static string ExternalPathTo(string relativePath) => Path.Combine(ExternalData!, relativePath);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Bura.CodeGen.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
