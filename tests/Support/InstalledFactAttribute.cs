namespace Bura.Tests;

/// <summary>A test that shows as skipped where a program is not installed.</summary>
internal sealed class InstalledFactAttribute : FactAttribute
{
    public InstalledFactAttribute(string program)
    {
        Program = program;
        Skip = ChildProcess.IsInstalled(program) ? null : $"Install {program} to run this test.";
    }

    public string Program { get; }
}
