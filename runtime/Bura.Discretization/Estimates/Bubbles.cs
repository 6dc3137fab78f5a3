using System.Runtime.CompilerServices;
using Bura.Discretization.Elements;
using Bura.Discretization.Geometry;
using Bura.Vectorization;

namespace Bura.Discretization.Estimates;

/// <summary>
/// Gives each edge the bubble b = 4λᵢλⱼ that quadratic elements would add there, from the solution alone. The hat
/// functions show g = −∇·(a∇u) at the vertices, and the height is ((g, b) − a(u, b))/a(b, b).
/// </summary>
internal sealed class Bubbles
{
    // A transfer of so many times the diffusion at a vertex holds it as a fixed value would.
    private const double FirmHold = 0.5;

    private readonly Mesh mesh;
    private readonly MeshEdges edges;
    private readonly BubbleField[] fields;
    private readonly double[] hatIntegrals;
    private readonly double[] bubbleIntegrals;
    private readonly double meanInCell;
    private readonly double unitInCell;

    /// <summary>Finds the heights of all the fields.</summary>
    public Bubbles(
        Mesh mesh,
        MeshEdges edges,
        Coefficients coefficients,
        ReadOnlySpan<int> unknowns,
        bool lumped,
        BubbleField[] fields)
    {
        this.mesh = mesh;
        this.edges = edges;
        this.fields = fields;
        meanInCell = MeanOfBubble(mesh.Dimension + 1);
        unitInCell = ProductUnit(mesh.Dimension + 1);
        hatIntegrals = new double[mesh.VertexCount];
        bubbleIntegrals = new double[edges.Count];
        Energies = new double[edges.Count];
        Volumes = new double[mesh.CellCount];
        HatEnergies = new double[mesh.VertexCount];
        Holds = new double[mesh.VertexCount];
        AddCells(coefficients.Diffusion);
        AddFaces(coefficients.Fluxes, isTransfer: false, lumped);
        AddFaces(coefficients.Transfers, isTransfer: true, lumped);
        for (int vertex = 0; vertex < Holds.Length; vertex++)
        {
            Holds[vertex] =
                unknowns[vertex] == Unknowns.None ? double.PositiveInfinity : Holds[vertex] / HatEnergies[vertex];
        }

        foreach (BubbleField field in fields)
        {
            FindHeights(field);
            FollowFixedValues(field, coefficients.Fixed);
        }
    }

    public MeshEdges Edges => edges;

    /// <summary>a(b, b) for each edge.</summary>
    public double[] Energies { get; }

    /// <summary>The diffusion's part of the diagonal of S, for each vertex.</summary>
    public double[] HatEnergies { get; }

    /// <summary>Each vertex's transfer over its diffusion. It is infinite where the value is fixed.</summary>
    public double[] Holds { get; }

    public double[] Volumes { get; }

    /// <summary>The share of the volume that lies in cells with a nearly straight angle.</summary>
    public double FlatShare { get; private set; }

    /// <summary>The mean of a bubble over a simplex with so many corners.</summary>
    public static double MeanOfBubble(int corners) => 4.0 / (corners * (corners + 1));

    /// <summary>The diffusion's eigenvalue for a wave of about twice the cells' size at a vertex.</summary>
    public double Curvature(int vertex) => HatEnergies[vertex] / hatIntegrals[vertex];

    /// <summary>−∇·(a∇u) at a vertex that is not held.</summary>
    public double Laplacian(BubbleField field, int vertex) => field.AgainstHats[vertex] / hatIntegrals[vertex];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsHeld(int vertex) => Holds[vertex] > FirmHold;

