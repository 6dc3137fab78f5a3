namespace Bura.Solve;

/// <summary>One line on a terminal, redrawn ten times a second, and erased at the end. Short runs never show it.</summary>
internal sealed class ProgressBar(TextWriter terminal) : IProgress<SolverProgress>, IDisposable
{
    private const int Width = 30;
    private const int MillisecondsBetweenDraws = 100;

    private long nextDraw = Environment.TickCount64 + MillisecondsBetweenDraws;
    private (long Done, long Count) steps = (0, 1);
    private int drawnLength;

    public void BeginStep(long done, long count)
    {
        steps = (done, count);
        Report(new SolverProgress(SolverStage.Apply, 0));
    }

    public void Report(SolverProgress value)
    {
        if (Environment.TickCount64 < nextDraw)
        {
            return;
        }

        nextDraw = Environment.TickCount64 + MillisecondsBetweenDraws;
        double fraction = value.Stage == SolverStage.Apply ? (steps.Done + value.Fraction) / steps.Count : value.Fraction;
        string line = $"{value.Stage,-8} [{new string('#', (int)(fraction * Width)),-Width}] {(int)(100 * fraction),3}%";
        terminal.Write('\r' + line);
        drawnLength = line.Length;
    }

    public void Dispose()
    {
        if (drawnLength > 0)
        {
            terminal.Write($"\r{new string(' ', drawnLength)}\r");
        }
    }
}
