using System.Globalization;
using System.Text;
using Bura.Formats.Input;

namespace Bura.Formats.Meshes;

/// <summary>A format of meshes or shapes that we do not read, and the way from it to one that we do.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Command">Converts the file {0}, and gives the result the stem {1}.</param>
/// <param name="Extensions">Those that its files have, with blanks between them.</param>
/// <param name="Starts">Words with which only its files start.</param>
internal sealed record ForeignFormat(string Name, string Command, string Extensions, params string[] Starts)
{
    private const string Meshio = "meshio convert {0} {1}.vtu";
    private const string Gmsh = "gmsh {0} -save -format msh41 -o {1}.msh";
    private const string Mesher = "gmsh {0} -3 -o {1}.msh";
    private const string ByHand = "ParaView's Merge Blocks, and then Save Data as {1}.vtu";
    private const string PyVista = "python3 -c \"import pyvista, sys; pyvista.read(sys.argv[1])";
    private const string Save = ".save(sys.argv[2])\" {0} {1}.vtu";
    private const string OneDataset = PyVista + ".cast_to_unstructured_grid()" + Save;
    private const string Blocks = PyVista + ".combine(merge_points=True)" + Save;

    private static readonly ForeignFormat[] All =
    [
        // It lists a cell once for each group, which of the later formats only 2.2 allows.
        new("Gmsh's format 1", "gmsh {0} -save -format msh22 -o {1}.msh", ".msh1", "$NOD"),
        new("an Abaqus input file", Meshio, ".inp", "*Heading", "*Node"),
        new("a Medit mesh", Meshio, ".mesh .meshb", "MeshVersionFormatted"),
        new("an MFEM mesh", "MFEM's Mesh::PrintVTK", "", "MFEM"),
        new("an OFF surface", Meshio, ".off", "OFF"),
        new("XDMF", Meshio, ".xdmf .xmf"),
        new("an Exodus mesh", Meshio, ".exo .e .ex2"),
        new("a MED mesh", Meshio, ".med"),
        new("an SU2 mesh", Meshio, ".su2", "NDIME="),
        new("a Netgen mesh", Meshio, ".vol", "mesh3d"),
        new("a TetGen mesh", Meshio, ".node .ele"),
        new("a Nastran mesh", Meshio, ".bdf .nas .fem"),
        new("a Tecplot mesh", Meshio, ".tec"),
        new("DOLFIN's XML", Meshio, ".xml"),
        new("an Ansys Fluent mesh", "meshio convert --input-format ansys {0} {1}.vtu", "", "(0 ", "(1 ", "(2 "),
        new("an I-deas universal file", Gmsh, ".unv"),
        new("a CGNS mesh", ByHand, ".cgns"),
        new("a shape with no mesh", Mesher, ".geo .step .stp .iges .igs .brep"),
        new("VTK's ImageData", OneDataset, ".vti .pvti"),
        new("VTK's RectilinearGrid", OneDataset, ".vtr .pvtr"),
        new("VTK's StructuredGrid", OneDataset, ".vts .pvts"),
        new("VTK's list of pieces", PyVista + ".cast_to_unstructured_grid().clean()" + Save, ".pvtu .pvtp"),
        new("VTKHDF", OneDataset, ".vtkhdf"),
        new("VTK's list of datasets", Blocks, ".vtm .pvd"),
        new("a glTF scene", ByHand, ".gltf .glb"),
    ];

    public static ForeignFormat OfGmsh(double version) =>
        new(FormattableString.Invariant($"Gmsh's format {version}"), Gmsh, "");

    public static ForeignFormat? WithExtensionOf(string path)
    {
        string extension = SourceFile.ExtensionOf(path);
        return Array.Find(All, format => extension.Length > 0 && format.Extensions.Split(' ').Contains(extension));
    }

    public static ForeignFormat? StartingAs(ReadOnlySpan<byte> head)
    {
        string text = Encoding.Latin1.GetString(head).TrimStart();
        bool StartsWith(string word) => text.StartsWith(word, StringComparison.OrdinalIgnoreCase)
            && !(char.IsLetter(word[^1]) && char.IsLetter(text.ElementAtOrDefault(word.Length)));
        return Array.Find(All, format => format.Starts.Any(StartsWith));
    }

    public InvalidInputException Refusal(SourceFile file)
    {
        bool isPacked = file.Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        string name = isPacked ? file.Name[..^".gz".Length] : file.Name;
        string unpacking = isPacked ? $"gunzip -k {ForShell(file.Name)} && " : "";

        // The result must not take the place of the file itself, or of another form of it.
        string stem = Path.ChangeExtension(name, null) + "-converted";
        string command = string.Format(CultureInfo.InvariantCulture, Command, ForShell(name), ForShell(stem));
        return file.Error($"this is {Name}, which is not read. Convert it with: {unpacking}{command}");
    }

    private static string ForShell(string path) => path.All(c => char.IsLetterOrDigit(c) || "._-/:\\".Contains(c))
        ? path
        : $"'{UserText.Printable(path).Replace("'", "'\\''")}'";
}
