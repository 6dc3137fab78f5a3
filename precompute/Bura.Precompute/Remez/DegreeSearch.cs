namespace Bura.Precompute;

/// <summary>
/// Finds the degree for a tolerance with a few rough runs, so that the full precision is paid for once.
/// </summary>
internal static class DegreeSearch
{
    // A probe need only place the error well within the factor between one degree and the next.
    private const int ProbeDigits = 3;

    // What a probe's logarithm may be off by.
    private const double ProbeUncertainty = 1e-3;

    /// <summary>
    /// A degree below which none meets the tolerance, and which nearly always does; or one more than the largest.
    /// </summary>
    public static int LeastPlausible(EntrySpecification problem, double logTolerance, CancellationToken cancellation)
    {
        if (problem.IsUra)
        {
            // A URA is no better than the BURA for the same q.
            problem = new EntrySpecification(EntryKind.Bura, problem.Alpha, problem.Q, problem.Delta, problem.Degree);
        }

        var density = new NodeDensity(problem);
        int failing = 0;
        int passing = EntrySpecification.MaxDegree + 1;
        double bias = 0;
        while (passing - failing > 1)
        {
            double predicted = Math.Ceiling(density.Degree(logTolerance - bias));
            int degree = (int)Math.Max(failing + 1, Math.Min(passing - 1, predicted));
            Interpolant probe = NodeIteration.Run(problem.WithDegree(degree), ProbeDigits, null, cancellation);

            // By de la Vallée Poussin's theorem, the best error is no less than the lowest peak.
            double logError = probe.Peaks.Min(peak => peak.Height.Log()) - ProbeUncertainty;
            (failing, passing) = logError > logTolerance ? (degree, passing) : (failing, degree);
            bias = logError - density.LogError(degree);
        }

        return passing;
    }
}
