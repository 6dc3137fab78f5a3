using Bura.Formats.Input;
using Bura.Solve.Inputs;
using Bura.Solve.Options;
using Bura.Solve.Output;
using static Bura.Commands.Flags;

namespace Bura.Solve;

/// <summary>Refuses an output that does not suit the request. Found now, such a mistake costs no computing.</summary>
internal static class OutputCheck
{
    public static void Run(Request request)
    {
        if (request.Output is null or "-")
        {
            Require(
                request.Output is null || !request.Json,
                "--json and --output - both want standard output. Write the solution to a file.");
            return;
        }

        string output = $"--output {request.Output}";
        string extension = SourceFile.ExtensionOf(request.Output);
        Require(
            request.IsMesh || extension is not (".vtu" or ".pvd"),
            $"{output} needs a mesh. For a matrix, end the name in .mtx, .npy, .npz, .mat, .csv or .png.");
        Require(
            !request.IsMesh || extension.Length == 0 || SolutionWriter.IsKnown(extension),
            $"{output} has no known format. End the name in .vtu, .pvd, .png, .npy, .npz, .mat, .csv or .mtx.");
        Require(
            extension != ".pvd" || request.Equation.Time is not null,
            $"{output} is a series in time. Give --time, or end the name in .vtu.");

        string?[] inputs =
            [request.Input, request.Mass, request.RightHandSide, request.NullVector, request.Initial];
        var guard = new OutputGuard([.. inputs.OfType<string>().Select(InputArrays.FileOf)]);
        foreach (string file in SolutionWriter.FilesOf(request))
        {
            guard.Claim(file == request.Output ? output : $"{file}, a state of {output},", file);
        }
    }
}
