using System.Text.Encodings.Web;
using System.Text.Json;

namespace Bura.Solve;

/// <summary>Writes the solution, and the report for a person or a program.</summary>
internal static class Report
{
    // Half a unit in the last printed digit, of four and of three. It rounds each figure away from what it bounds.
    private const double FourDigitMargin = 5e-4;
    private const double ThreeDigitMargin = 5e-3;

    public static void Write(Request request, Outcome outcome)
    {
        using var output = Console.OpenStandardOutput();
        if (request.Output == "-")
        {
            MatrixMarket.Write(output, outcome.U);
        }
        else if (request.Output is not null)
        {
            MatrixMarket.Write(request.Output, outcome.U);
        }

        foreach (string warning in outcome.Warnings)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        if (request.Json)
        {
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
        ("spectrum", outcome.Operator.SpectrumTime.TotalSeconds),
        ("factor", outcome.FactorSeconds),
        ("apply", outcome.ApplySeconds),
    ];

    private static void WriteText(TextWriter writer, Outcome outcome, string? path)
    {
        var a = outcome.Operator;
        double low = a.Spectrum.Low * (1 - FourDigitMargin);
        double high = a.Spectrum.High * (1 + FourDigitMargin);
        double bound = outcome.ErrorBound * (1 + ThreeDigitMargin);
        string evidence = a.Spectrum.IsProved ? "proved" : "estimated";
        string destination = path is null ? "--output FILE saves it" : $"written to {path}";
        var times = Times(outcome).Select(time => $"{time.Name} {time.Seconds:0.000}");

        writer.WriteLine($"size         {a.Size}");
        writer.WriteLine($"method       {a.SolverName}, degree {outcome.Degree}, {Simd.VectorBits}-bit vectors");
        writer.WriteLine($"spectrum     {low:0.000e+0} to {high:0.000e+0}, {evidence}");
        writer.WriteLine($"error bound  {bound:0.00e+0}, relative, in the M-norm");
        writer.WriteLine($"solution     from {outcome.U.Min():G6} to {outcome.U.Max():G6}; {destination}");
        writer.WriteLine($"seconds      {string.Join(", ", times)}");
    }

    private static void WriteJson(Stream output, Outcome outcome)
    {
        var a = outcome.Operator;
        var style = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, style))
        {
            json.WriteStartObject();
            json.WriteNumber("size", a.Size);
            json.WriteNumber("degree", outcome.Degree);
            json.WriteString("method", a.SolverName);
            json.WriteStartArray("spectrum");
            json.WriteNumberValue(a.Spectrum.Low);
            json.WriteNumberValue(a.Spectrum.High);
            json.WriteEndArray();
            json.WriteBoolean("spectrumProved", a.Spectrum.IsProved);

            // JSON has no infinity. The largest double says as much, and keeps the member a number.
            json.WriteNumber("errorBound", Math.Min(outcome.ErrorBound, double.MaxValue));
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
