namespace Bura.Krige.Output;

/// <summary>Words the library's errors and warnings for this command: a cure names the flag.</summary>
internal static class Explanations
{
    public static Refusal? Of(Exception problem) => problem switch
    {
        InvalidInputException mistake => Refusal.BadInput(Translate(mistake)),
        InsufficientMemoryException => Refusal.Failure($"{problem.Message} See --resolution and --tolerance."),
        _ => null,
    };

    public static string Of(ResultWarning warning) => warning.Cause switch
    {
        WarningCause.RangeBelowSpacing => $"{warning} Give a --resolution of at most a fifth of the range.",
        WarningCause.RangeBeyondDomain => $"{warning} See --range, --trend linear and --mesh.",
        WarningCause.ToleranceMissed or WarningCause.FitNotConverged =>
            $"{warning} See --resolution, --smoothness and --range.",
        _ => warning.Message,
    };

    private static string Translate(InvalidInputException mistake) => mistake.Cause switch
    {
        InputFault.BeyondDoubles => $"{mistake.Message} See --resolution, --smoothness, --range and --noise.",
        InputFault.ConstantData =>
            $"{mistake.Diagnosis} Check --value, or give all of --smoothness, --range, --sigma and --noise.",
        _ => mistake.Message,
    };
}
