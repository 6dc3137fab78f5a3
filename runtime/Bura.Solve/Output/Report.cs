using System.Text.Encodings.Web;
using System.Text.Json;
using Bura.Discretization;
using Bura.Solve.Options;

namespace Bura.Solve.Output;

/// <summary>Writes the report for a person or a program.</summary>
internal static class Report
{
    // Half a unit in the last printed digit, of four and of three. It rounds each figure away from what it bounds.
    private const double FourDigitMargin = 5e-4;
    private const double ThreeDigitMargin = 5e-3;

    public static void Write(Request request, Answer answer)
    {
        foreach (string warning in answer.Warnings)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        if (request.Json)
        {
            using var output = Console.OpenStandardOutput();
            WriteJson(output, request, answer);
        }
        else
        {
            WriteText(request.Output == "-" ? Console.Error : Console.Out, request, answer);
        }
    }

    private static (string Name, double Seconds)[] Times(Answer answer) =>
    [
        ("read", (answer.ReadTime + answer.Summary.AssemblyTime).TotalSeconds),
        ("analyse", answer.Summary.AnalysisTime.TotalSeconds),
        ("spectrum", answer.Summary.SpectrumTime.TotalSeconds),
        ("factor", answer.Summary.FactorTime.TotalSeconds),
        ("apply", answer.Summary.ApplyTime.TotalSeconds),
        ("estimate", answer.Summary.EstimateTime.TotalSeconds),
        ("refine", answer.Summary.RefinementTime.TotalSeconds),
    ];

    private static void WriteText(TextWriter writer, Request request, Answer answer)
    {
        SolveSummary summary = answer.Summary;
        double low = summary.Spectrum.Low * (1 - FourDigitMargin);
        double high = summary.Spectrum.High * (1 + FourDigitMargin);
        double bound = answer.ErrorBound * (1 + ThreeDigitMargin);
        double absolute = answer.AbsoluteErrorBound * (1 + ThreeDigitMargin);
        string error = bound < 1 ? $"{bound:0.00e+0}, relative" : $"{absolute:0.00e+0}, absolute";
        string evidence = summary.Spectrum.IsProved ? "proved" : "estimated";
        string destination = request.Output is { } path ? $"written to {path}" : "--output FILE saves it";
        var times = Times(answer).Select(time => $"{time.Name} {time.Seconds:0.000}");

        writer.WriteLine($"equation     {new EquationSentence(request, answer)}");
        if (answer.IsRefined)
        {
            string vertices = $"from {answer.GivenVertices} to {answer.Values.Length} vertices";
            writer.WriteLine($"refined      {vertices}; the domain stays the polygon that the given mesh outlines");
        }

        writer.WriteLine($"size         {summary.Size}");
        writer.WriteLine($"method       {summary.Method}, degree {summary.Degree}, {Simd.VectorBits}-bit vectors");
        writer.WriteLine($"spectrum     {low:0.000e+0} to {high:0.000e+0}, {evidence}");
        writer.WriteLine($"error bound  {error}, in the M-norm");
        ErrorLines.Write(writer, request, answer);
        writer.WriteLine($"solution     from {answer.Values.Min():G6} to {answer.Values.Max():G6}; {destination}");
        writer.WriteLine($"seconds      {string.Join(", ", times)}");
    }

    private static void WriteJson(Stream output, Request request, Answer answer)
    {
        SolveSummary summary = answer.Summary;
        var style = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, style))
        {
            json.WriteStartObject();
            json.WriteString("equation", new EquationSentence(request, answer).ToString());
            json.WriteNumber("size", summary.Size);
            WriteNumberOrNull(json, "vertices", answer.OnMesh?.Mesh.VertexCount);
            WriteNumberOrNull(json, "steps", answer.Steps > 0 ? answer.Steps : null);
            json.WriteNumber("degree", summary.Degree);
            json.WriteString("method", summary.Method);
            json.WriteStartArray("spectrum");
            json.WriteNumberValue(summary.Spectrum.Low);
            json.WriteNumberValue(summary.Spectrum.High);
            json.WriteEndArray();
            json.WriteBoolean("spectrumProved", summary.Spectrum.IsProved);
            WriteNumberOrNull(json, "errorBound", answer.ErrorBound);
            WriteNumberOrNull(json, "absoluteErrorBound", answer.AbsoluteErrorBound);
            WriteNumberOrNull(json, "meshError", answer.MeshError);
            WriteNumberOrNull(json, "timeError", answer.TimeError);
            json.WriteNumber("vectorBits", Simd.VectorBits);
            json.WriteStartArray("warnings");
            foreach (string warning in answer.Warnings)
            {
                json.WriteStringValue(warning);
            }

            json.WriteEndArray();
            json.WriteStartObject("seconds");
            foreach (var (name, seconds) in Times(answer))
            {
                json.WriteNumber(name, seconds);
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    private static void WriteNumberOrNull(Utf8JsonWriter json, string name, double? value)
    {
        if (value is null or double.NaN)
        {
            json.WriteNull(name);
            return;
        }

        // JSON has no infinity. The largest double says as much, and keeps the member a number.
        json.WriteNumber(name, Math.Min(value.Value, double.MaxValue));
    }
}
