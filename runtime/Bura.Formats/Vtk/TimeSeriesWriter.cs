using Bura.Discretization;
using Bura.Files;
using Bura.Formats.Tables;
using Bura.Formats.Vtk;

namespace Bura.Formats;

/// <summary>
/// Writes states in time for ParaView: u.pvd lists u_0000.vtu, u_0001.vtu and so on, beside it. No file takes its place
/// before <see cref="Commit"/>, so a run that fails leaves an earlier series whole.
/// </summary>
public sealed class TimeSeriesWriter : IDisposable
{
    private readonly string path;
    private readonly int vertexCount;
    private readonly VtuWriter writer;
    private readonly FileDrafts drafts = new();
    private readonly List<(double Time, string File)> states = [];

    /// <summary>Starts a series.</summary>
    /// <param name="path">The .pvd file.</param>
    /// <param name="mesh">The mesh of every state.</param>
    public TimeSeriesWriter(string path, Mesh mesh)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(mesh);
        (this.path, vertexCount, writer) = (path, mesh.VertexCount, new VtuWriter(mesh));
    }

    /// <summary>Writes one more state.</summary>
    /// <param name="time">Its time.</param>
    /// <param name="arrays">Named values, one for each vertex.</param>
    /// <exception cref="InvalidInputException">A length is wrong, or the folder cannot be written.</exception>
    public void Add(double time, params (string Name, double[] Values)[] arrays)
    {
        Columns.RequireLength(arrays, vertexCount, "vertex");
        string file = PathOfState(path, states.Count);
        OutputFile.Draft(drafts, file, stream => writer.Write(stream, arrays));
        states.Add((time, Path.GetFileName(file)));
    }

    /// <summary>Writes the list of the states, and puts all the files in their places.</summary>
    /// <exception cref="InvalidInputException">The folder cannot be written.</exception>
    public void Commit()
    {
        OutputFile.Draft(drafts, path, stream =>
        {
            VtuWriter.Put(stream, $"<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n");
            VtuWriter.Put(stream, $"<Collection>\n");
            foreach (var (time, file) in states)
            {
                VtuWriter.Put(stream, $"<DataSet timestep=\"{time}\" part=\"0\" file=\"{VtuWriter.Escape(file)}\"/>\n");
            }

            VtuWriter.Put(stream, $"</Collection>\n</VTKFile>\n");
        });
        drafts.Commit();
    }

    /// <summary>Removes what was not committed.</summary>
    public void Dispose() => drafts.Dispose();

    internal static string PathOfState(string path, int index) =>
        FormattableString.Invariant($"{Path.ChangeExtension(path, null)}_{index:D4}.vtu");
}
