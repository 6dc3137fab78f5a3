namespace Bura.Native.Boundary;

/// <summary>Words the library's errors for C and Python: where a cure names an option, it has their spelling.</summary>
internal static class Explanations
{
    private const string IterationCure = "Use the direct method, loosen the tolerance, or raise max_iterations.";

    public static (Status Status, string Message) Of(Exception failure) => failure switch
    {
        InvalidInputException mistake => (Status.InvalidInput, mistake.MessageWith(Cure(mistake.Cause))),
        ObjectDisposedException => (Status.InvalidInput, "Another thread has freed the handle. Free it last."),
        ConvergenceException shortfall => (Status.NotConverged, $"{shortfall.Diagnosis} {IterationCure}"),
        InsufficientMemoryException => (Status.OutOfMemory, failure.Message),
        OutOfMemoryException => (Status.OutOfMemory, "The system has no more memory to give."),
        OperationCanceledException => (Status.Interrupted, "The call was interrupted."),
        _ => (Status.InternalError, $"Bura has a fault; please report it. {failure}"),
    };

    private static string? Cure(InputFault cause) => cause switch
    {
        InputFault.Singular =>
            "If its null space is the constants (pure Neumann conditions, a graph Laplacian), set the option "
            + "null_space to constant. If it is another positive vector, give that as null_vector.",
        InputFault.WrongNullSpace =>
            "Leave out null_space if the matrix is not singular, or make every row sum to zero. "
            + "For another null space, give null_vector.",
        InputFault.NotSymmetric => "Store both triangles, or store each pair once and set one_triangle.",
        _ => null,
    };
}
