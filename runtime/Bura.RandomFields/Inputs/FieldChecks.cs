using Bura.Discretization;

namespace Bura.RandomFields.Inputs;

/// <summary>The checks and errors that fields and kriging share.</summary>
internal static class FieldChecks
{
    public const double LeastSmoothness = 0.05, MostSmoothness = 3;

    // The squares of numbers between these are far from the ends of doubles.
    private const double LeastScale = 1e-100, MostScale = 1e100;

    public static void RequireSmoothness(double? smoothness)
    {
        if (smoothness is not (null or (>= LeastSmoothness and <= MostSmoothness)))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"The smoothness is {smoothness}. Give one from {LeastSmoothness} to {MostSmoothness}.");
        }
    }

    public static void RequirePositive(double? value, string name)
    {
        if (value is not (null or (>= LeastScale and <= MostScale)))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"The {name} is {value}. Give a positive one, from 1e-100 to 1e100.");
        }
    }

    public static void RequireFinite(ReadOnlySpan<double> values, string role)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) <= MostScale))
            {
                throw InvalidInputException.Because(
                    InputFault.NotFinite,
                    $"Entry {i} of {role} is {values[i]}. Leave it out, or give a finite number, at most 1e100.");
            }
        }
    }

    public static void RequireNamed((string Name, double[] Values)[] covariates)
    {
        ArgumentNullException.ThrowIfNull(covariates);
        foreach (var (name, values) in covariates)
        {
            ArgumentNullException.ThrowIfNull(name);
            ArgumentNullException.ThrowIfNull(values);
        }
    }

    public static InvalidInputException BeyondDoubles() => InvalidInputException.Because(
        InputFault.BeyondDoubles,
        $"At this smoothness, the range spans too many of the mesh's smallest cells for double precision.",
        "Use a coarser mesh, a shorter range, a lower smoothness or more noise.");

    public static InvalidInputException Outside(string role, int index, Position point, double distance) =>
        InvalidInputException.Because(
            InputFault.OutsideMesh,
            $"{role} {index}, at {point}, lies {distance:G3} outside the mesh.",
            "Give a mesh that covers it.");
}
