using System.Text.Encodings.Web;
using System.Text.Json;
using Bura.Solve.Options;

namespace Bura.Solve.Output;

/// <summary>Writes the report for a person or a program.</summary>
internal static class Report
{
    // Half a unit in the last printed digit, of four and of three. It rounds each figure away from what it bounds.
    private const double FourDigitMargin = 5e-4;
    private const double ThreeDigitMargin = 5e-3;

    public static void Write(Request request, Outcome outcome)
    {
        foreach (string warning in outcome.Warnings)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        if (request.Json)
        {
            using var output = Console.OpenStandardOutput();
            WriteJson(output, outcome);
        }
        else
        {
            WriteText(request.Output == "-" ? Console.Error : Console.Out, outcome, request.Output);
        }
    }

    private static (string Name, double Seconds)[] Times(Outcome outcome) =>
    [
        ("read", outcome.ReadSeconds),
        ("analyse", outcome.AnalyseSeconds),
        ("spectrum", outcome.Operator?.SpectrumTime.TotalSeconds ?? 0),
        ("factor", outcome.FactorSeconds),
        ("apply", outcome.ApplySeconds),
    ];

    private static void WriteText(TextWriter writer, Outcome outcome, string? path)
    {
        double low = outcome.Spectrum.Low * (1 - FourDigitMargin);
        double high = outcome.Spectrum.High * (1 + FourDigitMargin);
        double bound = outcome.ErrorBound * (1 + ThreeDigitMargin);
        double absolute = outcome.Bounds.AbsoluteErrorBound * (1 + ThreeDigitMargin);
        string error = bound < 1 ? $"{bound:0.00e+0}, relative" : $"{absolute:0.00e+0}, absolute";
        string evidence = outcome.Spectrum.IsProved ? "proved" : "estimated";
        string destination = path is null ? "--output FILE saves it" : $"written to {path}";
        var times = Times(outcome).Select(time => $"{time.Name} {time.Seconds:0.000}");

        writer.WriteLine($"size         {outcome.Size}");
        writer.WriteLine($"method       {outcome.Method}, degree {outcome.Degree}, {Simd.VectorBits}-bit vectors");
        writer.WriteLine($"spectrum     {low:0.000e+0} to {high:0.000e+0}, {evidence}");
        writer.WriteLine($"error bound  {error}, in the M-norm");
        writer.WriteLine($"solution     from {outcome.U.Min():G6} to {outcome.U.Max():G6}; {destination}");
        writer.WriteLine($"seconds      {string.Join(", ", times)}");
    }

    private static void WriteJson(Stream output, Outcome outcome)
    {
        var style = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, style))
        {
            json.WriteStartObject();
            json.WriteNumber("size", outcome.Size);
            json.WriteNumber("degree", outcome.Degree);
            json.WriteString("method", outcome.Method);
            json.WriteStartArray("spectrum");
            json.WriteNumberValue(outcome.Spectrum.Low);
            json.WriteNumberValue(outcome.Spectrum.High);
            json.WriteEndArray();
            json.WriteBoolean("spectrumProved", outcome.Spectrum.IsProved);

            // JSON has no infinity. The largest double says as much, and keeps the member a number.
            json.WriteNumber("errorBound", Math.Min(outcome.ErrorBound, double.MaxValue));
            json.WriteNumber("absoluteErrorBound", Math.Min(outcome.Bounds.AbsoluteErrorBound, double.MaxValue));
            json.WriteNumber("vectorBits", Simd.VectorBits);
            json.WriteStartArray("warnings");
            foreach (string warning in outcome.Warnings)
            {
                json.WriteStringValue(warning);
            }

            json.WriteEndArray();
            json.WriteStartObject("seconds");
            foreach (var (name, seconds) in Times(outcome))
            {
                json.WriteNumber(name, seconds);
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }
}
