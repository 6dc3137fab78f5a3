using Bura.Solve;

using var interruption = new Interruption();
var runner = new CommandRunner("bura-solve", Console.Out, Console.Error);
return runner.Run(new SolveCommand().Create(Solve), args, Explanations.Of);

void Solve(Request request)
{
    Outcome outcome;
    using (var bar = Console.IsErrorRedirected ? null : new ProgressBar(Console.Error))
    {
        outcome = new Solution(request, bar, interruption.Token).Compute();
    }

    interruption.Token.ThrowIfCancellationRequested();
    Report.Write(request, outcome);
}
