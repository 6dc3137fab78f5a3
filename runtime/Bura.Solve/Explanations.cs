namespace Bura.Solve;

/// <summary>Words the library's errors for this command: where a cure names an option, it names the flag.</summary>
internal static class Explanations
{
    private const string IterationCure = "Use --method direct, or loosen --tolerance.";

    public static Refusal? Of(Exception problem) => problem switch
    {
        InvalidInputException mistake => Refusal.BadInput(mistake.MessageWith(Cure(mistake.Cause))),
        ConvergenceException shortfall => Refusal.Failure($"{shortfall.Diagnosis} {IterationCure}"),
        _ => null,
    };

    private static string? Cure(InputFault cause) => cause switch
    {
        InputFault.Singular =>
            "If its null space is the constants (pure Neumann conditions, a graph Laplacian), "
            + "give --null-space constant. If it is another positive vector, give --null-vector FILE.",
        InputFault.WrongNullSpace =>
            "Leave out --null-space constant if the matrix is not singular, or make every row sum to zero. "
            + "For another null space, give --null-vector FILE.",
        InputFault.WrongSpectrum => "Give wider bounds with --spectrum, or leave it out, so that they are found.",
        InputFault.UnnamedColumn => "Pick one with --column NAME, or write FILE:NAME.",
        _ => null,
    };
}
