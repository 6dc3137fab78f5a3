namespace Bura.Native.Layouts;

/// <summary><c>bura_report</c>.</summary>
internal readonly record struct Report(double ErrorBound, double AbsoluteErrorBound)
{
    public static Report Of(SolveReport report) => new(report.ErrorBound, report.AbsoluteErrorBound);
}
