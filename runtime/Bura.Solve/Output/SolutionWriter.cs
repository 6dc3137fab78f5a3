using Bura.Discretization;
using Bura.Formats;
using Bura.Formats.Input;
using Bura.Solve.Options;

namespace Bura.Solve.Output;

/// <summary>Writes the solution in the format that the output's name asks for, whole or not at all.</summary>
internal sealed class SolutionWriter(Request request) : IDisposable
{
    // No series has more states than one of so many steps.
    private const int StepsOfLongestSeries = 1000;

    private readonly string extension = SourceFile.ExtensionOf(request.Output ?? "");
    private readonly SnapshotSeries series = new(request.Output ?? "");

    /// <summary>Says what is written under a name that asks for no format of ours.</summary>
    public string[] Warnings => extension is "" or ".mm" || IsKnown(extension)
        ? []
        : [$"{UserText.Printable(request.Output!)} was written as Matrix Market text, whatever its name says."];

    /// <summary>Takes the states of a series. Null for any other output.</summary>
    public Action<Snapshot>? OnState => extension == ".pvd" ? series.Add : null;

    public static bool IsKnown(string extension) =>
        extension is ".pvd" or ".png" or ".vtu" || ArrayFile.Extensions.Contains(extension);

    /// <summary>The files that an output stands for. A series has one for each state too.</summary>
    public static IEnumerable<string> FilesOf(Request request)
    {
        string output = request.Output!;
        TimeInterval? time = request.Equation.Time;
        if (time?.Steps is not null && request.Settings.Accuracy is not null)
        {
            // How often the steps will be halved is not known yet.
            time = time with { Steps = StepsOfLongestSeries };
        }

        int states = SourceFile.ExtensionOf(output) == ".pvd" ? time!.StateCount : 0;
        return Enumerable.Range(0, states).Select(i => TimeSeriesWriter.PathOfState(output, i)).Prepend(output);
    }

    public void Write(Answer answer)
    {
        double[] values = answer.GivenValues;
        if (request.Output == "-")
        {
            using Stream output = Console.OpenStandardOutput();
            MatrixMarket.Write(output, values);
        }
        else if (IsKnown(extension))
        {
            WriteKnownFormat(request.Output!, answer);
        }
        else if (request.Output is not null)
        {
            MatrixMarket.Write(request.Output, values);
        }
    }

    public void Dispose() => series.Dispose();

    private void WriteKnownFormat(string path, Answer answer)
    {
        if (extension == ".pvd")
        {
            series.Commit();
        }
        else if (extension == ".png")
        {
            Picture.Write(path, Plot(answer.OnMesh?.Mesh, answer.Values));
        }
        else if (answer.OnMesh is { } solution && extension is ".vtu" or ".csv")
        {
            MeshFile.Write(path, solution);
        }
        else
        {
            ArrayFile.Write(path, answer.GivenValues);
        }
    }

    private Panel Plot(Mesh? mesh, double[] values)
    {
        FractionalEquation equation = request.Equation;
        string title = $"{Path.GetFileName(request.Input)}: α = {equation.Alpha:G4}";
        title += equation.Reaction > 0 ? $", reaction {equation.Reaction:G4}" : "";
        title += equation.Plus is var (weight, exponent) ? $", plus {weight:G4} A^{exponent:G4}" : "";
        title += equation.Time?.Order < 1 ? $", β = {equation.Time.Order:G4}" : "";
        title += equation.Time is { } time ? $", t = {time.End:G4}" : "";
        return mesh is not null
            ? new FieldPanel(title, mesh, values)
            : new CurvePanel(title) { XLabel = "row" }.Add("", [.. values.Select((_, row) => row + 1.0)], values);
    }
}
