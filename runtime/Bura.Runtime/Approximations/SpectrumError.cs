namespace Bura;

/// <summary>Bounds on |r − g| and on |r/g − 1| over [lowest, 1], where the spectrum lies, which may reach below δ.</summary>
internal readonly record struct SpectrumError(double Absolute, double Relative)
{
    private const int Cells = 4096;

    public static double Target(ApproximationView r, double t)
    {
        double power = Math.Pow(t, r.Alpha);
        return power / (1 + (r.Q * power));
    }

    public static SpectrumError Of(ApproximationView r, double lowest)
    {
        var (absolute, relative) = r.Measure == ErrorMeasure.Absolute
            ? (r.Error, r.Error / Target(r, Math.Max(lowest, r.Delta)))
            : (r.Error * Target(r, 1), r.Error);
        if (lowest >= r.Delta)
        {
            return new SpectrumError(absolute, relative);
        }

        // As functions of ln t, r and g increase and their second derivatives are below their values. So within a cell
        // of width h the error exceeds that at its ends by at most h²(r + g)/8.
        double width = Math.Log(r.Delta / lowest) / Cells, allowance = (width * width / 8) + ((r.Degree + 8) * 2.3e-16);
        double leftTarget = Target(r, lowest), leftError = Math.Abs(r.Evaluate(lowest) - leftTarget);
        for (int cell = 1; cell <= Cells; cell++)
        {
            double t = lowest * Math.Exp(cell * width), target = Target(r, t), value = r.Evaluate(t), error = Math.Abs(value - target);
            double bound = Math.Max(leftError, error) + (allowance * (value + target));
            absolute = Math.Max(absolute, bound);
            relative = Math.Max(relative, bound / leftTarget);
            (leftTarget, leftError) = (target, error);
        }

        return new SpectrumError(absolute, relative);
    }
}
