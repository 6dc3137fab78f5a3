using System.Text.RegularExpressions;
using NetArchTest.Rules;

namespace Bura.Runtime.Tests;

/// <summary>Keeps the house that the manual's page on the architecture describes.</summary>
public partial class ArchitectureTests
{
    // From the ground up. A folder may use those on lower floors, and none on its own.
    private static readonly string[][] Floors =
    [
        ["Errors"],
        ["Memory"],
        ["Vectorization"],
        ["Threading"],
        ["Sparse"],
        ["Files", "Ordering", "Approximations", "Wording"],
        ["Cholesky", "Shifted"],
        ["NullSpaces", "MassSolving"],
        ["Spectrum"],
        ["Solvers"],
        ["Solvers/Direct", "Solvers/Krylov", "Solvers/Multigrid"],
        ["Analysis"],
        ["Functions"],
        ["Problems"],
        ["Api"],
    ];

    private static readonly Dictionary<string, string> FolderOf = Sources("runtime/Bura.Runtime")
        .ToDictionary(
            path => Path.GetFileNameWithoutExtension(path),
            path =>
                Path.GetRelativePath(Repository.PathTo("runtime/Bura.Runtime"), Path.GetDirectoryName(path)!)
                    .Replace('\\', '/'));

    private static readonly Type[] TopLevel =
    [
        .. typeof(EllipticOperator)
            .Assembly.GetTypes()
            .Where(type => !type.IsNested && type.Namespace?.StartsWith("Bura", StringComparison.Ordinal) == true),
    ];

    [Fact]
    public void EachTypeHasItsOwnFileAndAnInternalOneItsFoldersNamespace() => Assert.All(TopLevel, type =>
        Assert.Equal(type.IsPublic ? "Bura" : $"Bura.{FolderOf[NameOf(type)].Replace('/', '.')}", type.Namespace));

    [Fact]
    public void EachFolderUsesOnlyThoseBelowIt() =>
        Assert.Empty(
            FolderOf
                .Values.Distinct()
                .SelectMany(folder =>
                    Users(
                        type => Folder(type) == folder,
                        used => Folder(used) != folder && FloorOf(Folder(used)) >= FloorOf(folder))));

    [Fact]
    public void OnlyTheChooserKnowsTheKindsOfSolver() => Assert.Equal(
        ["MethodChooser"],
        Users(type => !IsOfAKind(type), IsOfAKind));

    [Fact]
    public void CodeFitsInAHundredAndTwentyColumns() => Assert.Empty(
        from folder in new[] { "runtime", "generator", "precompute", "samples", "tests" }
        from path in Sources(folder).Where(path => !path.Contains(".verified.", StringComparison.Ordinal))
        from line in File.ReadLines(path).Index()
        where line.Item.Length > 120
        select $"{Path.GetFileName(path)}:{line.Index + 1}");

    private static bool IsOfAKind(Type type) => Folder(type).StartsWith("Solvers/", StringComparison.Ordinal);

    private static string NameOf(Type type) => type.Name.Split('`')[0];

    private static string Folder(Type type) => FolderOf[NameOf(type)];

    private static int FloorOf(string folder) =>
        Array.FindIndex(Floors, floor => floor.Contains(folder)) is var found and >= 0
            ? found
            : throw new InvalidOperationException($"The folder {folder} has no floor.");

    private static IEnumerable<string> Users(Func<Type, bool> among, Func<Type, bool> of)
    {
        var users = TopLevel.Where(among).Select(type => type.FullName).ToHashSet();
        var found = Types
            .InAssembly(typeof(EllipticOperator).Assembly)
            .That()
            .HaveDependencyOnAny([.. TopLevel.Where(of).Select(type => type.FullName)])
            .GetTypes();
        return found.Select(Outermost).Where(type => users.Contains(type.FullName)).Select(NameOf).Distinct();
    }

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static IEnumerable<string> Sources(string folder) =>
        Directory
            .EnumerateFiles(Repository.PathTo(folder), "*.cs", SearchOption.AllDirectories)
            .Where(path => !BuildOutput().IsMatch(path));

    [GeneratedRegex(@"[/\\](obj|bin)[/\\]")]
    private static partial Regex BuildOutput();
}
