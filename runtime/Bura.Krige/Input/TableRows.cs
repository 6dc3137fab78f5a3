using Bura.Discretization;
using Bura.Formats;

namespace Bura.Krige.Input;

/// <summary>Some rows of a table, as places. Every error names the row and its line in the file.</summary>
internal sealed class TableRows
{
    private readonly string path;

    public TableRows(string path, Table table, int[] rows, CoordinateSystem system, string[] covariates)
    {
        (this.path, Table, Rows) = (path, table, rows);
        double[][] columns = Array.ConvertAll(system.Names, Complete);
        double At(int axis, int i) => axis < columns.Length ? columns[axis][i] : 0;
        Coordinates = [.. rows.Select((_, i) => new Position(At(0, i), At(1, i), At(2, i)))];
        if (system.IsSphere && Array.FindIndex(Coordinates, point => Math.Abs(point.Y) > 90) is >= 0 and int beyond)
        {
            throw Error(beyond, $"the latitude is {At(1, beyond)}. Give --coordinates LONGITUDE,LATITUDE, in degrees.");
        }

        Places = new(
            Array.ConvertAll(Coordinates, system.ToMesh), Array.ConvertAll(covariates, name => (name, Complete(name))));
    }

    public Table Table { get; }

    public int[] Rows { get; }

    /// <summary>As the table has them.</summary>
    public Position[] Coordinates { get; }

    public Places Places { get; }

    public void RequireInside(Mesh mesh)
    {
        MeshPoints located = mesh.Locate(Places.Points);
        int[] outside = [.. Enumerable.Range(0, located.Count).Where(point => !located.IsInside(point))];
        if (outside is [int first, ..])
        {
            string others = outside.Length > 1 ? $", as do {outside.Length - 1} more" : "";
            throw Error(
                first,
                $"the point lies {located.GetDistance(first):G3} outside the mesh{others}. "
                + "Remove the row, or give a mesh that covers it.");
        }
    }

    private double[] Complete(string name)
    {
        double[] all = Table.GetNumbers(name), values = Array.ConvertAll(Rows, row => all[row]);
        int missing = Array.FindIndex(values, double.IsNaN);
        return missing < 0 ? values : throw Error(missing, $"'{name}' is missing. Fill it in, or remove the row.");
    }

    private UsageException Error(int index, string message) =>
        new($"{path}, row {Rows[index] + 1} (line {Table.GetLine(Rows[index])}): {message}");
}
