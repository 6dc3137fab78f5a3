using Bura.Discretization.Adaptivity;
using Bura.Discretization.Elements;
using Bura.Discretization.Geometry;
using Bura.Discretization.Problems;

namespace Bura.Discretization;

/// <summary>
/// Describes a problem on a mesh: the operator A = −∇·(a∇u) + c u, its boundary conditions, and the source f. Each
/// method takes a group's name or number, by default everywhere, and returns this object. A group overrules what holds
/// everywhere, and a later group an earlier one. With no boundary condition, u = 0 on the whole boundary. With any,
/// the rest of it is insulated.
/// </summary>
/// <param name="mesh">The domain, surface or network.</param>
public sealed class MeshProblem(Mesh mesh)
{
    private readonly Mesh mesh = mesh ?? throw new ArgumentNullException(nameof(mesh));
    private readonly List<(MeshGroup?, Diffusivity)> diffusions = [];
    private readonly List<(MeshGroup?, Func<Position, double>)> absorptions = [];
    private readonly BoundaryConditions boundary = new(mesh);
    private Sources sources = new([], null);
    private InitialState initial = new(null, null);

    /// <summary>Sets a &gt; 0, which is 1 by default.</summary>
    /// <exception cref="InvalidInputException">There is no such group. The message lists those that exist.</exception>
    public MeshProblem Diffusion(Func<Position, double> a, string? region = null)
    {
        ArgumentNullException.ThrowIfNull(a);
        diffusions.Add((FindRegion(region), new Diffusivity(a, null)));
        return this;
    }

    /// <summary>Sets a to a tensor.</summary>
    /// <inheritdoc cref="Diffusion" path="/exception"/>
    public MeshProblem AnisotropicDiffusion(Func<Position, DiffusionTensor> a, string? region = null)
    {
        ArgumentNullException.ThrowIfNull(a);
        diffusions.Add((FindRegion(region), new Diffusivity(null, a)));
        return this;
    }

    /// <summary>Sets c ≥ 0, which is 0 by default.</summary>
    /// <inheritdoc cref="Diffusion" path="/exception"/>
    public MeshProblem Absorption(Func<Position, double> c, string? region = null)
    {
        ArgumentNullException.ThrowIfNull(c);
        absorptions.Add((FindRegion(region), c));
        return this;
    }

    /// <summary>Sets f, which is 0 by default.</summary>
    /// <inheritdoc cref="Diffusion" path="/exception"/>
    public MeshProblem Source(Func<Position, double> f, string? region = null)
    {
        ArgumentNullException.ThrowIfNull(f);
        return AddSource(new SourceTerm(FindRegion(region), _ => f, IsSteady: true));
    }

    /// <summary>Sets f to a function of place and time.</summary>
    /// <inheritdoc cref="Diffusion" path="/exception"/>
    public MeshProblem SourceInTime(Func<Position, double, double> f, string? region = null)
    {
        ArgumentNullException.ThrowIfNull(f);
        return AddSource(new SourceTerm(FindRegion(region), time => place => f(place, time), IsSteady: false));
    }

    /// <summary>Sets the f that has these values at the vertices. Any other source is added to it.</summary>
    /// <exception cref="InvalidInputException">The number of values is wrong, or one is not finite.</exception>
    public MeshProblem SourceAtVertices(ReadOnlySpan<double> values)
    {
        VertexValues.Require(mesh, values, "source");
        sources = sources with { AtVertices = values.ToArray() };
        return this;
    }

    /// <summary>Sets the state at time 0, which is 0 by default. Fixed vertices keep their data.</summary>
    public MeshProblem Initial(Func<Position, double> u)
    {
        ArgumentNullException.ThrowIfNull(u);
        initial = new InitialState(u, null);
        return this;
    }

    /// <summary>Sets the state at time 0 from one value for each vertex.</summary>
    /// <inheritdoc cref="SourceAtVertices" path="/exception"/>
    public MeshProblem InitialAtVertices(ReadOnlySpan<double> values)
    {
        VertexValues.Require(mesh, values, "state");
        initial = new InitialState(null, values.ToArray());
        return this;
    }

    /// <summary>Fixes u = g. Without a part, on all the boundary that has no other condition by name.</summary>
    /// <inheritdoc cref="Diffusion" path="/exception"/>
    public MeshProblem Dirichlet(Func<Position, double> g, string? part = null)
    {
        ArgumentNullException.ThrowIfNull(g);
        boundary.Values.Add((part is null ? null : GroupFinder.FacesOrLess(mesh, part), g));
        return this;
    }

    /// <summary>Sets g in a ∂u/∂n + r u = g, with n the outward normal. By default g is 0.</summary>
    /// <inheritdoc cref="Diffusion" path="/exception"/>
    public MeshProblem Neumann(Func<Position, double> g, string? part = null)
    {
        ArgumentNullException.ThrowIfNull(g);
        boundary.Fluxes.Add((FindFaces(part), g));
        return this;
    }

    /// <summary>Sets r ≥ 0 in a ∂u/∂n + r u = g. By default r is 0.</summary>
    /// <inheritdoc cref="Diffusion" path="/exception"/>
    public MeshProblem Robin(Func<Position, double> r, string? part = null)
    {
        ArgumentNullException.ThrowIfNull(r);
        boundary.Transfers.Add((FindFaces(part), r));
        return this;
    }

    /// <summary>
    /// Assembles and solves the problem as it now stands: steady, with two powers, at an exact time, or in steps.
    /// </summary>
    /// <param name="equation">The equation in A.</param>
    /// <param name="settings">The tolerance or the accuracy, the method, and who is told on the way.</param>
    /// <exception cref="InvalidInputException">
    /// A coefficient or a setting is out of range, or two conditions contradict each other.
    /// </exception>
    /// <exception cref="ConvergenceException">An iterative solver did not converge.</exception>
    public MeshSolution Solve(FractionalEquation equation, SolveSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(equation);
        settings ??= new();
        equation.RequireConsistent();
        settings.RequireInRange();
        if (!sources.IsSteady && equation.Time?.Steps is null)
        {
            throw InvalidInputException.Because(InputFault.BadSetting, $"The source depends on time. Take steps.");
        }

        return settings.Accuracy is null
            ? new MeshSolution(mesh, MeshSolve.Run(Freeze(), equation, settings, stepAccuracy: null))
            : new AccuracySearch(Freeze(), equation, settings).Run();
    }

    /// <summary>Discretises the problem as it now stands, with linear elements.</summary>
    /// <param name="mass">The kind of M. The terms in c and r are lumped when M is.</param>
    /// <exception cref="InvalidInputException">
    /// A coefficient is out of range, two conditions contradict each other, or there is no unknown.
    /// </exception>
    public DiscreteProblem Assemble(MassMatrix mass = MassMatrix.Consistent)
    {
        var (isFixed, fixedValues) = boundary.FixVertices();
        return Freeze().Assemble(mass, isFixed, fixedValues);
    }

    private MeshData Freeze() =>
        new(mesh, [.. diffusions], [.. absorptions], boundary.On(mesh, group => group), sources, initial);

    private MeshProblem AddSource(SourceTerm term)
    {
        sources = sources with { Terms = [.. sources.Terms, term] };
        return this;
    }

    private MeshGroup? FindRegion(string? region) => region is null ? null : GroupFinder.Region(mesh, region);

    private MeshGroup? FindFaces(string? part) => part is null ? null : GroupFinder.Faces(mesh, part);
}
