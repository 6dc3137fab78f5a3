using Bura.Discretization;
using Bura.Formats;
using Bura.Formats.Input;
using Bura.Solve.Formulas;
using Bura.Solve.Options;

namespace Bura.Solve.Equations;

/// <summary>An equation that is given by a mesh and formulas.</summary>
internal sealed class MeshEquation : IEquation
{
    private readonly Request request;
    private readonly MeshFile file;
    private readonly List<string> warnings;
    private readonly DiscreteProblem? problem;
    private readonly double[] initial;

    public MeshEquation(Request request, ProgressBar? bar, CancellationToken cancellation)
    {
        this.request = request;
        (Assignment Use, Formula Formula)[] coefficients =
            [.. request.Formulas.Where(use => use.Option != "--source").Select(use => (use, Parse(use)))];
        file = ReadMesh(request, bar?.For("Read"), cancellation);
        warnings = [.. file.Warnings.Select(warning => warning.Message)];

        var arrays = new InputArrays(request.Column);
        string? initialFile = request.Time?.Initial is { } text && IsFile(text) ? text : null;
        bool isColumnOfMesh = (request.RightHandSide ?? initialFile) is null;
        if (!isColumnOfMesh)
        {
            arrays.RequireColumnIn([request.RightHandSide, initialFile], []);
        }

        var description = new MeshProblem(Mesh);
        Array.ForEach(coefficients, each => Describe(description, each.Use, each.Formula));
        DescribeSource(description, SourceValues(arrays, isColumnOfMesh ? request.Column : null));
        initial = initialFile is null ? InitialValues() : Vector(arrays, initialFile);

        cancellation.ThrowIfCancellationRequested();
        bar?.For("Assemble").Report(0);
        FixedSolution = description.SolutionWithoutUnknowns();
        if (FixedSolution is null)
        {
            problem = description.Assemble(request.IsLumped ? MassMatrix.Lumped : MassMatrix.Consistent);
            return;
        }

        warnings.Add("Every vertex lies on the Dirichlet boundary, so the solution is just the boundary data. "
            + "Refine the mesh, or give --neumann or --robin.");
    }

    public Mesh Mesh => file.Mesh;

    public IReadOnlyList<string> Warnings => warnings;

    public double[]? FixedSolution { get; }

    public bool HasBoundaryData => problem!.HasBoundaryData;

    // An entry of the catalogue, or the bound on an exponential decay, is only as good as the lower bound is sharp. So
    // then that is searched for.
    public EllipticOperator Analyse(SolverOptions options) => problem!.Operator.Analyse(
        options, usesLowerBound: request is { Approximation: null, Time: not { Steps: null, Order: 1 } });

    public PosedProblem Pose(EllipticOperator a, double tolerance)
    {
        Lifting lifting = problem!.Lift(a, AnyAlpha.Families, request.Reaction, tolerance);
        var load = new double[a.Size];
        lifting.GetLoad(0, load);
        double[]? constants = lifting.SourceInNullSpace();
        return new PosedProblem(constants ?? load, lifting.FromVertexValues(initial))
        {
            Load = constants is null ? lifting.GetLoad : null,
            ToValues = rest => lifting.ToVertexValues(rest),
            BoundError = (rest, bounds) => HasBoundaryData ? lifting.Report(rest, bounds.AbsoluteErrorBound) : bounds,
        };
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

    private static void Describe(MeshProblem description, Assignment use, Formula formula) => _ = use.Option switch
    {
        "--diffusion" => description.Diffusion(formula.At, use.Group),
        "--absorption" => description.Absorption(formula.At, use.Group),
        "--dirichlet" => description.Dirichlet(formula.At, use.Group),
        "--neumann" => description.Neumann(formula.At, use.Group),
        "--robin" => description.Robin(formula.At, use.Group),
        _ when formula.UsesTime => description.SourceInTime(formula.Evaluate, use.Group),
        _ => description.Source(formula.At, use.Group),
    };

    private Formula Parse(Assignment use)
    {
        bool allowsTime = use.Option == "--source" && request.Time?.Steps is not null;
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
        Assignment[] sources = [.. request.Formulas.Where(use => use.Option == "--source")];
        if ((request.RightHandSide ?? column) is null)
        {
            return sources is [{ Group: null, Text: var name }] && IsPointArray(name) ? file.GetPointArray(name) : null;
        }

        Flags.Require(
            sources.Length == 0, $"--source and {(column is null ? "--rhs" : "--column")} both give f. Keep one.");
        return column is null ? Vector(arrays, request.RightHandSide!) : file.GetPointArray(column);
    }

    private void DescribeSource(MeshProblem description, double[]? values)
    {
        if (values is not null)
        {
            description.SourceAtVertices(values);
            return;
        }

        Assignment[] sources = [.. request.Formulas.Where(use => use.Option == "--source")];
        description.Source(_ => 1);
        Array.ForEach(sources, use => Describe(description, use, ParseInsteadOfArray(use)));
        if (sources.Length > 0 && sources.All(use => use.Group is not null) && !Cover(sources))
        {
            warnings.Add("Outside the groups that --source names, the source has its default of 1. "
                + "Add --source 0 for none there.");
        }
    }

    private bool Cover(Assignment[] uses) => Mesh.CellCount == uses
        .SelectMany(use => Discretization.Geometry.GroupFinder.Region(Mesh, use.Group!).Members)
        .Distinct()
        .Count();

    private double[] InitialValues()
    {
        if (request.Time?.Initial is not { } text)
        {
            return new double[Mesh.VertexCount];
        }

        if (IsPointArray(text))
        {
            return file.GetPointArray(text);
        }

        Formula formula = ParseInsteadOfArray(new Assignment("--initial", null, text));
        return [.. Enumerable.Range(0, Mesh.VertexCount).Select(vertex => formula.At(Mesh.GetVertex(vertex)))];
    }

    private double[] Vector(InputArrays arrays, string path) =>
        arrays.Vector(path, Mesh.VertexCount, request.Input, "vertices");

    private bool IsPointArray(string name) => file.PointArrayNames.Contains(name);

    // No formula ends in a point and letters, so such a name is reported as a missing file.
    private bool IsFile(string text)
    {
        bool hasExtension = Path.GetExtension(text) is ['.', _, ..] and var end && end[1..].All(char.IsLetter);
        return !IsPointArray(text) && (hasExtension || InputArrays.Exists(text));
    }
}
