using System.Runtime.CompilerServices;
using Bura.Discretization.Elements;
using Bura.Discretization.Geometry;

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

    /// <summary>a(b, b) for each edge.</summary>
    public double[] Energies { get; }

    /// <summary>The diffusion's part of the diagonal of S, for each vertex.</summary>
    public double[] HatEnergies { get; }

    /// <summary>Each vertex's transfer over its diffusion. It is infinite where the value is fixed.</summary>
    public double[] Holds { get; }

    public double[] Volumes { get; }

    /// <summary>The mean of a bubble over a simplex with so many corners.</summary>
    public static double MeanOfBubble(int corners) => 4.0 / (corners * (corners + 1));

    /// <summary>The diffusion's eigenvalue for a wave of about twice the cells' size at a vertex.</summary>
    public double Curvature(int vertex) => HatEnergies[vertex] / hatIntegrals[vertex];

    public bool IsHeld(int vertex) => Holds[vertex] > FirmHold;

    /// <summary>The squared L² norm of a field's bubbles on one cell, less another's, and that of their mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Whole, double OfMean) SquaredNorms(BubbleField field, int cell, BubbleField? less = null)
    {
        ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
        Span<double> around = [0, 0, 0, 0];
        double sum = 0, squares = 0;
        for (int i = 0; i < vertices.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int edge = edges.Between(vertices[i], vertices[j]);
                double height = field.Heights[edge] - (less?.Heights[edge] ?? 0);
                around[i] += height;
                around[j] += height;
                sum += height;
                squares += height * height;
            }
        }

        // The mean of two bubbles' product is 1, 2 or 4 units, as they share no, one or both corners.
        foreach (double atCorner in around)
        {
            squares += atCorner * atCorner;
        }

        double mean = MeanOfBubble(vertices.Length) * sum;
        return (Volumes[cell] * ProductUnit(vertices.Length) * ((sum * sum) + squares), Volumes[cell] * mean * mean);
    }

    private static double ProductUnit(int corners) => 16.0 / (corners * (corners + 1) * (corners + 2) * (corners + 3));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCells(ByRegion<Diffusivity> diffusion)
    {
        int corners = mesh.Dimension + 1;
        double meanOfBubble = MeanOfBubble(corners);
        var simplex = new Simplex(mesh, mesh.Dimension);
        Span<Position> fluxes = stackalloc Position[corners];
        Span<int> own = stackalloc int[corners * corners];
        for (int cell = 0; cell < Volumes.Length; cell++)
        {
            ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
            simplex.MoveTo(vertices);
            double volume = Volumes[cell] = simplex.Volume;
            ReadOnlySpan<Position> gradients = simplex.Gradients;
            DiffusionTensor? tensor = diffusion[cell]?.At(mesh.CentreOf(vertices), mesh.SpaceDimension);
            for (int i = 0; i < corners; i++)
            {
                fluxes[i] = (tensor?.Times(gradients[i]) ?? gradients[i]).Times(volume);
                hatIntegrals[vertices[i]] += volume / corners;
                HatEnergies[vertices[i]] += fluxes[i].Dot(gradients[i]);
                for (int j = 0; j < i; j++)
                {
                    int edge = own[(i * corners) + j] = edges.Between(vertices[i], vertices[j]);
                    double products = fluxes[i].Dot(gradients[i].Plus(gradients[j])) + fluxes[j].Dot(gradients[j]);
                    Energies[edge] += 8 * meanOfBubble * products;
                    bubbleIntegrals[edge] += meanOfBubble * volume;
                }
            }

            foreach (BubbleField field in fields)
            {
                AddFlux(field, vertices, gradients, fluxes, own);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddFlux(
        BubbleField field,
        ReadOnlySpan<int> vertices,
        ReadOnlySpan<Position> gradients,
        Span<Position> fluxes,
        Span<int> own)
    {
        Position gradient = default;
        for (int i = 1; i < vertices.Length; i++)
        {
            gradient = gradient.Plus(gradients[i].Times(field.Values[vertices[i]] - field.Values[vertices[0]]));
        }

        Span<double> outflows = [0, 0, 0, 0];
        double share = 4.0 / vertices.Length;
        for (int i = 0; i < vertices.Length; i++)
        {
            outflows[i] = fluxes[i].Dot(gradient);
            field.AgainstHats[vertices[i]] += outflows[i];
            for (int j = 0; j < i; j++)
            {
                field.Heights[own[(i * vertices.Length) + j]] += share * (outflows[i] + outflows[j]);
            }
        }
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
                double most = Math.Max(steps[lower], steps[higher]) / 2;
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
                steps[lower] = step > steps[lower] ? step : steps[lower];
                steps[higher] = step > steps[higher] ? step : steps[higher];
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
