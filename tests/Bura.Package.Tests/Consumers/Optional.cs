foreach (string name in new[] { "Bura.Runtime", "Bura.Discretization", "Bura.Formats", "Bura.Hypre", "Bura.MathNet" })
{
    // This also loads what their public types derive from.
    System.Reflection.Assembly.Load(name).GetExportedTypes();
}

System.Console.WriteLine("loaded");
