using Bura.Discretization;
using Bura.Formats;
using Bura.Formats.Input;
using Bura.Solve.Options;

namespace Bura.Solve.Output;

/// <summary>Writes the solution in the format that the output's name asks for, whole or not at all.</summary>
internal sealed class SolutionWriter(Request request, Mesh? mesh) : IDisposable
{
    private const string ArrayName = "u";

    // More than a film needs. A longer run is sampled evenly, so that it does not fill the disk.
    private const int MostStates = 1000;

    // Exact states are all held in memory together, so a series of them has fewer.
    private const int ExactIntervals = 50;

    private readonly string extension = SourceFile.ExtensionOf(request.Output ?? "");
    private TimeSeriesWriter? series;

    /// <summary>Says what is written under a name that asks for no format of ours.</summary>
    public string[] Warnings => extension is "" or ".mm" || IsKnown(extension)
        ? []
        : [$"{UserText.Printable(request.Output!)} was written as Matrix Market text, whatever its name says."];

    public static bool IsKnown(string extension) =>
        extension is ".pvd" or ".png" or ".vtu" || ArrayFile.Extensions.Contains(extension);

    /// <summary>The files that an output stands for. A series has one for each state too.</summary>
    public static IEnumerable<string> FilesOf(string output, TimeRequest? time)
    {
        long states = time switch
        {
            _ when SourceFile.ExtensionOf(output) != ".pvd" => 0,
            { Steps: { } steps } => ((steps + StrideOf(steps) - 1) / StrideOf(steps)) + 1,
            { End: > 0 } => ExactIntervals + 1,
            _ => 1,
        };
        return Enumerable.Range(0, (int)states).Select(i => TimeSeriesWriter.PathOfState(output, i)).Prepend(output);
    }

    /// <summary>Whether the state after so many of the steps belongs to the output.</summary>
    public bool WantsState(long step, long steps) =>
        extension == ".pvd" && (step == steps || step % StrideOf(steps) == 0);

    /// <summary>The times at which the output needs the exact state.</summary>
    public double[] ExactTimes(double end) => extension == ".pvd" && end > 0
        ? [.. Enumerable.Range(0, ExactIntervals + 1).Select(i => end * ((double)i / ExactIntervals))]
        : [end];

    /// <summary>Adds a state to the series. One at time 0 starts it anew, as a repeated run does.</summary>
    public void AddState(double time, double[] values)
    {
        if (time == 0 || series is null)
        {
            series?.Dispose();
            series = new TimeSeriesWriter(request.Output!, mesh!);
        }

        series.Add(time, (ArrayName, values));
    }

    public void Write(double[] values)
    {
        if (request.Output == "-")
        {
            using Stream output = Console.OpenStandardOutput();
            MatrixMarket.Write(output, values);
        }
        else if (IsKnown(extension))
        {
            WriteKnownFormat(request.Output!, values);
        }
        else if (request.Output is not null)
        {
            MatrixMarket.Write(request.Output, values);
        }
    }

    public void Dispose() => series?.Dispose();

    private static long StrideOf(long steps) => (steps + MostStates - 1) / MostStates;

    private void WriteKnownFormat(string path, double[] values)
    {
        if (extension == ".pvd")
        {
            if (series is null)
            {
                AddState(request.Time!.End, values);
            }

            series!.Commit();
        }
        else if (extension == ".png")
        {
            Picture.Write(path, Plot(values));
        }
        else if (mesh is not null && extension is ".vtu" or ".csv")
        {
            MeshFile.Write(path, mesh, (ArrayName, values));
        }
        else
        {
            ArrayFile.Write(path, values);
        }
    }

    private Panel Plot(double[] values)
    {
        string title = $"{Path.GetFileName(request.Input)}: α = {request.Alpha ?? request.Approximation!.Alpha:G4}";
        title += request.Reaction > 0 ? $", reaction {request.Reaction:G4}" : "";
        title += request.Plus is var (weight, exponent) ? $", plus {weight:G4} A^{exponent:G4}" : "";
        title += request.Time?.Order < 1 ? $", β = {request.Time.Order:G4}" : "";
        title += request.Time is { } time ? $", t = {time.End:G4}" : "";
        return mesh is not null
            ? new FieldPanel(title, mesh, values)
            : new CurvePanel(title) { XLabel = "row" }.Add("", [.. values.Select((_, row) => row + 1.0)], values);
    }
}
