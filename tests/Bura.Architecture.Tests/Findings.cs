namespace Bura.Architecture.Tests;

internal static class Findings
{
    /// <summary>Fails with every finding in full, where <c>Assert.Empty</c> would cut them short.</summary>
    public static void AssertNone(IEnumerable<string> findings, string heading) =>
        Assert.False(findings.Any(), string.Join('\n', findings.Prepend(heading)));
}
