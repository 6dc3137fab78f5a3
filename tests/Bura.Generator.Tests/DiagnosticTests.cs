using Bura.Generator.Tests.Harness;
using CsCheck;
using Microsoft.CodeAnalysis;

namespace Bura.Generator.Tests;

public class DiagnosticTests
{
    [Theory]
    [InlineData("Bura.Q0.D8.A50.K6.Error", "Q0", "Write Q000.")]
    [InlineData("Bura.Q000.D08.A50.K6.Error", "D08", "Write D8.")]
    [InlineData("Bura.Q000.D8.A5.K6.Error", "A5", "Write A50 for alpha = 0.5, or A05 for 0.05.")]
    [InlineData("Bura.Q000.D8.A100.K6.Error", "A100", "must be below 1")]
    [InlineData("Bura.Q000.D8.A150.K6.Error", "A150", "cannot be 1.5: for that, give the exponent to a solver")]
    [InlineData("Bura.Q000.D8.A50.K0.Error", "K0", "from K1 to K100")]
    [InlineData("Bura.Q000.D8.A50.K99999999999999999999.Error", "K99999999999999999999", "from K1 to K100")]
    [InlineData("Bura.Q000.D8.A50.Approximation", "Approximation", "Write K and the degree")]
    [InlineData("Bura.Q000.A50.K6.Error", "A50", "such as D8 for 1e-8")]
    [InlineData("Bura.D8.A50.K6.Error", "D8", "such as Q000")]
    [InlineData("Bura.Relative.D0.A50.K6.Error", "D0", "Give a positive delta")]
    [InlineData("Bura.Ura0.Q000.D8.A50.K6.Error", "Q000", "Leave out Ura0")]
    [InlineData("Bura.Ura1.Q200.D8.A50.K6.Error", "Q200", "such as QQ11")]
    [InlineData("Bura.Q000.D8.A50.k6.Error", "k6", "Did you mean Bura.Q000.D8.A50.K6?")]
    [InlineData("global::Bura.q000d8a50k6.Error", "q000d8a50k6", "Did you mean Bura.Q000.D8.A50.K6?")]
    public void AWrongNameIsReportedAtItsWrongPart(string expression, string at, string cure) =>
        AssertError(UserProject.Returning(expression), "BURA001", at, cure);

    [Theory]
    [InlineData("using Bura.Q000.D8.A5;", "A5")]
    [InlineData("using Bura.Q000.D8.A50; class C { double e = K101.Error; }", "K101")]
    [InlineData("using Q = Bura.Q000; class C { double e = Q.D999.A50.K6.Error; }", "D999")]
    public void AWrongNameIsReportedWhereItIsWritten(string source, string at) =>
        AssertError(new UserProject(source), "BURA001", at, "Write ");

    [Theory]
    [InlineData("Alpha = 1.5, Degree = 4", "BURA002", "Alpha = 1.5", "between 0 and 1")]
    [InlineData("Alpha = double.NaN, Degree = 4", "BURA002", "Alpha = double.NaN", "Give a finite number")]
    [InlineData("Alpha = 0.5, Q = -1, Degree = 4", "BURA002", "Q = -1", "from 0 to 1e12")]
    [InlineData("Alpha = 0.5, Delta = 1, Degree = 4", "BURA002", "Delta = 1", "to 0.999")]
    [InlineData("Alpha = 0.5, Degree = 0", "BURA002", "Degree = 0", "from 1 to 100")]
    [InlineData("Alpha = 0.5, Tolerance = 0", "BURA002", "Tolerance = 0", "Give a positive one")]
    [InlineData("Alpha = 0.5, Degree = 4, Relative = true", "BURA002", "Relative = true", "Give a positive delta")]
    [InlineData(
        "Alpha = 0.5, Degree = Bura.Q000.D8.A50.K6.Degree",
        "BURA002", "Degree = Bura.Q000.D8.A50.K6.Degree",
        "Write a literal")]
    [InlineData("", "BURA003", "GeneratedBura", "such as Alpha = 0.5")]
    [InlineData("Alpha = 0.5", "BURA003", "GeneratedBura", "such as Degree = 8")]
    [InlineData("Alpha = 0.5, Degree = 4, Tolerance = 1e-3", "BURA003", "Tolerance = 1e-3", "Remove one")]
    [InlineData("Alpha = 0.5, Delta = 1e-4, Tolerance = 1e-20", "BURA006", "Tolerance = 1e-20", "Raise the tolerance")]
    public void AWrongArgumentIsReportedWithItsCure(string arguments, string id, string at, string cure) =>
        AssertError(
            new UserProject($"using Bura; [GeneratedBura({arguments})] static partial class Kernel;"), id, at, cure);

    [Theory]
    [InlineData("<A> class Kernel { }", "BURA004", "Kernel", "Add the 'partial' modifier")]
    [InlineData("class Outer { <A> partial class Kernel { } }", "BURA004", "Outer", "Add the 'partial' modifier")]
    [InlineData("<A> file partial class Kernel { }", "BURA004", "Kernel", "Remove the 'file' modifier")]
    [InlineData("<A> partial class Kernel { const double Alpha = 1; }", "BURA005", "Alpha", "Rename yours")]
    [InlineData("<A> partial class Kernel { void Pole2() { } int Pole => 1; }", "BURA005", "Pole2", "Rename yours")]
    [InlineData("<A> partial class Approximation { }", "BURA005", "Approximation", "Rename yours")]
    public void AClassThatCannotTakeTheMembersIsReported(string source, string id, string at, string cure) =>
        AssertError(
            new UserProject(source.Replace("<A>", "[Bura.GeneratedBura(Alpha = 0.5, Degree = 2)]")), id, at, cure);

