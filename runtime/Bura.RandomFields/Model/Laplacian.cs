using System.Runtime.CompilerServices;
using Bura.Discretization;
using Bura.Threading;

namespace Bura.RandomFields.Model;

/// <summary>
/// A = C⁻¹S on a mesh with an insulated boundary, free of units: the masses C have the mean 1, and the eigenvalues lie
/// between 0 and 1. Its nodes are the vertices that some cell uses.
/// </summary>
internal sealed class Laplacian
{
    // A link that is weaker than this share of both its nodes' totals is the rounding of a zero.
    private const double WeakestLink = 1e-10;

    // On a grid, each diagonal entry of A is half the largest eigenvalue.
    private const double EvenShare = 0.2;

    private readonly DiscreteOperator discrete;
    private readonly Dictionary<(int Rings, bool JoinsCorners), Stencil> stencils = [];

    public Laplacian(Mesh mesh, FieldOptions options)
    {
        Mesh = mesh;
        Loop = new RowLoop(options.Threads);
        Cancellation = options.CancellationToken;
        var problem = new MeshProblem(mesh).Neumann(_ => 0);
        problem = options.Diffusion is null ? problem : problem.AnisotropicDiffusion(options.Diffusion);
        discrete = problem.Assemble(MassMatrix.Lumped).Operator;
        double[] masses = discrete.Mass!.CopyDiagonal(), values = discrete.Stiffness.Values.ToArray();
        Starts = discrete.Stiffness.RowStarts.ToArray();
        Neighbours = discrete.Stiffness.Columns.ToArray();
        double[] diagonal = discrete.Stiffness.CopyDiagonal();
        DropRoundedZeros(values, diagonal);

        // Gershgorin's discs.
        LargestEigenvalue = Enumerable.Range(0, Size).Max(
            node => values[Starts[node]..Starts[node + 1]].Sum(Math.Abs) / masses[node]);
        int fine = diagonal.Where((value, node) => value > EvenShare * LargestEigenvalue * masses[node]).Count();
        IsEven = fine > Size / 2;
        MeanMass = masses.Average();
        Masses = Array.ConvertAll(masses, mass => mass / MeanMass);
        Stiffness = Array.ConvertAll(values, value => value / (MeanMass * LargestEigenvalue));
    }

    public Mesh Mesh { get; }

    /// <summary>The threads of all the work on this mesh.</summary>
    public RowLoop Loop { get; }

    public CancellationToken Cancellation { get; }

    public int Size => discrete.Size;

    /// <summary>An upper bound, in the mesh's units, by which A has been divided.</summary>
    public double LargestEigenvalue { get; }

    /// <summary>Whether most cells are about as small as the smallest, so that most eigenvalues are near 1.</summary>
    public bool IsEven { get; }

    /// <summary>In the mesh's units. C has been divided by it.</summary>
    public double MeanMass { get; }

    public double[] Masses { get; }

    /// <summary>S, in compressed rows.</summary>
    public int[] Starts { get; }

    public int[] Neighbours { get; }

    public double[] Stiffness { get; }

    public int NodeOf(int vertex) => discrete.UnknownOfVertex[vertex];

    public int VertexOf(int node) => discrete.VertexOfUnknown[node];

    public double[] FromVertices(ReadOnlySpan<double> values) => discrete.FromVertexValues(values);

    public double[] ToVertices(double[] values) => discrete.ToVertexValues(values);

    /// <summary>The pattern of a power of A, which is analysed once.</summary>
    /// <remarks>On a grid, one ring factors twice as fast without the diagonals. Two rings hold them.</remarks>
    public Stencil StencilOf(int rings, bool joinsCorners = false)
    {
        (int Rings, bool JoinsCorners) key = (rings, joinsCorners || rings > 1);
        return stencils.GetValueOrDefault(key) ?? (stencils[key] = new Stencil(this, rings, _ => key.JoinsCorners));
    }

    /// <summary>(I + diffusivity · A) x, from differences, so that the I is never lost to rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] MultiplyByK(double[] x, double diffusivity)
    {
        var result = new double[x.Length];
        for (int node = 0; node < x.Length; node++)
        {
            double sum = 0;
            for (int p = Starts[node]; p < Starts[node + 1]; p++)
            {
                sum += Stiffness[p] * (x[Neighbours[p]] - x[node]);
            }

            result[node] = x[node] + (diffusivity * sum / Masses[node]);
        }

        return result;
    }

    /// <summary>Moves them to the diagonal, so that each row still adds up to zero.</summary>
    private void DropRoundedZeros(double[] values, double[] diagonal)
    {
        for (int node = 0; node < Size; node++)
        {
            int own = Array.IndexOf(Neighbours, node, Starts[node]);
            for (int p = Starts[node]; p < Starts[node + 1]; p++)
            {
                if (Math.Abs(values[p]) < WeakestLink * Math.Min(diagonal[node], diagonal[Neighbours[p]]))
                {
                    (values[own], values[p]) = (values[own] + values[p], 0);
                }
            }
        }
    }
}
