using Bura.RandomFields;

namespace Bura.Krige.Output;

/// <summary>Shows a fit on a terminal, a line for each step. How many steps it will take is not known.</summary>
internal sealed class FitLog(TextWriter terminal) : IProgress<FitStep>
{
    private bool hasHeading;

    public void Report(FitStep value)
    {
        if (!hasHeading)
        {
            hasHeading = true;
            terminal.WriteLine("trials  degree  smoothness       range       sigma       noise  log likelihood");
        }

        terminal.WriteLine(
            $"{value.Evaluations,6}{value.Degree,8}{value.Smoothness,12:G4}{value.Range,12:G4}"
            + $"{value.Sigma,12:G4}{value.Noise,12:G4}{value.LogLikelihood,16:F2}");
    }
}
