using System.IO;
using System.Linq;

var names = Directory
    .GetFiles(System.AppContext.BaseDirectory, "Bura.*.dll")
    .Select(Path.GetFileNameWithoutExtension)
    .Order()
    .ToArray();
foreach (string? name in names)
{
    // This also loads what their public types derive from.
    System.Reflection.Assembly.Load(name!).GetExportedTypes();
}

System.Console.WriteLine(string.Join(' ', names));
