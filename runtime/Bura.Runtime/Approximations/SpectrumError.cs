namespace Bura.Approximations;

/// <summary>
/// Bounds on |r − g| and on |r/g − 1| over [lowest, 1], where the spectrum lies, which may reach below δ.
/// </summary>
internal readonly record struct SpectrumError(double Absolute, double Relative)
{
    // Even over sixteen decades, the allowance for what lies between samples is then only 1e-5 of the values.
    private const int Cells = 4096;

    // Evaluating r takes a step for each term, and g a few more. A step errs by two roundings at most.
    private const int OtherSteps = 8;
    private const double StepError = 2.3e-16;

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
        var below = lowest < r.Delta ? Measured(r, lowest, r.Delta) : default;
        return new SpectrumError(Math.Max(absolute, below.Absolute), Math.Max(relative, below.Relative));
    }

    /// <summary>
    /// As <see cref="Of"/>, but smaller where the error's largest peaks lie outside the spectrum, as a URA's often do.
    /// </summary>
    public static SpectrumError Sharpest(ApproximationView r, double lowest)
    {
        SpectrumError stated = Of(r, lowest), measured = Measured(r, lowest, 1);
        return new(Math.Min(stated.Absolute, measured.Absolute), Math.Min(stated.Relative, measured.Relative));
    }

    // As functions of ln t, r and g increase and their second derivatives are below their values. So within a cell
    // of width h the error exceeds that at its ends by at most h²(r + g)/8.
    private static SpectrumError Measured(ApproximationView r, double from, double to)
    {
        double width = Math.Log(to / from) / Cells;
        double allowance = (width * width / 8) + ((r.Degree + OtherSteps) * StepError);
        double absolute = 0, relative = 0;
        double leftTarget = Target(r, from), leftError = Math.Abs(r.Evaluate(from) - leftTarget);
        for (int cell = 1; cell <= Cells; cell++)
        {
            double t = from * Math.Exp(cell * width);
            double target = Target(r, t), value = r.Evaluate(t), error = Math.Abs(value - target);
            double bound = Math.Max(leftError, error) + (allowance * (value + target));
            absolute = Math.Max(absolute, bound);
            relative = Math.Max(relative, bound / leftTarget);
            (leftTarget, leftError) = (target, error);
        }

        return new SpectrumError(absolute, relative);
    }
}
