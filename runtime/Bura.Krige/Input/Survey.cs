using Bura.Discretization;
using Bura.Formats;
using Bura.Krige.Options;
using Bura.RandomFields;
using static Bura.Commands.Flags;

namespace Bura.Krige.Input;

/// <summary>All that the files say: the observations, the rows to predict, and the mesh.</summary>
internal sealed class Survey
{
    public Survey(Request request, CancellationToken cancellation)
    {
        Table table = Table.Read(
            request.Data, [request.Value, .. CoordinateSystem.Candidates(request), .. request.Covariates]);
        double[] values = table.GetNumbers(request.Value);
        MeshFile = request.Mesh is null ? null : MeshFile.Read(request.Mesh, null, cancellation);
        System = new CoordinateSystem(request, table, MeshFile?.Mesh);
        TableRows Rows(string path, Table source, Func<int, bool> includes) =>
            new(path, source, [.. Enumerable.Range(0, source.RowCount).Where(includes)], System, request.Covariates);

        Observed = Rows(request.Data, table, row => !double.IsNaN(values[row]));
        Require(Observed.Rows.Length > 0, $"{request.Data} has no values of '{request.Value}'. Check --value.");
        double[] present = Array.ConvertAll(Observed.Rows, row => values[row]);
        Observations = new(Observed.Places.Points, present, request.Trend, Observed.Places.Covariates);
        if (request.At is not null)
        {
            Wanted = Rows(request.At, Table.Read(request.At, [.. System.Names, .. request.Covariates]), _ => true);
        }
        else if (Observed.Rows.Length < table.RowCount)
        {
            Wanted = Rows(request.Data, table, row => double.IsNaN(values[row]));
        }

        Mesh = MeshFile is null ? MakeMesh(request) : Covering(MeshFile.Mesh);
        ResultWarning[] ofFiles = [.. table.Warnings, .. Wanted?.Table.Warnings ?? [], .. MeshFile?.Warnings ?? []];
        Warnings = [.. ofFiles.Select(warning => warning.Message).Distinct(), .. System.Warnings(Coordinates)];
    }

    public CoordinateSystem System { get; }

    public Observations Observations { get; }

    public TableRows Observed { get; }

    /// <summary>Null if the vertices are to be predicted.</summary>
    public TableRows? Wanted { get; }

    /// <summary>Of all the rows, observed and wanted.</summary>
    public Position[] Coordinates => [.. Observed.Coordinates, .. Wanted?.Coordinates ?? []];

    /// <summary>Null if the mesh was made.</summary>
    public MeshFile? MeshFile { get; }

    public Mesh Mesh { get; }

    public string[] Warnings { get; }

    private Mesh MakeMesh(Request request) => request.IsSphere
        ? FieldMesh.OnSphere(Observed.Places.Points, Wanted?.Places.Points, request.Resolution)
        : FieldMesh.Around(Observed.Places.Points, Wanted?.Places.Points, request.Resolution);

    private Mesh Covering(Mesh mesh)
    {
        Observed.RequireInside(mesh);
        Wanted?.RequireInside(mesh);
        return mesh;
    }
}
