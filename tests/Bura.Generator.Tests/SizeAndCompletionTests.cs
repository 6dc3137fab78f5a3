using Bura.Generator.Tests.Harness;
using Microsoft.CodeAnalysis;
using Xunit.Abstractions;

namespace Bura.Generator.Tests;

public class SizeAndCompletionTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("Bura.Q000.D8.A50.K6.Approximation", 64 * 1024)]
    [InlineData("Bura.Catalogue.Find(\"\")", 200 * 1024)]
    [InlineData("Bura.AnyAlpha.Families", 1_500_000)]
    public void AProjectGrowsOnlyByWhatItNames(string expression, int limit)
    {
        using var plain = new MemoryStream();
        Assert.True(UserProject.Returning("0").CreateCompilation().Emit(plain).Success);

        long growth = UserProject.Returning(expression).Generate().Emit().Length - plain.Length;

        output.WriteLine($"{expression} adds {growth / 1024} KB.");
        Assert.InRange(growth, 1, limit);
    }

    [Fact]
    public void ADocumentationFileListsOnlyWhatIsNamed()
    {
        using var xml = new MemoryStream();

        UserProject
            .Returning("Bura.Q000.D8.A50.K6.Error")
            .Generate()
            .Compilation.Emit(Stream.Null, xmlDocumentationStream: xml);

        Assert.InRange(xml.Length, 1, 12_000);
    }

    [Fact]
    public void CompletionOffersTheWholeCatalogueWithTooltips()
    {
        var compilation = (new UserProject("class C { }") { Documentation = DocumentationMode.Parse })
            .Generate()
            .Compilation;
        var model = compilation.GetSemanticModel(compilation.SyntaxTrees.First());

        // An editor fills its list after a dot from this lookup.
        IEnumerable<ISymbol> OfferedBelow(INamespaceSymbol container) =>
            model
                .LookupNamespacesAndTypes(0, container)
                .SelectMany(symbol => symbol is INamespaceSymbol inner ? OfferedBelow(inner) : [symbol]);
        var offered = OfferedBelow(
                compilation.GlobalNamespace.GetNamespaceMembers().Single(member => member.Name == "Bura"))
            .Where(type => type.ContainingNamespace.Name != "Bura")
            .ToDictionary(type => type.ToDisplayString());

        Assert.Equal(ThePapersCatalogue.Names.Order(), offered.Keys.Order());
        Assert.Contains(
            "degree 7 to t^0.25 on [0, 1]. Its absolute error is at most 7.87e-4.",
            offered["Bura.Q000.D0.A25.K7"]
                .GetDocumentationCommentXml(System.Globalization.CultureInfo.InvariantCulture),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Bura.Q000.D8.A50.K6.", "Bura.Q000.D8.A50.K6", "Pole6")]
    [InlineData("Bura.Catalogue.", "Bura.Catalogue", "FindLeastDegree")]
    public void CompletionOffersMembersAsSoonAsATypeIsNamed(string typed, string type, string member)
    {
        var build = new UserProject($"class C {{ void M() {{ var x = {typed} }} }}").Generate();

        Assert.Empty(build.Result.Diagnostics);
        Assert.Contains(member, build.Compilation.GetTypeByMetadataName(type).MemberNames);
    }
}
