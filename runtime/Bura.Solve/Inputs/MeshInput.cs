using Bura.Discretization;
using Bura.Formats;
using Bura.Formats.Input;
using Bura.Solve.Formulas;
using Bura.Solve.Options;
using Bura.Solve.Output;

namespace Bura.Solve.Inputs;

/// <summary>A problem that is given by a mesh and formulas.</summary>
internal sealed class MeshInput : IProblemInput
{
    private readonly Request request;
    private readonly MeshFile file;
    private readonly MeshProblem problem;
    private readonly string[] warnings;
    private readonly string? sourceColumn;
    private bool usesDefaultSource;

    public MeshInput(Request request, ProgressBar? bar, CancellationToken cancellation)
    {
        this.request = request;
        (Assignment Use, Formula Formula)[] coefficients =
            [.. request.Formulas.Where(use => use.Option != "--source").Select(use => (use, Parse(use)))];
        file = ReadMesh(request, bar?.For("Read"), cancellation);

        var arrays = new InputArrays(request.Column);
        string? initialFile = request.Initial is { } text && IsFile(text) ? text : null;
        bool isColumnOfMesh = (request.RightHandSide ?? initialFile) is null;
        if (!isColumnOfMesh)
        {
            arrays.RequireColumnIn([request.RightHandSide, initialFile], []);
        }

        problem = new MeshProblem(file.Mesh);
        Array.ForEach(coefficients, each => Describe(each.Use, each.Formula));
        sourceColumn = isColumnOfMesh ? request.Column : null;
        DescribeSource(SourceValues(arrays, sourceColumn));
        DescribeInitialState(initialFile is null ? null : Vector(arrays, initialFile));
        warnings = [.. file.Warnings.Select(warning => warning.Message), .. arrays.Warnings];
        cancellation.ThrowIfCancellationRequested();
        bar?.For("Assemble").Report(0);
    }

    private Assignment[] Sources => [.. request.Formulas.Where(use => use.Option == "--source")];

    public Answer Solve(SolveSettings settings)
    {
        const string DefaultSource = "Outside the groups that --source names, the source has its default of 1. "
            + "Add --source 0 for none there.";
        MeshSolution u = problem.Solve(request.Equation, settings);
        string[] ofInput = usesDefaultSource && Sources.Length > 0 ? [.. warnings, DefaultSource] : warnings;
        return Answer.Of(u, file.Mesh, ofInput) with { SourceColumn = sourceColumn };
    }

    private static MeshFile ReadMesh(Request request, IProgress<double>? progress, CancellationToken cancellation)
    {
        MeshFile file = request.MergesVertices
            ? MeshFile.ReadMerged(request.Input, progress, cancellation)
            : MeshFile.Read(request.Input, progress, cancellation);
        Flags.Require(
            !file.HasOnlyLooseCells(),
            $"{request.Input}: each cell has its own vertices, so none is joined to another. Give --merge-vertices.");
        return file;
    }

    private void Describe(Assignment use, Formula formula) => _ = use.Option switch
    {
        "--diffusion" => problem.Diffusion(formula.At, use.Group),
        "--absorption" => problem.Absorption(formula.At, use.Group),
        "--dirichlet" => problem.Dirichlet(formula.At, use.Group),
        "--neumann" => problem.Neumann(formula.At, use.Group),
        "--robin" => problem.Robin(formula.At, use.Group),
        _ when formula.UsesTime => problem.SourceInTime(formula.Evaluate, use.Group),
        _ => problem.Source(formula.At, use.Group),
    };

    private Formula Parse(Assignment use)
    {
        bool allowsTime = use.Option == "--source" && request.Equation.Time?.Steps is not null;
        return new FormulaParser(use.Option, use.Text, allowsTime).Parse();
    }

    // Where a point array could have been meant, a fault in the formula lists them.
    private Formula ParseInsteadOfArray(Assignment use)
    {
        try
        {
            return Parse(use);
        }
        catch (UsageException fault) when (file.PointArrayNames.Count > 0)
        {
            string arrays = UserText.List(file.PointArrayNames);
            throw new UsageException($"{fault.Message} A point array may stand alone, with no group: {arrays}.");
        }
    }

    private double[]? SourceValues(InputArrays arrays, string? column)
    {
        Assignment[] sources = Sources;
        if ((request.RightHandSide ?? column) is null)
        {
            return sources is [{ Group: null, Text: var name }] && IsPointArray(name) ? file.GetPointArray(name) : null;
        }

        Flags.Require(
            sources.Length == 0, $"--source and {(column is null ? "--rhs" : "--column")} both give f. Keep one.");
        return column is null ? Vector(arrays, request.RightHandSide!) : file.GetPointArray(column);
    }

    private void DescribeSource(double[]? values)
    {
        if (values is not null)
        {
            problem.SourceAtVertices(values);
            return;
        }

        problem.Source(_ =>
        {
            usesDefaultSource = true;
            return 1;
        });
        Array.ForEach(Sources, use => Describe(use, ParseInsteadOfArray(use)));
    }

    private void DescribeInitialState(double[]? values) => _ = request.Initial switch
    {
        null => problem,
        _ when values is not null => problem.InitialAtVertices(values),
        var name when IsPointArray(name) => problem.InitialAtVertices(file.GetPointArray(name)),
        var text => problem.Initial(ParseInsteadOfArray(new Assignment("--initial", null, text)).At),
    };

    private double[] Vector(InputArrays arrays, string path) =>
        arrays.Vector(path, file.Mesh.VertexCount, request.Input, "vertices");

    private bool IsPointArray(string name) => file.PointArrayNames.Contains(name);

    // No formula ends in a point and letters, so such a name is reported as a missing file.
    private bool IsFile(string text)
    {
        bool hasExtension = Path.GetExtension(text) is ['.', _, ..] and var end && end[1..].All(char.IsLetter);
        return !IsPointArray(text) && (hasExtension || InputArrays.Exists(text));
    }
}
