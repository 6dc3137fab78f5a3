namespace Bura.Commands;

/// <summary>A bar on one line of a terminal, which is erased at the end.</summary>
public sealed class ProgressLine(TextWriter terminal) : IDisposable
{
    private const int BarWidth = 30;

    // Leaves a note room in 80 columns. A line that wraps could not be drawn over.
    private const int NarrowBarWidth = 10;

    // Often enough to look smooth, and too seldom to cost time. A run that ends sooner draws nothing.
    private const int MillisecondsBetweenDraws = 100;

    private long nextDraw = Environment.TickCount64 + MillisecondsBetweenDraws;
    private int drawnLength;

    /// <summary>Whether a call of <see cref="Show"/> would draw now.</summary>
    public bool IsDue => Environment.TickCount64 >= nextDraw;

    /// <summary>A few words that follow the bar.</summary>
    public string Note { get; set; } = "";

    public void Show(string activity, double fraction)
    {
        if (!IsDue)
        {
            return;
        }

        nextDraw = Environment.TickCount64 + MillisecondsBetweenDraws;
        int width = Note.Length > 0 ? NarrowBarWidth : BarWidth;
        string bar = new string('#', (int)(fraction * width)).PadRight(width);
        string line = $"{activity,-8} [{bar}] {(int)(100 * fraction),3}%  {Note}".TrimEnd().PadRight(drawnLength);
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
