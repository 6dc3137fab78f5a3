using System.CommandLine;
using System.CommandLine.Help;
using Bura.Approximations;

namespace Bura.Solve;

/// <summary>The command line, and the checks that need no file to be read.</summary>
internal sealed class SolveCommand
{
    private const double DefaultTolerance = 1e-8;

    private static readonly string[] Examples =
    [
        "bura-solve K.mtx --alpha 1/3 --output u.mtx",
        "bura-solve K.mtx --mass M.mtx --approximation q000d8a50k6 --json",
        "bura-solve K.mtx --alpha 0.7 --steps 100 --time 2 --initial u0.csv --null-space constant",
    ];

    private readonly RootCommand root = new(
        "Solves (A^alpha + B) u = f, where A = M^-1 S, or with --steps integrates u' + (A^alpha + B) u = f. "
        + "It states a true bound on the relative error in the M-norm.");

    private readonly Argument<string> matrix = new("MATRIX.mtx")
    {
        Description = "The symmetric positive definite matrix S, in Matrix Market form.",
    };

    private readonly Option<string[]> spectrum = new("--spectrum")
    {
        Description = "Known bounds on the eigenvalues of A. They are checked.",
        HelpName = "LOW HIGH",
        Arity = new ArgumentArity(2, 2),
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> json = new("--json") { Description = "Print the report as one JSON object." };
    private ParseResult? parsed;

    public SolveCommand()
    {
        root.Add(matrix);
        Add("--alpha", "A", "The exponent, such as 0.5 or 1/3. A negative one applies a positive power.");
        Add("--tolerance", "T", "The relative error allowed with --alpha, from 1e-12. The default is 1e-8.");
        Add("--approximation", "NAME", "An entry of the catalogue, such as q000d8a50k6, instead of --alpha.");
        Add("--mass", "M.mtx", "The mass matrix M. The default is the identity.");
        Add("--rhs", "FILE", "The nodal values f: Matrix Market, or one column of text. The default is all ones.");
        Add("--reaction", "B", "The reaction B, zero or more.");
        Add("--steps", "N", "Take N time steps.");
        Add("--time", "T", "The time at which the steps end.");
        Add("--initial", "FILE", "The state at time 0. The default is zero.");
        Add("--scheme", "euler|second-order", "The time scheme. The default is implicit Euler.");
        root.Add(spectrum);
        Add(
            "--null-space",
            "constant",
            "S is singular, with the constants of each connected component as its null space.");
        Add("--method", "auto|direct|cg", "How the shifted systems are solved. The default is auto.");
        Add("--threads", "N", "The most threads. The default is one for each processor.");
        Add("--memory-limit", "SIZE", "The most memory for factors and work vectors, such as 2G.");
        Add("--repeat", "N", "Factor and apply N times, and report the best times.");
        Add("--output", "U.mtx", "Where to write the solution; - for standard output.");
        root.Add(json);
    }

    /// <summary>The command, which hands a request that passes the checks to <paramref name="solve"/>.</summary>
    public Command Create(Action<Request> solve)
    {
        var help = new ExampleHelp();
        root.Options.OfType<HelpOption>().Single().Action = help;
        root.SetAction(result =>
        {
            parsed = result;
            solve(Read());
        });
        return help.Add(root, Examples);
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new InvalidInputException(InputFault.BadSetting, message);
        }
    }

    private void Add(string name, string value, string description) =>
        root.Add(new Option<string>(name) { HelpName = value, Description = description });

    private string? Text(string option) => parsed!.GetValue<string>(option);

    private T? Value<T>(string option, Func<string, string, T> read)
        where T : struct => Text(option) is { } text ? read(option, text) : null;

