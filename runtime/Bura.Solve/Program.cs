using System.Diagnostics;
using Bura.Solve;
using Bura.Solve.Inputs;
using Bura.Solve.Options;
using Bura.Solve.Output;

using var interruption = new Interruption();
var runner = new CommandRunner("bura-solve", Console.Out, ErrorStream.Install());
return runner.Run(new SolveCommand().Create(Solve), args, Explanations.Of);

void Solve(Request request)
{
    OutputCheck.Run(request);
    Answer answer;
    using (var bar = Console.IsErrorRedirected ? null : new ProgressBar(Console.Error))
    {
        var clock = Stopwatch.StartNew();
        Rehearsal.StartIfWorthwhile(request);
        IProblemInput input = request.IsMesh
            ? new MeshInput(request, bar, interruption.Token)
            : new MatrixInput(request);
        TimeSpan readTime = clock.Elapsed;

        using var writer = new SolutionWriter(request);
        answer = input.Solve(request.Settings with
        {
            Solver = request.Settings.Solver with { Progress = bar, CancellationToken = interruption.Token },
            OnState = writer.OnState,
            OnRefinement = bar is null ? null : bar.Note,
        });
        answer = answer with { ReadTime = readTime, Warnings = [.. answer.Warnings, .. writer.Warnings] };
        interruption.Token.ThrowIfCancellationRequested();
        bar?.Erase();
        writer.Write(answer);
    }

    Report.Write(request, answer);
}
