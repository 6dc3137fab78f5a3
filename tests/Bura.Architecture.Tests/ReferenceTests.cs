using System.Runtime.InteropServices;

namespace Bura.Architecture.Tests;

/// <summary>Which package may build on which.</summary>
public class ReferenceTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Bura.Precompute"] = [],
        ["Bura.Tool"] = ["Bura.Precompute", "Bura.Commands"],
        ["Bura.Generator"] = ["Bura.Precompute"],
        ["Bura.CodeGen"] = ["Bura.Generator", "Bura.Runtime"],
        ["Bura.Runtime"] = [],
        ["Bura.Discretization"] = ["Bura.Runtime"],
        ["Bura.Hypre"] = ["Bura.Runtime"],
        ["Bura.MathNet"] = ["Bura.Runtime"],
        ["Bura.RandomFields"] = ["Bura.Runtime", "Bura.Discretization"],
        ["Bura.Formats"] = ["Bura.Runtime", "Bura.Discretization"],
        ["Bura.Commands"] = ["Bura.Runtime"],
        ["Bura.Native"] = ["Bura.Runtime"],
        ["Bura.Solve"] = ["Bura.Runtime", "Bura.Discretization", "Bura.Formats", "Bura.Commands"],
        ["Bura.Krige"] = ["Bura.Runtime", "Bura.Discretization", "Bura.Formats", "Bura.RandomFields", "Bura.Commands"],
    };

    [Fact]
    public void EveryPackageHasItsPlace() =>
        Assert.Equal(MayUse.Keys.Order(), Package.All.Select(package => package.Name).Order());

    [Fact]
    public void EachProjectReferencesOnlyWhatItMay() => Assert.Empty(
        from package in Package.All
        from used in package.Included("ProjectReference").Select(Path.GetFileNameWithoutExtension)
        where !MayUse[package.Name].Contains(used)
        select $"{package.Name} references {used}");

    // A project also sees the references of its references.
    [Fact]
    public void EachAssemblyUsesOnlyWhatItMay() => Assert.Empty(
        from package in Package.All
        from reference in Assemblies.Modules.GetValueOrDefault(package.AssemblyName)?.AssemblyReferences ?? []
        from used in Package.All
        where used.AssemblyName == reference.Name && !MayUse[package.Name].Contains(used.Name)
        select $"{package.Name} uses {used.Name}");

    [Fact]
    public void TheRuntimeTakesNoDependency() => Assert.Empty(
        from reference in Assemblies.Modules["Bura.Runtime"].AssemblyReferences
        where !File.Exists(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), $"{reference.Name}.dll"))
        select reference.Name);

    [Fact]
    public void NoPackageLinksAnotherOnesSource() => Assert.Empty(
        from package in Package.All
        from source in package.Included("Compile")
        where source.Contains("..", StringComparison.Ordinal)
        select $"{package.Name} links {source}");
}
