using System.Diagnostics;
using Bura.Solve;
using Bura.Solve.Equations;
using Bura.Solve.Options;
using Bura.Solve.Output;

using var interruption = new Interruption();
var runner = new CommandRunner("bura-solve", Console.Out, ErrorStream.Install());
return runner.Run(new SolveCommand().Create(Solve), args, Explanations.Of);

void Solve(Request request)
{
    Outcome outcome;
    using (var bar = Console.IsErrorRedirected ? null : new ProgressBar(Console.Error))
    {
        var clock = Stopwatch.StartNew();
        Rehearsal.StartIfWorthwhile(request);
        IEquation equation = request.IsMesh
            ? new MeshEquation(request, bar, interruption.Token)
            : new MatrixEquation(request);
        double readSeconds = clock.Elapsed.TotalSeconds;

        using var writer = new SolutionWriter(request, equation.Mesh);
        outcome = new Solution(request, equation, writer, bar, interruption.Token).Compute();
        string[] warnings = [.. InputArrays.Warnings, .. outcome.Warnings, .. writer.Warnings];
        outcome = outcome with { ReadSeconds = readSeconds, Warnings = warnings };
        interruption.Token.ThrowIfCancellationRequested();
        bar?.Erase();
        writer.Write(outcome.U);
    }

    Report.Write(request, outcome);
}
