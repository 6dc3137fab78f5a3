using Bura.Generator.Tests.Harness;

namespace Bura.Generator.Tests;

public class NamingTests
{
    // <N> is the namespace below Bura, and | separates files.
    private static readonly string[] Ways =
    [
        "class Probe { static object Run() => Bura.<N>.K3.Degree; }",
        "class Probe { static object Run() => global::Bura.<N>.K3.Degree; }",
        "class Probe { static object Run() => @Bura . <N> /* */ . \\u004B3.Degree; }",
        "using Bura.<N>; class Probe { static object Run() => K3.Degree; }",
        "using global::Bura.<N>; class Probe { static object Run() => int.Parse($\"{K3.Degree}\"); }",
        "using Bura.<N>; class Probe { static object Run() => typeof(K3).GetField(\"Degree\")!.GetValue(null)!; }",
        "using Bura.<N>; class Probe { static object Run() => nameof(K3).Length + 1; }",
        "using Bura.<N>; enum E { A = K3.Degree } class Probe { static object Run() => (int)E.A; }",
        "using static Bura.<N>.K3; class Probe { static object Run() => Degree; }",
        "using Kernel = Bura.<N>.K3; class Probe { static object Run() => Kernel.Degree; }",
        "using Half = Bura.<N>; class Probe { static object Run() => Half.K3.Degree; }",
        "using Half = Bura.<N>; class Probe { static object Run() => Half::K3.Degree; }",
        "using B = Bura; class Probe { static object Run() => B.<N>.K3.Degree; }",
        "using B = Bura; namespace App { using H = B.<N>; namespace Inner { using static H.K3; class Probe { static "
            + "object Run() => Degree; } } }",
        "using Bura.<N>; namespace App { using Kernel = K3; class Probe { static object Run() => Kernel.Degree; } }",
        "global using Bura.<N>; | class Probe { static object Run() => K3.Degree; }",
        "global using static Bura.<N>.K3; | class Probe { static object Run() => Degree; }",
        "global using Half = Bura.<N>; | namespace App; class Probe { static object Run() => Half.K3.Degree; }",
        "namespace Bura.<N>; class Probe { static object Run() => K3.Degree; }",
        "namespace Bura.<N>.Mine { class Probe { static object Run() => K3.Degree; } }",
        "namespace Bura { namespace App { class Probe { static object Run() => <N>.K3.Degree; } } }",
        "namespace Bura.App; using <N>; class Probe { static object Run() => K3.Degree; }",
        "class K3 { } namespace App { using Bura.<N>; class Probe { static object Run() => K3.Degree; } }",
        "/// <summary><see cref=\"Bura.<N>.K3.Error\"/></summary>\nclass Probe { static object Run() => 3; }",
        "using Bura.<N>;\n/// <summary><see cref=\"K3.Evaluate(double)\"/></summary>\nclass Probe { static object "
            + "Run() => 3; }",
    ];

    public static TheoryData<string, string> WaysOfNaming()
    {
        var data = new TheoryData<string, string>();
        foreach (string way in Ways)
        {
            data.Add(way, "Q000.D8.A50");
            data.Add(way, "Relative.D2.A375");
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(WaysOfNaming))]
    public void EveryWayOfNamingATypeGeneratesIt(string source, string container)
    {
        var build = new UserProject(source.Replace("<N>", container).Split('|')).Generate();

        Assert.Equal([$"Bura.{container}.K3.g.cs"], build.Requested);
        Assert.Equal(3, build.Run<int>());
    }

    [Fact]
    public void ANameMayBeginInAnEnclosingNamespace() =>
        Assert.Equal(
            0.37,
            new UserProject("namespace Bura.Q050.D3; class Probe { static object Run() => A37.K2.Alpha; }")
                .Generate()
                .Run<double>());

    [Fact]
    public void AUsingDirectiveCompilesBeforeAnyTypeIsNamed()
    {
        var build = new UserProject(
            "using Bura.Q050.D10.A37; using Bura.Relative; using U = Bura.Ura0.Q007; class C { }").Generate();

        Assert.Empty(build.Requested);
        build.Emit();
    }

    [Theory]
    [InlineData("using Bura; class Probe { static object Run() => Catalogue.Find(\"q000d8a50k6\").Degree; }")]
    [InlineData("using static Bura.Catalogue; class Probe { static object Run() => Find(\"q000d8a50k6\").Degree; }")]
    [InlineData(
        "namespace Bura.App; class Probe { static object Run() => Catalogue.TryFind(\"q000d8a50k6\", out var r) ? "
            + "r.Degree : 0; }"
    )]
    public void TheCatalogueIsNamedLikeAnyType(string source) =>
        Assert.Equal(6, new UserProject(source).Generate().Run<int>());

    [Theory]
    [InlineData(
        "using Bura.Q000.D8.A50; class C { int M() { string K6 = \"\", K999 = \"\"; return K6.Length + "
            + "nameof(K999).Length + K999.Length; } }"
    )]
    [InlineData("using Bura.Q000.D8.A50; class K0 { public const int A = 1; } class C { int M() => K0.A; }")]
    [InlineData("using Bura.Q000.D8.A50; class C { object M(int K0) => new { K200 = M(K0: 1) }; }")]
    [InlineData("using Bura.Q000.D8.A50; class C { System.Func<string, int> f = K0 => K0.Length; }")]
    [InlineData(
        "using Bura; namespace Shop { class Catalogue { public static int Find() => 1; } class C { int M() => "
            + "Catalogue.Find(); } }"
    )]
    [InlineData(
        "using Bura; using Shop; namespace Shop { class Catalogue { public static int Find() => 1; } } class C { int "
            + "M() => Catalogue.Find(); }"
    )]
    [InlineData(
        "using Shop; namespace Shop { class Catalogue { public static int Find() => 1; } } namespace Bura.App { class "
            + "C { int M() => Catalogue.Find(); } }"
    )]
    [InlineData(
        "using Bura; enum Mode { AnyAlpha, Relative, K6 } class C { bool AnyAlpha => Mode.AnyAlpha.Equals(Mode.K6) && "
            + "AnyAlpha.Equals(true); }"
    )]
    [InlineData(
        "namespace Other.Bura.Q000.D8.A50 { class K0 { } } namespace Other { class C : Bura.Q000.D8.A50.K0 { } }")]
    [InlineData("namespace Bura.Q1 { class Report { } } class C : Bura.Q1.Report { }")]
    [InlineData("namespace Bura { class Catalogue { } } class C : Bura.Catalogue { }")]
    [InlineData("class C { int M((int AnyAlpha, int K6) Bura) => Bura.AnyAlpha + Bura.K6; }")]
    [InlineData(
        "// Bura.AnyAlpha\nclass C { string s = \"Bura.Q000.D8.A50.K0\";\n#if NEVER\n object o = "
            + "Bura.AnyAlpha.Families;\n#endif\n int M() => s.Length; }"
    )]
    public void LookAlikesGenerateNothing(string source)
    {
        var build = new UserProject(source).Generate();

        Assert.Empty(build.Requested);
        build.Emit();
    }

    [Theory]
    [InlineData("using Bura; class C { int M() => Catalogue.Count; Catalogue field; }")]
    [InlineData("class C { object M() => AnyAlpha.Families; }")]
    [InlineData("namespace Bura.App; class C { object M() => Q1.Sales + K0.Value; }")]
    public void NamesThatAnotherGeneratorMayProvideAreLeftAlone(string source)
    {
        var build = new UserProject(source).Generate();

        Assert.Empty(build.Requested);
        Assert.Empty(build.Result.Diagnostics);
    }
}