    /// <summary>The squared L² norm of a field's bubbles on one cell, less another's, and that of their mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Whole, double OfMean) SquaredNorms(BubbleField field, int cell, BubbleField? less = null)
    {
        ReadOnlySpan<int> own = edges.Of(cell);
        double sum = 0, squares = 0;
        foreach (int edge in own)
        {
            sum += Height(edge);
            squares += Height(edge) * Height(edge);
        }

        // The mean of two bubbles' product is 1, 2 or 4 units, as they share no, one or both corners.
        double apart = 0;
        for (int i = 0; own.Length > 3 && i < 3; i++)
        {
            apart += Height(own[i]) * Height(own[5 - i]);
        }

        double mean = meanInCell * sum;
        return (Volumes[cell] * unitInCell * 2 * ((sum * sum) + squares - apart), Volumes[cell] * mean * mean);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Height(int edge) => field.Heights[edge] - (less is null ? 0 : less.Heights[edge]);
    }

    // Doubles that are not negative are ordered as their bits are, which takes no branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Larger(double x, double y)
    {
        long first = BitConverter.DoubleToInt64Bits(x), rise = BitConverter.DoubleToInt64Bits(y) - first;
        return BitConverter.Int64BitsToDouble(first + (rise & ~(rise >> 63)));
    }

    private static double ProductUnit(int corners) => 16.0 / (corners * (corners + 1) * (corners + 2) * (corners + 3));

