using System.CommandLine;
using System.CommandLine.Help;

namespace Bura.Krige.Options;

/// <summary>The command's options and its help.</summary>
internal sealed class KrigeCommand
{
    public const string Data = "DATA";

    private static readonly string[] Examples =
    [
        "bura-krige stations.csv --value rain --output map.png",
        "bura-krige stations.csv --value rain --covariates height --at towns.csv --output rain.csv",
        "bura-krige pixels.csv.gz --value temp --sphere --smoothness 1/2 --output gaps.csv --json",
        "bura-krige probes.csv --value depth --mesh lake.msh --samples 20 --seed 1 --output lake.vtu",
    ];

    private readonly RootCommand root = new(
        "Fits a trend and a Matern field to noisy values at points, and predicts their sum with a standard deviation. "
        + "Each of smoothness, range, sigma and noise that is not given is found by maximum likelihood.");

    public KrigeCommand()
    {
        root.Add(new Argument<string>(Data) { Description = "A table with a row for each point, such as a CSV file." });
        Add("--value", "NAME", "The column of the values. Rows where it is missing are predicted.");
        Add("--coordinates", "X,Y[,Z]", "Their columns. The default is x, y and z, or lon and lat.");
        AddSwitch("--sphere", "The coordinates are longitude and latitude. All distances are then degrees of arc.");
        Add("--mesh", "FILE", "The domain (.msh, .vtu, .vtp, .vtk, .obj, .ply, .stl). By default one is made.");
        Add("--resolution", "H", "The spacing of the mesh that is made.");
        Add("--trend", "none|constant|linear", "The mean's dependence on position. The default is constant.");
        Add("--covariates", "A,B", "Columns on which the mean depends linearly.");
        Add("--smoothness", "NU", "From 0.05 to 3. 1/2 is the exponential covariance.");
        Add("--range", "R", "The distance at which the correlation has fallen to about 0.14.");
        Add("--sigma", "S", "The field's standard deviation.");
        Add("--noise", "N", "The standard deviation of each value's error.");
        Add("--tolerance", "T", "The relative error allowed in each variance. The default is 1e-2.");
        Add("--at", "POINTS", "A table of the points to predict. By default, the missing rows, or else the vertices.");
        Add("--samples", "N", "Add N samples of trend plus field, given the data, to the output.");
        Add("--seed", "S", "A whole number that fixes the samples. The default is 0.");
        Add("--output", "FILE", "The mean and sd: .csv, .vtu, or .png for a map; - for CSV on standard output.");
        Add("--threads", "N", "The most threads. The default is one for each processor.");
        AddSwitch("--json", "Print the report as one JSON object.");
    }

    /// <summary>The command, which hands a request that passes the checks to <paramref name="krige"/>.</summary>
    public Command Create(Action<Request> krige)
    {
        var help = new ExampleHelp();
        root.Options.OfType<HelpOption>().Single().Action = help;
        root.SetAction(parsed => krige(new Request(new Flags(parsed))));
        return help.Add(root, Examples);
    }

    private void Add(string name, string value, string description) =>
        root.Add(new Option<string>(name) { HelpName = value, Description = description });

    private void AddSwitch(string name, string description) =>
        root.Add(new Option<bool>(name) { Description = description });
}
