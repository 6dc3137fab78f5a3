using Bura.Discretization;
using static Bura.Commands.Flags;

namespace Bura.Solve.Options;

/// <summary>Makes a request of the command line, with the checks that need no file to be read.</summary>
internal sealed class RequestReader(Flags flags)
{
    private static readonly string[] FormulaOptions =
        ["--source", "--diffusion", "--absorption", "--dirichlet", "--neumann", "--robin"];

    public Request Read()
    {
        var request = new Request
        {
            Equation = ReadEquation(),
            Input = flags.Text(SolveCommand.Input)!,
            Approximation = flags.Text("--approximation"),
            NamesScheme = flags.Text("--scheme") is not null,
            Mass = flags.Text("--mass"),
            RightHandSide = flags.Text("--rhs"),
            Initial = flags.Text("--initial"),
            Column = flags.Text("--column"),
            Formulas = [.. FormulaOptions.SelectMany(AssignmentsOf)],
            MergesVertices = flags.IsSet("--merge-vertices"),
            NullVector = flags.Text("--null-vector"),
            Settings = ReadSettings(),
            Output = flags.Text("--output"),
            Json = flags.IsSet("--json"),
        };
        CheckInput(request);
        CheckAccuracy(request);
        return request;
    }

    private FractionalEquation ReadEquation()
    {
        string? entry = flags.Text("--approximation");
        Require((flags.Text("--alpha") is null) != (entry is null), "Give exactly one of --alpha and --approximation.");
        Require(
            entry is null || flags.Text("--tolerance") is null,
            "--tolerance goes with --alpha. An entry of the catalogue has its own error.");
        FractionalEquation equation = flags.Value("--alpha", Numbers.Fraction) is { } alpha
            ? new(AnyAlpha.Families, alpha)
            : new(AnyAlpha.Families, Catalogue.Find(entry!));
        equation = equation with
        {
            Reaction = flags.Value("--reaction", Numbers.Real) ?? 0,
            Plus = flags.Texts("--plus") is [var weight, var exponent]
                ? new PowerTerm(Numbers.Fraction("--plus", weight), Numbers.Fraction("--plus", exponent))
                : null,
            Time = ReadTime(),
        };
        Require(equation.Reaction >= 0, $"--reaction is {flags.Text("--reaction")}. Give zero or more.");
        Require(
            entry is null || equation is { Plus: null, Time: null or { Steps: not null, Order: 1 } },
            "--plus, --time-order and --time without --steps go with --alpha, not with --approximation.");
        Require(
            equation.Plus is null || equation is { Reaction: 0, Time: null },
            "--plus solves a steady equation with two terms. Leave out --reaction and --time.");
        Require(
            equation.Time is null || equation.Alpha is >= 0 and <= 2,
            $"--time needs an exponent from 0 to 2, not {equation.Alpha}.");
        return equation;
    }

    private SolveSettings ReadSettings()
    {
        double? tolerance = flags.Value("--tolerance", Numbers.Real);
        Require(
            tolerance is null or (>= 1e-12 and < 1),
            $"--tolerance is {flags.Text("--tolerance")}. "
            + "Give one below 1 and at least 1e-12: double precision cannot promise less.");
        var settings = new SolveSettings
        {
            Accuracy = flags.Value("--accuracy", Numbers.Real),
            MaxVertices = flags.Value("--max-vertices", Numbers.Count),
            EstimatesErrors = !flags.IsSet("--no-estimate"),
            Mass = flags.IsSet("--lumped") ? MassMatrix.Lumped : MassMatrix.Consistent,
            Solver = ReadOptions(),
            Rounds = flags.Value("--repeat", Numbers.Count) ?? 1,
        };
        return tolerance is null ? settings : settings with { Tolerance = tolerance.Value };
    }

