using System.Text;
using Bura.Formats.Arrays;
using Bura.Formats.Input;

namespace Bura.Formats.Tests;

/// <summary>Small files written out by hand, and measures of a mesh that show whether it was read right.</summary>
internal static class Samples
{
    /// <summary>Each is the rectangle [0, 2] × [0, 1].</summary>
    public static Dictionary<string, string> Rectangles { get; } = new()
    {
        ["gaps.msh"] = """
            $MeshFormat
            2.2 0 8
            $EndMeshFormat
            $Nodes
            6
            900000000 2 1 0
            7 0 0 0
            3 1 0 0
            40 2 0 0
            12 0 1 0
            5 1 1 0
            $EndNodes
            $Elements
            3
            1 3 0 7 3 5 12
            9 2 2 0 1 3 40 900000000
            4 2 2 0 1 3 900000000 5
            $EndElements
            """,
        ["grid.vtk"] =
            "# vtk DataFile Version 2.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 3 1\nORIGIN 0 0 0\nSPACING "
                + "1 0.5 1\n",
        ["layers.vtk"] = """
            # vtk DataFile Version 3.0
            layers
            ASCII
            DATASET RECTILINEAR_GRID
            DIMENSIONS 3 2 1
            X_COORDINATES 3 float 0 0.5 2
            Y_COORDINATES 2 float 0 1
            Z_COORDINATES 1 float 0
            POINT_DATA 6
            VECTORS v float 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0
            SCALARS air%20heat double 1
            LOOKUP_TABLE default
            1 2 3 4 5 6
            """,
        ["strip.vtk"] = """
            # vtk DataFile Version 5.1
            vtk output
            ASCII
            DATASET POLYDATA
            POINTS 6 float
            0 0 0 0 1 0 1 0 0 1 1 0 2 0 0 2 1 0
            METADATA
            INFORMATION 0

            TRIANGLE_STRIPS 2 6
            OFFSETS vtktypeint64
            0 6
            CONNECTIVITY vtktypeint64
            0 1 2 3 4 5
            """,

        // An L whose lowest vertex does not see all of it, and the square that completes it.
        ["ell.obj"] =
            "v 2 0 0\nv 2 .5 0\nv 1 .5 0\nv 1 1 0\nv 0 1 0\nv 0 0 0\nv 2 1 0\ng ell\nf 1 2 3 \\\n 4 5 6\ng rest\nf "
                + "2/1 -1//1 4 3 # end\n",
    };

    public static SourceFile Source(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));

    public static MeshFile Read(string name, string text) => new(Source(name, text));

    public static MeshFile FromPeer(string name) => new(new SourceFile(name, Peer.Files[name]));

    public static ArraySource ArraysFromPeer(string name) => new(new SourceFile(name, Peer.Files[name]));

    public static Position[] Vertices(this Mesh mesh) =>
        [.. Enumerable.Range(0, mesh.VertexCount).Select(mesh.GetVertex)];

    public static double Volume(this Mesh mesh, string region = null) =>
        Total(new MeshProblem(mesh).Neumann(_ => 0).Absorption(_ => 1, region));

    /// <summary>Cells that do not conform leave inner faces unmatched, which adds to this.</summary>
    public static double BoundaryArea(this Mesh mesh, string part = null) =>
        Total(new MeshProblem(mesh).Robin(_ => 1, part));

    public static void Refused(string expected, Func<object> action) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(action).Message);

    private static double Total(MeshProblem problem) => problem.Assemble().Operator.Stiffness.Values.ToArray().Sum();
}
