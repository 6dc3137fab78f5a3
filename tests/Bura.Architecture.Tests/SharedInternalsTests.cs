using Mono.Cecil;

namespace Bura.Architecture.Tests;

/// <summary>Holds what each assembly uses of another's internals to the one list, which may only shrink.</summary>
public class SharedInternalsTests
{
    // Lower it with each name that goes. Never raise it: use public API, or move the code to what it needs.
    private const int Ceiling = 103;

    private const string ListPath = "tests/Bura.Architecture.Tests/SharedInternals.txt";

    private static readonly string[] Listed = [.. ReadList()];

    private static readonly string[] Used = [.. Assemblies.Modules.Values.SelectMany(UsesOf).Distinct().Order()];

    [Fact]
    public void EveryUseIsListed() =>
        Findings.AssertNone(Used.Except(Listed), $"These are not in {ListPath}:");

    [Fact]
    public void EverythingListedIsStillUsed() =>
        Findings.AssertNone(Listed.Except(Used), $"Remove these from {ListPath}:");

    [Fact]
    public void TheListOnlyShrinks() => Assert.True(
        Listed.Length == Ceiling,
        $"The list has {Listed.Length} names, and its ceiling is {Ceiling}. The ceiling follows it down, never up.");

    private static IEnumerable<string> ReadList()
    {
        string heading = "";
        foreach (string line in File.ReadLines(Repository.PathTo(ListPath)).Where(line => !line.StartsWith('#')))
        {
            if (line.EndsWith(':'))
            {
                heading = line;
                continue;
            }

            foreach (string name in line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                yield return $"{heading} {name}";
            }
        }
    }

    private static IEnumerable<string> UsesOf(ModuleDefinition module)
    {
        string Use(TypeDefinition type) => $"{module.Assembly.Name.Name} uses of {type.Module.Assembly.Name.Name}: "
            + Assemblies.PlainName(Assemblies.Outermost(type));

        var types = module.GetTypeReferences().Select(Assemblies.DefinitionOf).Where(type => type is not null);
        var owners =
            from member in module.GetMemberReferences()
            let type = Assemblies.DefinitionOf(member.DeclaringType)
            where type is not null && type.Module != module && IsPublic(type) && !IsPublic(member, type)
            select type;
        return [.. types.Where(type => !IsPublic(type)).Select(Use), .. owners.Select(type => $"{Use(type)}.*")];
    }

    private static bool IsPublic(TypeDefinition type) =>
        type.IsPublic || (type.IsNestedPublic && IsPublic(type.DeclaringType));

    private static bool IsPublic(MemberReference member, TypeDefinition type) => member is MethodReference called
        ? MetadataResolver.GetMethod(type.Methods, called) is { IsAssembly: false, IsFamilyAndAssembly: false }
        : type.Fields.Single(field => field.Name == member.Name) is { IsAssembly: false, IsFamilyAndAssembly: false };
}