    private void CheckAccuracy(Request request)
    {
        SolveSettings settings = request.Settings;
        if (settings.Accuracy is null)
        {
            Require(settings.MaxVertices is null, "--max-vertices limits --accuracy. Give that too, or leave it out.");
            return;
        }

        Require(
            settings.Accuracy is > 0 and < 1,
            $"--accuracy is {flags.Text("--accuracy")}. Give one above 0 and below 1, such as 1e-3.");
        Require(settings.EstimatesErrors, "--accuracy needs the estimates that --no-estimate leaves out. Keep one.");
        Require(
            request.Approximation is null,
            "--accuracy goes with --alpha. An entry of the catalogue has its own error.");
        Require(
            request.IsMesh || request.Equation.Time?.Steps is not null,
            $"--accuracy needs a mesh to refine or --steps to halve, and {request.Input} is a matrix. "
            + "For the solver's own error, give --tolerance.");
    }

    private IEnumerable<Assignment> AssignmentsOf(string option) =>
        flags.Texts(option).Select(text => Assignment.Of(option, text));

    private TimeInterval? ReadTime()
    {
        int? steps = flags.Value("--steps", Numbers.Count);
        double? end = flags.Value("--time", Numbers.Real);
        Require(steps is null || end > 0, "--steps needs --time, the positive time at which the steps end.");
        Require(
            steps is not null || flags.Text("--scheme") is null,
            "--scheme goes with --steps. Give their number, or leave both out for the exact state.");
        if (end is null)
        {
            Require(
                (flags.Text("--initial") ?? flags.Text("--time-order")) is null,
                "--initial and --time-order go with --time. Give the time of the result.");
            return null;
        }

        double order = flags.Value("--time-order", Numbers.Fraction) ?? 1;
        Require(end >= 0, $"--time is {flags.Text("--time")}. Give zero or more.");
        Require(
            order is > 0 and <= 1, $"--time-order is {flags.Text("--time-order")}. Give one above 0 and at most 1.");
        TimeScheme scheme = flags.Choice(
            "--scheme", ("euler", TimeScheme.ImplicitEuler), ("second-order", TimeScheme.SecondOrder));
        return new TimeInterval(end.Value) { Order = order, Steps = steps, Scheme = scheme };
    }

    private SolverOptions ReadOptions() => new()
    {
        Method = flags.Choice(
            "--method",
            ("auto", SolverMethod.Automatic),
            ("direct", SolverMethod.Direct),
            ("cg", SolverMethod.ConjugateGradients),
            ("multigrid", SolverMethod.Multigrid)),
        RequireProof = flags.IsSet("--prove"),
        NullSpace = flags.Choice("--null-space", ("none", NullSpace.None), ("constant", NullSpace.Constant)),
        Spectrum = flags.Texts("--spectrum") is [var low, var high]
            ? new(Numbers.Real("--spectrum", low), Numbers.Real("--spectrum", high))
            : null,
        Threads = flags.Value("--threads", Numbers.Count),
        MemoryLimit = flags.Value("--memory-limit", Numbers.Bytes),
    };

    private static void CheckInput(Request request)
    {
        string? meshOption = request switch
        {
            { Formulas: [var first, ..] } => first.Option,
            { Settings.Mass: MassMatrix.Lumped } => "--lumped",
            { MergesVertices: true } => "--merge-vertices",
            { Settings.MaxVertices: not null } => "--max-vertices",
            _ => null,
        };
        Require(
            request.IsMesh || meshOption is null,
            $"{meshOption} needs a mesh, and {request.Input} is a matrix. "
            + "Give a .msh, .vtu, .vtp, .vtk, .obj, .ply or .stl file.");
        Require(
            !request.IsMesh || request.Mass is null,
            "--mass goes with a matrix. A mesh has its own mass, which --lumped makes diagonal.");
        Require(
            !request.IsMesh || request.NullVector is null,
            "--null-vector goes with a matrix. A mesh's null space is found unasked.");
        Require(
            request.NullVector is null || request.Settings.Solver.NullSpace == NullSpace.None,
            "--null-vector and --null-space both give the null space. Keep one.");
    }
}