    [Fact]
    public void PolesTooSmallForADoubleAreReportedAtTheName() =>
        AssertError(UserProject.Returning("Bura.Q000.D0.A001.K20.Error"), "BURA006", "K20", "Raise delta");

    [Theory]
    [InlineData("Bura.Catalogue.Find(\"\")", "Catalogue")]
    [InlineData("Bura.AnyAlpha.Families", "AnyAlpha")]
    public void WhatNeedsTheRuntimeSaysSo(string expression, string at) =>
        AssertError(
            UserProject.Returning(expression) with
            {
                References = Frameworks.NetStandard,
            },
            "BURA008",
            at,
            "Target net8.0");

    [Theory]
    [InlineData("class C { object o = Bura.Q000.D8.A50.K6.Approximation; }", "Approximation")]
    [InlineData("class C { object o = global::Bura.Q000.D8.A50.K6.View.Error; }", "View")]
    [InlineData("using Bura.Q000.D8.A50; class C { object o = K6.Approximation; }", "Approximation")]
    [InlineData(
        "using Root = Bura.Q000.D8.A50.K6; class C { object o = Root.Approximation.ToString(); }", "Approximation")]
    [InlineData("using static Bura.Q000.D8.A50.K6; class C { object o = Approximation; }", "Approximation")]
    [InlineData("<A> partial class Kernel { } class C { object o = Kernel.Approximation; }", "Approximation")]
    [InlineData("<A> partial class Kernel { object o = View; }", "View")]
    [InlineData("<A> partial class Kernel { } class C : Kernel { object o = Approximation; }", "Approximation")]
    [InlineData("using static Kernel; <A> partial class Kernel { } class C { object o = View.Error; }", "View")]
    public void AMemberThatNeedsTheRuntimeSaysSo(string source, string at)
    {
        var project = new UserProject(source.Replace("<A>", "[Bura.GeneratedBura(Alpha = 0.5, Degree = 2)]"));

        AssertError(project with { References = Frameworks.NetStandard }, "BURA008", at, "Target net8.0");
        Assert.Empty(project.Generate().Result.Diagnostics);
    }

    [Theory]
    [InlineData("using static Bura.Q000.D8.A50.K6; class C { static int View = 1; double d = View + Error; }")]
    [InlineData("using static Bura.Q000.D8.A50.K6; class C { object o = new { View = Error }; }")]
    [InlineData("using static Bura.Q000.D8.A50.K6; class C { object o = Elsewhere.View; View v; }")]
    [InlineData("class C { object o = Bura.Q000.D8.A50.K6.Evaluate(1).View; }")]
    [InlineData("class C { object o = Approximation; }")]
    public void OtherNamesLikeThoseMembersAreLeftAlone(string source) =>
        Assert.Empty((new UserProject(source) { References = Frameworks.NetStandard }).Generate().Result.Diagnostics);

    [Theory]
    [InlineData("[Bura.GeneratedBura(0.5)] partial class K { }")]
    [InlineData("[Bura.GeneratedBura(Alfa = 0.5, Degree = 2)] partial class K { }")]
    [InlineData("[Bura.GeneratedBura(Alpha = \"0.5\", Degree = 2)] partial class K { }")]
    [InlineData("[Bura.GeneratedBura(Alpha = 0.5, Alpha = 0.6, Degree = 2)] partial class K { }")]
    [InlineData("[Bura.GeneratedBura(Alpha = 0.5, Degree = 2)] partial struct K { }")]
    [InlineData(
        "[Bura.GeneratedBura(Alpha = 0.5, Degree = 2)] partial class K { } [Bura.GeneratedBura(Alpha = 0.5, Degree = "
            + "1)] partial class K { }"
    )]
    [InlineData("[Bura.GeneratedBura(Alpha = 0.5, Degree = 2)] partial class { }")]
    [InlineData("using A = B.K6; using B = A.K6; class C { object o = A.K6.Error; }")]
    public void CodeThatDoesNotCompileNeverCrashesTheGenerator(string source) =>
        Assert.Contains(
            new UserProject(source).Generate().Compilation.GetDiagnostics(),
            diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    [Fact]
    public void AWrongNameInACommentIsNoError() =>
        Assert.Empty(
            new UserProject("/// <summary><see cref=\"Bura.Q000.D8.A5.K6\"/></summary>\nclass C { }")
                .Generate()
                .Result.Diagnostics);

    [Fact]
    public void MutatedSourceGivesCodeOrOurOwnDiagnostic()
    {
        string[] tokens =
            ("using H = Bura . Q000 . D8 ; namespace Bura . Q000 { using H . A50 ; class C { object o = K3 . Error "
                + "+ H :: A25 . K4 . Q + global :: Bura . Ura0 . Q100 . D0 . A25 . K5 . C0 ; } }").Split(
                ' ');
        var position = Gen.Int[0, tokens.Length - 1];

        Gen.Select(position, position).Array[1, 4].Sample(
            edits =>
            {
                string[] mutated = [.. tokens];
                Array.ForEach(edits, edit => mutated[edit.Item1] = edit.Item2 % 3 == 0 ? "" : tokens[edit.Item2]);
                Assert.All(
                    new UserProject(string.Join(' ', mutated)).Generate().Result.Diagnostics,
                    diagnostic => Assert.Equal("BURA001", diagnostic.Id));
            },
            seed: "0000000000aa",
            iter: 100,
            threads: 1);
    }

    private static void AssertError(UserProject project, string id, string at, string cure) =>
        Assert.Contains(cure, project.Generate().SingleError(id, at), StringComparison.Ordinal);
}
