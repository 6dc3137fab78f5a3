using System.Text.Encodings.Web;
using System.Text.Json;
using Bura.Krige.Input;
using Bura.Krige.Options;
using Bura.RandomFields;

namespace Bura.Krige.Output;

/// <summary>Writes the report for a person or a program.</summary>
internal sealed class Report(Request request, Survey survey, Kriging kriging, (string Name, double Value)[] seconds)
{
    // Half a unit in the last of two printed digits. It rounds the figure away from what it bounds.
    private const double TwoDigitMargin = 5e-2;

    private readonly string[] warnings = [.. survey.Warnings, .. kriging.Warnings.Select(Explanations.Of)];
    private readonly Estimate[] parameters = [kriging.Smoothness, kriging.Range, kriging.Sigma, kriging.Noise];

    public void Write()
    {
        foreach (string warning in warnings)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        if (request.Json)
        {
            using var output = Console.OpenStandardOutput();
            WriteJson(output);
        }
        else
        {
            WriteText(request.Output == Request.StandardOutput ? Console.Error : Console.Out);
        }
    }

    private static string Figure(Estimate estimate) => estimate switch
    {
        { IsFitted: false } => $"{estimate.Value:G5}, given",
        { StandardError: double.NaN } => $"{estimate.Value:G5}",
        _ => $"{estimate.Value:G5} +- {TwoDigits(estimate.StandardError)}",
    };

    // G2 alone would write 970 as 9.7E+02.
    private static double TwoDigits(double value) => double.Parse($"{value:G2}", null);

    private static void WriteNumbers(Utf8JsonWriter json, IEnumerable<(string Name, double Value)> numbers)
    {
        foreach (var (name, value) in numbers)
        {
            if (double.IsFinite(value))
            {
                json.WriteNumber(name, value);
            }
            else
            {
                json.WriteNull(name);
            }
        }
    }

    private static void WriteObject(Utf8JsonWriter json, string name, IEnumerable<(string, double)> numbers)
    {
        json.WriteStartObject(name);
        WriteNumbers(json, numbers);
        json.WriteEndObject();
    }

    private void WriteText(TextWriter writer)
    {
        void Line(string name, string text) => writer.WriteLine($"{name,-15} {text}");
        void Explain(Estimate estimate, string meaning) => Line(estimate.Name, $"{Figure(estimate),-22} {meaning}");
        string unit = request.IsSphere && request.Mesh is null ? ", in degrees of arc" : "";
        double error = kriging.CovarianceError * (1 + TwoDigitMargin);

        Line("data", $"{survey.Observations.Count} values, on a mesh of {survey.Mesh.VertexCount} vertices");
        Explain(kriging.Smoothness, "0.5 is rough (exponential); above 1 the field has slopes");
        Explain(kriging.Range, $"the correlation falls to about 0.14 at this distance{unit}");
        Explain(kriging.Sigma, "the field's standard deviation");
        Explain(kriging.Noise, "the standard deviation of each value's error");
        foreach (Estimate term in kriging.Trend)
        {
            string meaning = term.Name == "constant" ? "the constant" : $"for each unit of {term.Name}";
            Line("trend", $"{Figure(term),-22} {meaning}");
        }

        Line("log likelihood", $"{kriging.LogLikelihood:F3}{(kriging.IsConverged ? "" : ", not converged")}");
        Line("variances", $"within {error:0.0e+0} of the exact model's on this mesh, at degree {kriging.Degree}");
        Line("prediction", request.Output is null ? "--output FILE saves it" : $"written to {request.Output}");
        Line("seconds", string.Join(", ", seconds.Select(time => $"{time.Name} {time.Value:0.000}")));
    }

    private void WriteJson(Stream output)
    {
        var style = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, style))
        {
            json.WriteStartObject();
            WriteNumbers(json, parameters.Select(estimate => (estimate.Name, estimate.Value)));
            WriteObject(json, "trend", kriging.Trend.Select(term => (term.Name, term.Value)));
            var fitted = parameters.Where(estimate => estimate.IsFitted);
            WriteObject(json, "standardErrors", fitted.Select(estimate => (estimate.Name, estimate.StandardError)));
            WriteObject(json, "trendStandardErrors", kriging.Trend.Select(term => (term.Name, term.StandardError)));
            json.WriteNumber("logLikelihood", kriging.LogLikelihood);
            json.WriteBoolean("converged", kriging.IsConverged);
            json.WriteNumber("degree", kriging.Degree);
            json.WriteNumber("covarianceError", kriging.CovarianceError);
            json.WriteNumber("observations", survey.Observations.Count);
            json.WriteNumber("vertices", survey.Mesh.VertexCount);
            json.WriteStartArray("warnings");
            Array.ForEach(warnings, json.WriteStringValue);
            json.WriteEndArray();
            WriteObject(json, "seconds", seconds);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }
}
