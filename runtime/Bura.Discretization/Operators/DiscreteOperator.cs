using Bura.Discretization.Bounds;
using Bura.Discretization.Elements;
using Bura.Discretization.Geometry;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Vectorization;

namespace Bura.Discretization;

/// <summary>
/// The operator −∇·(a∇u) + c u as A = M⁻¹S, with what it takes to move between functions, vertices and unknowns.
/// Unknowns follow the order of their vertices. Immutable.
/// </summary>
public sealed class DiscreteOperator
{
    private readonly Unknowns unknowns;
    private readonly Func<int, Position> positionOfVertex;

    internal DiscreteOperator(
        SymmetricMatrix stiffness,
        SymmetricMatrix? mass,
        Unknowns unknowns,
        Func<int, Position> positionOfVertex,
        ConnectedParts parts,
        AssemblyFacts facts)
    {
        Stiffness = stiffness;
        Mass = mass;
        this.unknowns = unknowns;
        this.positionOfVertex = positionOfVertex;
        Parts = parts;
        Facts = facts;
    }

    /// <summary>S, which includes the term in c.</summary>
    public SymmetricMatrix Stiffness { get; }

    /// <summary>M, or null where it is the identity: for finite differences with a Dirichlet boundary.</summary>
    public SymmetricMatrix? Mass { get; }

    /// <summary>The number of unknowns.</summary>
    public int Size => unknowns.Count;

    /// <summary>The vertex of each unknown.</summary>
    public ReadOnlySpan<int> VertexOfUnknown => unknowns.Vertices;

    /// <summary>The unknown of each vertex, or −1 for one on the Dirichlet boundary or in no cell.</summary>
    public ReadOnlySpan<int> UnknownOfVertex => unknowns.OfVertex;

    /// <summary>Finite differences divide M by the volume of a cell.</summary>
    internal double VolumeOfUnitMass { get; init; } = 1;

    /// <summary>Null for finite differences, which have no rule for integrals but M itself.</summary>
    internal Func<Func<Position, double>, double[]>? Integrate { get; init; }

    /// <summary>What the elements prove about the spectrum.</summary>
    internal KnownBounds Bounds { get; init; }

    internal ConnectedParts Parts { get; }

    internal AssemblyFacts Facts { get; }

    /// <summary>
    /// Analyses S and M for solving, with what their assembly has shown: the null space, if there is one, and bounds
    /// on the spectrum that need no factorisation. Its error bounds are against the exact integrals, so they cover the
    /// rounding of the matrices too.
    /// </summary>
    /// <param name="options">The method and limits. Spectral bounds given here are checked and used instead.</param>
    /// <exception cref="InvalidInputException">The operator is singular in double precision.</exception>
    public EllipticOperator ToEllipticOperator(SolverOptions? options = null) =>
        Analyse(options ?? new(), usesLowerBound: true);

    /// <summary>The nodal values of a function: its value at each unknown.</summary>
    /// <exception cref="InvalidInputException">A value is not finite.</exception>
    public double[] Sample(Func<Position, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Array.ConvertAll(unknowns.Vertices, vertex => Field.Source(function, positionOfVertex(vertex)));
    }

    /// <summary>
    /// The load vector of a function: its integral against each hat function, or M times its nodal values for finite
    /// differences.
    /// </summary>
    /// <exception cref="InvalidInputException">A value is not finite.</exception>
    public double[] Load(Func<Position, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Integrate is null ? TimesMass(Sample(function)) : Integrate(function);
    }

    /// <summary>The discrete L² norm over the domain, from one value for each unknown.</summary>
    public double Norm(ReadOnlySpan<double> values)
    {
        Require.Length(values.Length, Size, "unknown");

        // In units of a power of two near the largest value, so that no square overflows or underflows.
        double largest = Math.Max(Vectors.MaxMagnitude(values), Rounding.SmallestNormal);
        double unit = double.IsFinite(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        var scaled = new double[Size];
        Vectors.Scale(1 / unit, values, scaled);
        return unit * Math.Sqrt(VolumeOfUnitMass * Vectors.Dot(scaled, TimesMass(scaled)));
    }

    /// <summary>Spreads one value for each unknown over all vertices, with 0 at the others, as a plot needs.</summary>
    public double[] ToVertexValues(ReadOnlySpan<double> values)
    {
        Require.Length(values.Length, Size, "unknown");
        var result = new double[unknowns.OfVertex.Length];
        for (int i = 0; i < values.Length; i++)
        {
            result[unknowns.Vertices[i]] = values[i];
        }

        return result;
    }

    /// <summary>Picks the unknowns' values from one value for each vertex.</summary>
    public double[] FromVertexValues(ReadOnlySpan<double> values)
    {
        Require.Length(values.Length, unknowns.OfVertex.Length, "vertex");
        var result = new double[Size];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = values[unknowns.Vertices[i]];
        }

        return result;
    }

    internal EllipticOperator Analyse(SolverOptions options, bool usesLowerBound)
    {
        // A null space that only the user declares changes the diagonal, so that what assembly has shown is void.
        if (!options.NullVector.IsEmpty || (options.NullSpace != NullSpace.None && !Parts.IsAnyFloating))
        {
            return new(Stiffness, Mass, options with { Known = new(null, null, Bounds.MassFloor, Bounds.MassCeiling) });
        }

        // Bounds that the user gives are checked and used as they are.
        KnownBounds known = options.Spectrum is null ? Bounds : Bounds with { Low = null, High = null };
        if (Facts.WeakPartOf is null && !usesLowerBound)
        {
            known = known with { Low = null, CrudeLow = Math.Max(known.CrudeLow, known.Low ?? 0) };
        }

        NullSpace nullSpace = Parts.IsAnyFloating ? NullSpace.Constant : options.NullSpace;
        try
        {
            return new(Stiffness, Mass, options with { Known = known, Assembly = Facts, NullSpace = nullSpace });
        }
        catch (InvalidInputException fault) when (IsFromRounding(fault.Cause))
        {
            string diagnosis = "The spectrum of this problem is too wide for double precision.";
            throw new InvalidInputException(InputFault.BeyondDoubles, $"{diagnosis} {Facts.ExplainWidth()}", fault);
        }
    }

    // In exact arithmetic, what we assemble is never any of these.
    private static bool IsFromRounding(InputFault cause) =>
        cause is InputFault.Singular or InputFault.SingularBeyondNullSpace or InputFault.Indefinite;

    private double[] TimesMass(ReadOnlySpan<double> values)
    {
        double[] result = values.ToArray();
        Mass?.Multiply(values, result);
        return result;
    }
}
