using System.Diagnostics;
using Bura.Krige.Input;
using Bura.Krige.Options;
using Bura.Krige.Output;
using Bura.RandomFields;

using var interruption = new Interruption();
var runner = new CommandRunner("bura-krige", Console.Out, ErrorStream.Install());
return runner.Run(new KrigeCommand().Create(Krige), args, Explanations.Of);

void Krige(Request request)
{
    var clock = Stopwatch.StartNew();
    var survey = new Survey(request, interruption.Token);
    var writer = new ResultWriter(request, survey);
    double read = clock.Elapsed.TotalSeconds;

    var options = request.Options with
    {
        Progress = Console.IsErrorRedirected ? null : new FitLog(Console.Error),
        CancellationToken = interruption.Token,
    };
    using var kriging = Kriging.Fit(survey.Mesh, survey.Observations, request.Known, options);
    double fitted = clock.Elapsed.TotalSeconds;

    writer.Write(kriging, interruption.Token);
    double written = clock.Elapsed.TotalSeconds;
    (string, double)[] seconds = [("read", read), ("fit", fitted - read), ("predict", written - fitted)];
    new Report(request, survey, kriging, seconds).Write();
}
