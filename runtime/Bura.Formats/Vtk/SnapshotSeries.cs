using Bura.Discretization;

namespace Bura.Formats;

/// <summary>
/// Writes the states that a solve shows as a series for ParaView, with the array "u". Nothing is replaced before
/// <see cref="Commit"/>.
/// </summary>
/// <param name="path">The .pvd file. The states lie beside it.</param>
public sealed class SnapshotSeries(string path) : IDisposable
{
    private TimeSeriesWriter? series;

    /// <summary>Writes one more state. One at time 0 starts the series anew, perhaps on another mesh.</summary>
    /// <exception cref="InvalidInputException">The state has no mesh, or the folder cannot be written.</exception>
    public void Add(Snapshot state)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (state.Mesh is null)
        {
            throw new InvalidInputException(InputFault.BadSetting, "A series needs a mesh. Write arrays instead.");
        }

        if (state.Time == 0 || series is null)
        {
            series?.Dispose();
            series = new TimeSeriesWriter(path, state.Mesh);
        }

        series.Add(state.Time, ("u", state.Values));
    }

    /// <inheritdoc cref="TimeSeriesWriter.Commit"/>
    public void Commit()
    {
        if (series is null)
        {
            throw new InvalidInputException(InputFault.BadSetting, "The series has no state. Give its Add as OnState.");
        }

        series.Commit();
    }

    /// <summary>Removes the drafts of a series that was not committed.</summary>
    public void Dispose() => series?.Dispose();
}
