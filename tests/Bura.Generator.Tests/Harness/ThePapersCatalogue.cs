namespace Bura.Generator.Tests.Harness;

/// <summary>The 792 names, spelled out here so that the tests do not take them from the code under test.</summary>
internal static class ThePapersCatalogue
{
    public static string[] Names { get; } =
    [
        .. from kind in "Q000 Q001 Q100 Q200 Q400 Ura0.Q001 Ura0.Q100 Ura0.Q200 Ura0.Q400 Ura1.QQ11 Ura1.QQ22".Split(
            ' ')
        from delta in "D0 D6 D7 D8".Split(' ')
        from alpha in "A25 A50 A75".Split(' ')
        from degree in "K3 K4 K5 K6 K7 K8".Split(' ')
        select $"Bura.{kind}.{delta}.{alpha}.{degree}",
    ];
}
