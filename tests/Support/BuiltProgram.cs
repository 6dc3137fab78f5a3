namespace Bura.Tests;

/// <summary>Finds a command or a sample that was built with these tests, in the same configuration.</summary>
internal static class BuiltProgram
{
    public static string PathOf(string folder, string assembly)
    {
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        return Repository.PathTo($"{folder}/bin/{configuration}/net10.0/{assembly}.dll");
    }

    public static string Sample(string name) => PathOf($"samples/{name}", name);
}
