using Bura.Discretization.Elements;
using Bura.Discretization.Estimates;
using Bura.Discretization.Refinement;

namespace Bura.Discretization.Problems;

/// <summary>A problem on a mesh, as it was handed over. Its functions serve any mesh of the domain.</summary>
internal sealed record MeshData(
    Mesh Mesh,
    (MeshGroup? Region, Diffusivity Choice)[] Diffusions,
    (MeshGroup? Region, Func<Position, double> Choice)[] Absorptions,
    BoundaryConditions Boundary,
    Sources Sources,
    InitialState Initial)
{
    public ByRegion<Func<Position, double>> SourceAt(double time) =>
        new(Mesh, Sources.Terms.Select(term => (term.Region, term.At(time))));

    /// <summary>Of the source, the initial state and the coefficients, unless they are constant.</summary>
    public Jumps[] FindJumps(TimeInterval? time, bool isSourceConstant = false)
    {
        // A jump in the diffusion counts from this factor on.
        const double LeastFactor = 2;
        Func<Position, double> Logarithm(Diffusivity a) =>
            place => Math.Log(a.Scalar?.Invoke(place) ?? (a.Tensor!(place).Within(Mesh.SpaceDimension).Trace() / 3));
        ByRegion<Func<Position, double>>[] data =
        [
            isSourceConstant ? new(null) : SourceAt(time?.End ?? 0),
            new(time is null ? null : Initial.Function),
            new(Mesh, Absorptions),
        ];
        List<Jumps> all = [.. data.Where(datum => !datum.IsEmpty).Select(datum => new Jumps(Mesh, datum))];
        if (Diffusions.Length > 0)
        {
            var logarithms = Diffusions.Select(each => (each.Region, Logarithm(each.Choice)));
            all.Add(new Jumps(Mesh, new(Mesh, logarithms), Math.Log(LeastFactor)) { IsOfDiffusion = true });
        }

        return [.. all.Where(jumps => jumps.AreAnyPossible)];
    }

    public MeshData On(IMeshMap map)
    {
        MeshGroup? Carry(MeshGroup? group) => group is null ? null : map.Carry(group);
        double[]? CarryValues(double[]? values) => values is null ? null : map.Carry(values);
        SourceTerm[] terms = Array.ConvertAll(Sources.Terms, term => term with { Region = Carry(term.Region) });
        return new MeshData(
            map.Mesh,
            Array.ConvertAll(Diffusions, each => (Carry(each.Region), each.Choice)),
            Array.ConvertAll(Absorptions, each => (Carry(each.Region), each.Choice)),
            Boundary.On(map.Mesh, Carry),
            new Sources(terms, CarryValues(Sources.AtVertices)),
            Initial with { AtVertices = CarryValues(Initial.AtVertices) });
    }

    public bool HasUnknown(bool[] isFixed) => Enumerable.Range(0, Mesh.VertexCount).Any(IsUnknown(isFixed));

    public Coefficients ToCoefficients(FractionalEquation equation, double[] lift, bool isSourceConstant)
    {
        ByRegion<Func<Position, double>> source = SourceAt(equation.Time?.End ?? 0);
        double Source(int cell, int vertex) => (source[cell]?.Invoke(Mesh.PositionOf(vertex)) ?? 0)
            + (Sources.AtVertices?[vertex] ?? 0) - (equation.Reaction * lift[vertex]);
        double Start(int cell, int vertex) =>
            (Initial.Function?.Invoke(Mesh.PositionOf(vertex)) ?? Initial.AtVertices?[vertex] ?? 0) - lift[vertex];
        return new Coefficients(
            new(Mesh, Diffusions),
            FindJumps(equation.Time, isSourceConstant),
            [.. Boundary.FixedFaces()],
            [.. Boundary.FacesWith(Boundary.Fluxes)],
            [.. Boundary.FacesWith(Boundary.Transfers)])
        {
            Drivers = equation.Time is null ? [Source] : [Source, Start],
        };
    }

    public DiscreteProblem Assemble(MassMatrix mass, bool[] isFixed, double[] fixedValues)
    {
        var unknowns = new Unknowns(Mesh.VertexCount, IsUnknown(isFixed));
        var sum = new ElementSum(Mesh, unknowns, mass, fixedValues);
        sum.AddCells(new(Mesh, Diffusions), new(Mesh, Absorptions));
        sum.AddRobinFaces(Boundary.FacesWith(Boundary.Transfers));
        sum.Integrals.AddFaces(Boundary.FacesWith(Boundary.Fluxes), sum.BoundaryLoad);
        DiscreteOperator discrete = FiniteElements.ToOperator(Mesh, unknowns, sum);
        return new DiscreteProblem(this, discrete, sum.Integrals, fixedValues, sum.BoundaryLoad);
    }

    private Func<int, bool> IsUnknown(bool[] isFixed) => vertex => Mesh.Topology.IsUsed(vertex) && !isFixed[vertex];
}
