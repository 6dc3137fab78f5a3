using Bura.Generator.Tests.Harness;
using Microsoft.CodeAnalysis;

namespace Bura.Generator.Tests;

/// <summary>Approximations outside the catalogue, by name and by attribute.</summary>
public class ComputedEntryTests
{
    [Theory]
    [InlineData("Bura.Q050.D10.A37.K12", 0.37, 50, 1e-10, 12, ErrorMeasure.Absolute)]
    [InlineData("Bura.Relative.D10.A375.K16", 0.375, 0, 1e-10, 16, ErrorMeasure.Relative)]
    [InlineData("Bura.Relative.Q002.D4.A05.K3", 0.05, 2, 1e-4, 3, ErrorMeasure.Relative)]
    [InlineData("Bura.Ura1.QQ12.D3.A90.K2", 0.9, 300, 1e-3, 2, ErrorMeasure.Absolute)]
    public void ANameIsComputedDuringTheBuild(
        string name, double alpha, double q, double delta, int degree, ErrorMeasure measure)
    {
        var r = UserProject.Returning($"{name}.Approximation").Generate().Run<RationalApproximation>();

        Assert.Equal((alpha, q, delta, degree, measure), (r.Alpha, r.Q, r.Delta, r.Degree, r.Measure));
        Assert.InRange(MeasuredError(r), 0.999 * r.Error, r.Error);
    }

    [Fact]
    public void AToleranceGetsTheLeastDegreeThatMeetsIt()
    {
        var r = Attributed("Alpha = 0.37, Delta = 1e-9, Tolerance = 1e-8, Relative = true");
        var lower = Attributed($"Alpha = 0.37, Delta = 1e-9, Degree = {r.Degree - 1}, Relative = true");

        Assert.InRange(r.Error, MeasuredError(r), 1e-8);
        Assert.True(MeasuredError(lower) > 1e-8);
    }

    [Fact]
    public void AnAttributeTakesAnyConstantExpression()
    {
        var r = Attributed("Alpha = 1.0 / 3, Q = 50, Delta = 3e-5f * 0, Degree = sizeof(short)");

        Assert.Equal((1.0 / 3, 50, 0, 2), (r.Alpha, r.Q, r.Delta, r.Degree));
    }

    [Theory]
    [InlineData("<A> static partial class Kernel;", "Kernel")]
    [InlineData("<A> sealed partial record Kernel(int Own);", "Kernel")]
    [InlineData("class Base { public int Error => 1; } <A> partial class Kernel : Base { }", "Kernel")]
    [InlineData(
        "namespace A.B { partial interface I<T> { partial record struct S { <A> internal partial class K<U> where U : "
            + "class { } } } }",
        "A.B.I<int>.S.K<string>")]
    [InlineData(
        "namespace @namespace.Größe { <A> partial class @class</* \" */ @int> { } }", "@namespace.Größe.@class<int>")]
    [InlineData("<A> partial class \\u03B1核 { } <A> partial class β核 { }", "α核")]
    [InlineData("<A> partial class Kernel { } <A> partial class kerneL { } <A> partial class Kernel<T> { }", "kerneL")]
    [InlineData(
        "/** <summary>Mine.</summary> */ public partial class Kernel { } <A> partial class Kernel { }", "Kernel")]
    public void AnyPartialClassCanTakeTheAttributeWhateverItsName(string declarations, string name)
    {
        string source = declarations.Replace("<A>", "[Bura.GeneratedBura(Alpha = 0.5, Degree = 2)]");

        Assert.Equal(2, UserProject.Returning($"{name}.View.Degree", source).Generate().Run<int>());
    }

    [Fact]
    public void PolynomialsThatUnderflowWarnOnlyThoseWhoUseThem()
    {
        const string Name = "Bura.Q000.D0.A01.K12";

        Assert.Equal(12, UserProject.Returning($"{Name}.Poles.Length").Generate().Run<int>());
        var warning = Assert.Single(
            UserProject.Returning($"{Name}.Denominator[0]").Generate().Compilation.GetDiagnostics());
        Assert.Equal(("CS0618", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
    }

    private static RationalApproximation Attributed(string arguments) =>
        UserProject
            .Returning(
                "Kernel.Approximation", $"using Bura; [GeneratedBura({arguments})] static partial class Kernel;")
            .Generate()
            .Run<RationalApproximation>();

    private static double MeasuredError(RationalApproximation r) =>
        Enumerable
            .Range(0, 20_001)
            .Select(i => Math.Pow(r.Delta, i / 20_000.0))
            .Max(t =>
            {
                double g = Math.Pow(t, r.Alpha) / (1 + (r.Q * Math.Pow(t, r.Alpha)));
                return Math.Abs(r.Evaluate(t) - g) / (r.Measure == ErrorMeasure.Relative ? g : 1);
            });
}
