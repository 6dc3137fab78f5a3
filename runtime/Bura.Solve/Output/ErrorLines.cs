using Bura.Discretization;
using Bura.Solve.Options;

namespace Bura.Solve.Output;

/// <summary>The report's lines on what the bound covers, the estimates of the rest, and the cure.</summary>
internal static class ErrorLines
{
    // A smaller estimate is hardly more than rounding, and a tenth of it is out of reach.
    private const double LeastWorthCuring = 1e-10;

    // An estimate that is so many times another makes a cure of that one pointless.
    private const double Dominance = 3;

    public static void Write(TextWriter writer, Request request, Answer answer)
    {
        string where = answer.OnMesh is null ? "for these matrices" : "on this mesh";
        string steps = answer.Steps > 0 ? " with these steps" : "";
        writer.WriteLine($"             of the solver alone, against the exact solution {where}{steps}");
        if (answer.OnMesh is not null)
        {
            writer.WriteLine($"mesh error   {Estimate(answer.MeshError)}");
        }

        if (answer.Steps > 0)
        {
            writer.WriteLine($"time error   {Estimate(answer.TimeError)}");
        }

        // An accuracy is either reached, or a warning names the limit that it met.
        if (request.Settings.Accuracy is null && Cure(request, answer) is { } cure)
        {
            writer.WriteLine($"cure         {cure}");
        }
    }

    private static string Estimate(double? error) => error switch
    {
        null or double.NaN => "not estimated",
        double.PositiveInfinity => "too large to estimate",
        _ => $"about {error:0.0e+0}, relative; an estimate, not a bound",
    };

    private static string? Cure(Request request, Answer answer)
    {
        double mesh = answer.MeshError ?? 0, time = answer.TimeError ?? 0;
        if (!(Math.Max(mesh, time) > Math.Max(answer.ErrorBound, LeastWorthCuring)))
        {
            return null;
        }

        // The largest power of ten that at least halves the error.
        double goal = Math.Pow(10, Math.Floor(Math.Log10(Math.Min(mesh + time, 1) / 2)));
        string accuracy = $"--accuracy {goal:0e+0}{(request.Approximation is null ? "" : ", with --alpha,")}";
        if (mesh > Dominance * time)
        {
            return $"the mesh's error dominates: {accuracy} refines the mesh";
        }

        if (time > Dominance * mesh)
        {
            bool isEuler = request.Equation.Time!.Scheme == TimeScheme.ImplicitEuler;
            string scheme = isEuler ? " or --scheme second-order" : "";
            return $"the steps' error dominates: give more --steps{scheme}, or let {accuracy} choose the steps";
        }

        return $"the mesh's and the steps' errors dominate: {accuracy} refines both";
    }
}
