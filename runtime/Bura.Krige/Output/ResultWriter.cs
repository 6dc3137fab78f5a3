using Bura.Discretization;
using Bura.Files;
using Bura.Formats;
using Bura.Formats.Tables;
using Bura.Krige.Input;
using Bura.Krige.Options;
using Bura.RandomFields;
using static Bura.Commands.Flags;

namespace Bura.Krige.Output;

/// <summary>
/// Predicts where the output needs it, and writes it whole or not at all. It is made before the fit, so that an output
/// that cannot be had is refused at once.
/// </summary>
internal sealed class ResultWriter
{
    // All the samples are held in memory together, at eight bytes each.
    private const double MostSampledValues = 5e8;

    private readonly Request request;
    private readonly Survey survey;
    private readonly Map? map;
    private readonly Places places = new([], []);

    // The vertices that are predicted, if the output is on a mesh. The others are on no cell, or off the domain.
    private readonly int[]? vertices;

    public ResultWriter(Request request, Survey survey)
    {
        (this.request, this.survey) = (request, survey);
        map = request.Format == ".png" ? new Map(request, survey) : null;
        if (request.Format == ".csv" && survey.Wanted is not null)
        {
            places = survey.Wanted.Places;
        }
        else if (request.Output is not null)
        {
            vertices = Canvas == survey.Mesh ? OnCells(Canvas) : OnDomain(OnCells(Canvas));
            places = new(Array.ConvertAll(vertices, PointOf), Array.ConvertAll(request.Covariates, AtVertices));
        }

        Require(
            (double)request.Samples * places.Points.Length <= MostSampledValues,
            $"{request.Samples} samples at {places.Points.Length} points are too many. Give fewer, or use --at.");
    }

    private Mesh Canvas => map?.Canvas ?? survey.Mesh;

    public void Write(Kriging kriging, CancellationToken cancellation)
    {
        if (request.Output is not { } path)
        {
            return;
        }

        Prediction prediction = kriging.Predict(places.Points, places.Covariates);
        double[][] samples = request.Samples == 0
            ? []
            : kriging.Sample(places.Points, request.Samples, request.Seed, places.Covariates);
        (string Name, double[] Values)[] columns =
        [
            ("mean", Spread(prediction.Mean)),
            ("sd", Spread(prediction.StandardDeviation)),
            .. samples.Select((sample, i) => ($"sample{i + 1}", Spread(sample))),
        ];
        cancellation.ThrowIfCancellationRequested();
        if (map is not null)
        {
            map.Draw(path, columns);
        }
        else if (request.Format == ".vtu")
        {
            MeshFile.Write(path, survey.Mesh, columns);
        }
        else if (path == Request.StandardOutput)
        {
            using Stream output = Console.OpenStandardOutput();
            TableOf(columns)(output);
        }
        else
        {
            OutputFile.Write(path, TableOf(columns));
        }
    }

    private static int[] OnCells(Mesh mesh)
    {
        var isUsed = new bool[mesh.VertexCount];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (int vertex in mesh.GetCell(cell))
            {
                isUsed[vertex] = true;
            }
        }

        return [.. Enumerable.Range(0, mesh.VertexCount).Where(vertex => isUsed[vertex])];
    }

    private Action<Stream> TableOf((string Name, double[] Values)[] columns)
    {
        if (survey.Wanted is { } wanted)
        {
            return wanted.Table.WriterWith(wanted.Rows, columns);
        }

        double[][] points =
            [.. Enumerable.Range(0, Canvas.VertexCount).Select(Canvas.GetVertex).Select(survey.System.FromMesh)];
        var coordinates = survey.System.Names.Select((name, axis) => (name, Array.ConvertAll(points, p => p[axis])));
        return stream => new CsvWriter(stream, ',').Write([], points.Length, _ => [], [.. coordinates, .. columns]);
    }

    private Position PointOf(int vertex) =>
        Canvas == survey.Mesh ? Canvas.GetVertex(vertex) : survey.System.ToMesh(Canvas.GetVertex(vertex));

    private int[] OnDomain(int[] candidates)
    {
        MeshPoints located = survey.Mesh.Locate(Array.ConvertAll(candidates, PointOf));
        return [.. candidates.Where((_, i) => located.IsInside(i))];
    }

    private (string Name, double[] Values) AtVertices(string covariate)
    {
        Require(
            survey.MeshFile?.PointArrayNames.Contains(covariate) == true,
            $"--output {request.Output} needs '{covariate}' at every vertex. Give a --mesh with that point array, "
            + "or write a .csv file for the rows of --at.");
        double[] values = survey.MeshFile!.GetPointArray(covariate);
        return (covariate, Canvas == survey.Mesh
            ? Array.ConvertAll(vertices!, vertex => values[vertex])
            : survey.Mesh.Locate(Array.ConvertAll(vertices!, PointOf)).Interpolate(values));
    }

    private double[] Spread(double[] values)
    {
        if (vertices is null)
        {
            return values;
        }

        double[] all = [.. Enumerable.Repeat(double.NaN, Canvas.VertexCount)];
        for (int i = 0; i < vertices.Length; i++)
        {
            all[vertices[i]] = values[i];
        }

        return all;
    }
}