    /// <summary>The first choice is the default.</summary>
    private T Choice<T>(string option, params (string Word, T Value)[] choices)
    {
        string? text = Text(option);
        if (text is null)
        {
            return choices[0].Value;
        }

        int index = Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase));
        string words = string.Join(", ", choices.Select(choice => choice.Word));
        Require(index >= 0, $"{option} is '{text}'. Give one of: {words}.");
        return choices[index].Value;
    }

    private Request Read()
    {
        bool hasAlpha = Text("--alpha") is not null;
        bool hasEntry = Text("--approximation") is not null;
        Require(hasAlpha != hasEntry, "Give exactly one of --alpha and --approximation.");
        Require(
            hasAlpha || Text("--tolerance") is null,
            "--tolerance goes with --alpha. An entry of the catalogue has its own error.");
        var time = ReadTime();
        var request = new Request
        {
            Matrix = parsed!.GetRequiredValue(matrix),
            Mass = Text("--mass"),
            RightHandSide = Text("--rhs"),
            Alpha = Value("--alpha", Numbers.Fraction),
            Tolerance = Value("--tolerance", Numbers.Real) ?? DefaultTolerance,
            Approximation = Text("--approximation") is { } name ? Catalogue.Find(name) : null,
            Reaction = Value("--reaction", Numbers.Real) ?? 0,
            Time = time,
            Options = ReadOptions(time),
            Repeat = Value("--repeat", Numbers.Count) ?? 1,
            Output = Text("--output"),
            Json = parsed.GetValue(json),
        };
        Require(
            request.Tolerance is >= Request.TightestTolerance and < 1,
            $"--tolerance is {Text("--tolerance")}. "
            + "Give one below 1 and at least 1e-12: double precision cannot promise less.");
        Require(request.Reaction >= 0, $"--reaction is {Text("--reaction")}. Give zero or more.");
        CheckOutput(request);
        return request;
    }

    private TimeSteps? ReadTime()
    {
        if (Value("--steps", Numbers.Count) is not { } count)
        {
            Require(
                (Text("--time") ?? Text("--initial") ?? Text("--scheme")) is null,
                "--time, --initial and --scheme go with --steps. Give the number of steps.");
            return null;
        }

        double end = Value("--time", Numbers.Real) ?? 0;
        Require(end > 0, "--steps needs --time, the positive time at which the steps end.");
        var scheme = Choice("--scheme", ("euler", TimeScheme.ImplicitEuler), ("second-order", TimeScheme.SecondOrder));
        return new TimeSteps(count, end, scheme, Text("--initial"));
    }

    private SolverOptions ReadOptions(TimeSteps? time) => new()
    {
        Method = Choice(
            "--method",
            ("auto", SolverMethod.Automatic),
            ("direct", SolverMethod.Direct),
            ("cg", SolverMethod.ConjugateGradients)),
        NullSpace = Choice("--null-space", ("none", NullSpace.None), ("constant", NullSpace.Constant)),
        Spectrum = parsed!.GetValue(spectrum) is [var low, var high]
            ? new(Numbers.Real("--spectrum", low), Numbers.Real("--spectrum", high))
            : null,
        ExpectedSolves = time?.Count ?? 1,
        Threads = Value("--threads", Numbers.Count),
        MemoryLimit = Value("--memory-limit", Numbers.Bytes),
    };

    // Found now, these mistakes cost no computing.
    private static void CheckOutput(Request request)
    {
        if (request.Output is null or "-")
        {
            Require(
                request.Output is null || !request.Json,
                "--json and --output - both want standard output. Write the solution to a file.");
            return;
        }

        Require(request.Output.Length > 0, "--output is empty. Give a file's name.");
        string path = Path.GetFullPath(request.Output);
        Require(!Directory.Exists(path), $"--output {request.Output} is a folder. Give a file's name.");
        Require(
            Directory.Exists(Path.GetDirectoryName(path)),
            $"--output {request.Output} is in a folder that does not exist. Create the folder first.");
        string?[] matrices = [request.Matrix, request.Mass];
        Require(
            !matrices.Any(input => input is { Length: > 0 } && Path.GetFullPath(input) == path),
            $"--output {request.Output} would overwrite a matrix with the solution. Give another name.");
    }
}