    /// <summary>Adds a value at each corner, and on each edge the sum of its ends' and one more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(
        ReadOnlySpan<int> vertices,
        ReadOnlySpan<int> own,
        (double A, double B, double C, double D) at,
        in CellLinks more,
        double[] ofVertex,
        double[] ofEdge)
    {
        ofVertex[vertices[0]] += at.A;
        ofVertex[vertices[1]] += at.B;
        ofEdge[own[0]] += at.A + at.B + more.AB;
        if (vertices.Length > 2)
        {
            ofVertex[vertices[2]] += at.C;
            ofEdge[own[1]] += at.A + at.C + more.AC;
            ofEdge[own[2]] += at.B + at.C + more.BC;
        }

        if (vertices.Length > 3)
        {
            ofVertex[vertices[3]] += at.D;
            ofEdge[own[3]] += at.A + at.D + more.AD;
            ofEdge[own[4]] += at.B + at.D + more.BD;
            ofEdge[own[5]] += at.C + at.D + more.CD;
        }
    }

    // A bubble's integrals over a cell are fixed multiples of sums of those of its two hat functions.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCells(ByRegion<Diffusivity> diffusion)
    {
        int corners = mesh.Dimension + 1;
        double perCorner = 1.0 / corners, flat = 0;
        double[] volumes = Volumes, energies = Energies, hatEnergies = HatEnergies;
        for (int cell = 0; cell < volumes.Length; cell++)
        {
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell), own = edges.Of(cell);
            var k = CellLinks.Of(mesh, vertices, diffusion[cell]);
            double share = perCorner * (volumes[cell] = k.Volume);
            var diagonal = (-k.AB - k.AC - k.AD, -k.AB - k.BC - k.BD, -k.AC - k.BC - k.CD, -k.AD - k.BD - k.CD);
            flat += k.IsFlat(diagonal) ? k.Volume : 0;
            Scatter(vertices, own, (share, share, share, share), default, hatIntegrals, bubbleIntegrals);
            Scatter(vertices, own, diagonal, k, hatEnergies, energies);
            foreach (BubbleField field in fields)
            {
                double[] u = field.Values;
                double a = u[vertices[0]],
                    b = u[vertices[1]],
                    c = u[vertices[corners > 2 ? 2 : 0]],
                    d = u[vertices[^1]];
                double ab = k.AB * (b - a), ac = k.AC * (c - a), bc = k.BC * (c - b);
                double ad = k.AD * (d - a), bd = k.BD * (d - b), cd = k.CD * (d - c);
                var outflows = (ab + ac + ad, bc + bd - ab, cd - ac - bc, -ad - bd - cd);
                Scatter(vertices, own, outflows, default, field.AgainstHats, field.Heights);
            }
        }

        FlatShare = flat / volumes.Sum();
        Vectors.Scale(8 * MeanOfBubble(corners), energies, energies);
        Vectors.Scale(MeanOfBubble(corners) * corners / 2, bubbleIntegrals, bubbleIntegrals);
        Array.ForEach(fields, field => Vectors.Scale(4 * perCorner, field.Heights, field.Heights));
    }

    /// <summary>Adds r u, or takes away g, as the assembly integrated it.</summary>
    private void AddFaces(FaceData[] faces, bool isTransfer, bool lumped)
    {
        int corners = mesh.Dimension;
        var simplex = new PreciseSimplex(mesh, corners - 1);
        var rule = new CellQuadrature(corners - 1);
        var values = new double[corners];
        foreach (var (vertices, function) in faces)
        {
            simplex.MoveTo(vertices);
            rule.Evaluate(simplex, function, Field.BoundaryData, values);
            for (int i = 0; i < corners; i++)
            {
                Holds[vertices[i]] += isTransfer ? simplex.Volume * rule.AgainstHat(values, i) : 0;
                foreach (BubbleField field in fields)
                {
                    double Transfer(int j) => rule.AgainstHats(values, i, j, lumped) * field.Values[vertices[j]];
                    field.AgainstHats[vertices[i]] += simplex.Volume * (isTransfer
                        ? Enumerable.Range(0, corners).Sum(Transfer)
                        : -field.DataScale * rule.AgainstHat(values, i));
                }

                for (int j = 0; j < i; j++)
                {
                    AddToEdgeOfFace(vertices, i, j, simplex.Volume, function, isTransfer);
                }
            }
        }
    }

    private void AddToEdgeOfFace(
        int[] face, int i, int j, double area, Func<Position, double> function, bool isTransfer)
    {
        // The bubble's centre of mass has the weight 2 at the edge's ends, and 1 at the other corner.
        int[] weighted = [.. face, face[i], face[j]];
        double value = area * Field.BoundaryData(function, mesh.CentreOf(weighted));
        int edge = edges.Between(face[i], face[j]);
        Energies[edge] += isTransfer ? 4 * ProductUnit(face.Length) * value : 0;
        foreach (BubbleField field in fields)
        {
            double factor = isTransfer ? weighted.Average(vertex => field.Values[vertex]) : -field.DataScale;
            field.Heights[edge] += MeanOfBubble(face.Length) * value * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindHeights(BubbleField field)
    {
        double[] steps = field.Steps, weak = field.AgainstHats;
        FindSteps(field.Values, steps);
        for (int lower = 0; lower < hatIntegrals.Length; lower++)
        {
            int edge = edges.FirstFrom(lower);
            foreach (int higher in edges.Above(lower))
            {
                // At a held vertex the weak form holds the flux through the boundary instead, so it says nothing of g.
                int first = IsHeld(lower) ? higher : lower;
                int second = IsHeld(higher) ? first : higher;
                double area = hatIntegrals[first] + hatIntegrals[second];
                double g = IsHeld(first) ? 0 : (weak[first] + weak[second]) / area;
                double height = ((g * bubbleIntegrals[edge]) - field.Heights[edge]) / Energies[edge];

                // A thin cell can lend a vertex a g that says nothing of a large one beside it.
                double most = Larger(steps[lower], steps[higher]) / 2;
                field.Heights[edge++] = Math.Abs(height) > most ? Math.CopySign(most, height) : height;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSteps(double[] values, double[] steps)
    {
        for (int lower = 0; lower < steps.Length; lower++)
        {
            foreach (int higher in edges.Above(lower))
            {
                double step = Math.Abs(values[lower] - values[higher]);
                steps[lower] = Larger(step, steps[lower]);
                steps[higher] = Larger(step, steps[higher]);
            }
        }
    }

    /// <summary>On a fixed edge the height is what the data have above their interpolant.</summary>
    private void FollowFixedValues(BubbleField field, FaceData[] faces)
    {
        foreach (var (vertices, function) in faces)
        {
            for (int i = 0; i < vertices.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    int a = vertices[i], b = vertices[j];
                    if (edges.Between(a, b) is >= 0 and var edge)
                    {
                        double data = field.DataScale * Field.BoundaryData(function, mesh.CentreOf([a, b]));
                        field.Heights[edge] = data - ((field.Values[a] + field.Values[b]) / 2);
                    }
                }
            }
        }
    }
}
