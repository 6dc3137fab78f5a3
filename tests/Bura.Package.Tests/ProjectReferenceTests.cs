namespace Bura.Package.Tests;

/// <summary>Using a clone or a submodule, with no package.</summary>
public sealed class ProjectReferenceTests : IDisposable
{
    private const string CodeGen = "../Bura.CodeGen/generator/Bura.CodeGen/Bura.CodeGen.csproj";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    // One test, because building the clone takes most of the time.
    [PackageFact]
    public void AReferenceIntoACloneGivesTheGeneratorAndTheRuntime()
    {
        Checkout.CloneInto(scratch, "Bura.CodeGen");

        string example = Create("console", "Example", Readme.ArgumentsOf("dotnet add reference"));
        Readme.AssertExampleRuns(example, arguments => Dotnet(example, arguments));

        string solve = Create("console", "Solve", [CodeGen]);
        File.Copy(Consumer("Solve.cs"), Path.Combine(solve, "Program.cs"), overwrite: true);
        Assert.Equal("5 of 5 within their bounds", Dotnet(solve, "run").EnsureSuccess().Output.Trim());
        string[] shipped = Directory.GetFiles(Path.Combine(solve, "bin"), "*.dll", SearchOption.AllDirectories);
        Assert.Equal(["Bura.Runtime.dll", "Solve.dll"], shipped.Select(Path.GetFileName).Order());
        Assert.Equal(2, Directory.GetFiles(Path.Combine(solve, "obj", "bura")).Length);

        string library = Create("classlib", "Portable", [CodeGen], "--framework", "netstandard2.0");
        File.Copy(Consumer("Library.cs"), Path.Combine(library, "Library.cs"));
        Dotnet(library, "build", "-warnaserror").EnsureSuccess();
    }

    private static string Consumer(string name) => Repository.PathTo($"tests/Bura.Package.Tests/Consumers/{name}");

    // Without a compiler server, the generator can load only what this build hands to the compiler.
    private static ProcessResult Dotnet(string folder, params string[] arguments) =>
        DotnetCommand.Run(folder, arguments, new() { ["UseSharedCompilation"] = "false" });

    private string Create(string template, string name, string[] references, params string[] options)
    {
        Dotnet(scratch.Root, ["new", template, "--output", name, "--no-restore", "--no-update-check", .. options])
            .EnsureSuccess();
        Dotnet(scratch.PathTo(name), ["add", "reference", .. references]).EnsureSuccess();
        return scratch.PathTo(name);
    }
}
