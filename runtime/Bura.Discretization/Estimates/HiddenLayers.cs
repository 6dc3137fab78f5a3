using System.Runtime.CompilerServices;
using Bura.Discretization.Elements;
using Bura.Discretization.Geometry;

namespace Bura.Discretization.Estimates;

/// <summary>
/// At a fixed boundary and where the data jump, u goes like the distance to the power 2α. That layer is thinner than
/// any cell, so a bubble sees only a part of its error, which depends on little but α.
/// </summary>
internal sealed class HiddenLayers
{
    // The true error over the bubbles' in the cells at such a place is close to AtZero·exp(−Decay·α). Both are fitted
    // to exact solutions in one to three dimensions.
    private const double AtZero = 9;
    private const double Decay = 2.3;

    // A Robin condition rounds the layer off, at the cell's size over its hold.
    private const double ExcessPerHold = 0.2;

    // A wave that fits into one cell has this many times the eigenvalue of one that spans two.
    private const double WithinCell = 4;

    // A line is off from 1 − exp(−k x) by about LongCellError·k²/(k² + LongCellHalfway).
    private const double LongCellError = 0.45;
    private const double LongCellHalfway = 10;

    // The shortest waves of a mesh have about this share of the diagonal of S over that of M as their eigenvalue.
    private const double ShortWaves = 0.5;

    private readonly Mesh mesh;
    private readonly DiscreteOperator discrete;
    private readonly FractionalEquation equation;
    private readonly Bubbles bubbles;
    private readonly Func<int, int, double>[] drivers;
    private readonly ByRegion<Diffusivity> diffusion;
    private readonly double[]? lumpedLoad;
    private readonly bool[] isAtJump;

    public HiddenLayers(
        Mesh mesh,
        MeshEdges edges,
        Coefficients coefficients,
        DiscreteOperator discrete,
        FractionalEquation equation,
        Bubbles bubbles)
    {
        this.mesh = mesh;
        this.discrete = discrete;
        this.equation = equation;
        this.bubbles = bubbles;
        drivers = coefficients.Drivers;
        diffusion = coefficients.Diffusion;
        lumpedLoad = coefficients.LumpedLoad;
        isAtJump = new bool[mesh.VertexCount];
        Jumps[] jumps = coefficients.Jumps;
        if (jumps.Length == 0)
        {
            return;
        }

        var shares = new double[edges.Count];
        Array.ForEach(jumps, each => each.FindSides(isAtJump));
        Array.ForEach(jumps, each => each.FindCuts(edges, shares));
        var ends = edges.Ends();
        foreach (int edge in Enumerable.Range(0, shares.Length).Where(edge => shares[edge] > 0))
        {
            isAtJump[shares[edge] < 0.5 ? ends[edge].Lower : ends[edge].Higher] = true;
        }
    }

    /// <summary>The squared error in a cell beyond what its bubbles show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Beyond(int cell, double seen, BubbleField u, BubbleField? lift)
    {
        bool touchesJump = false;
        int free = -1, held = -1;
        foreach (int vertex in mesh.VerticesOf(cell))
        {
            touchesJump |= isAtJump[vertex];
            (bubbles.IsHeld(vertex) ? ref held : ref free) = vertex;
        }

        if (free < 0)
        {
            return double.IsInfinity(bubbles.Holds[held]) ? OfFixedCell(cell, held, u.DataScale) : 0;
        }

        if (held < 0 && !touchesJump)
        {
            return lumpedLoad is null ? 0 : OfLumping(cell, lumpedLoad, u.DataScale);
        }

        // A reaction, an absorption or a short time that outweighs the diffusion across the cell acts like a smaller α.
        int row = discrete.UnknownOfVertex[free];
        double diagonal = discrete.Stiffness[row, row];
        double ofDiffusion = Math.Min(1, bubbles.HatEnergies[free] / diagonal);
        double exponent = new ModeResponse(equation, ShortWaves * diagonal / discrete.Mass![row, row]).Sensitivity(0);
        double excess = Excess(exponent * ofDiffusion);
        excess = touchesJump
            ? excess
            : Math.Min(excess, ExcessPerHold * bubbles.Holds[held]) * Strength(cell, held, free);
        double ofLongCell = held < 0 ? 0 : OfLongCell(cell, free, u, lift);
        if (lift is null)
        {
            return Math.Max(excess * seen, ofLongCell - seen);
        }

        // The lift solves an equation with α = 1. Its layer and that of the rest may cancel.
        double ofRest = Math.Min(seen, bubbles.SquaredNorms(u, cell, less: lift).Whole);
        double ofLift = Math.Min(seen, bubbles.SquaredNorms(lift, cell).Whole);
        return Math.Max(Math.Max(excess * ofRest, Excess(ofDiffusion) * ofLift), ofLongCell - seen);
    }

    /// <summary>
    /// At the end of a thin part, u rises over a distance of about its width, like 1 − exp(−k x) across a cell that is
    /// k times as long. The bubbles of a stretched cell hold each other down, and miss that.
    /// </summary>
    private double OfLongCell(int cell, int free, BubbleField u, BubbleField? lift)
    {
        ReadOnlySpan<int> vertices = mesh.VerticesOf(cell);
        var links = CellLinks.Of(mesh, vertices, diffusion[cell]);
        Span<bool> isHeld = [false, false, false, false];
        for (int i = 0; i < vertices.Length; i++)
        {
            isHeld[i] = double.IsInfinity(bubbles.Holds[vertices[i]]);
        }

        double rest = u.Values[free] - (lift?.Values[free] ?? 0);
        double curvature = bubbles.Laplacian(u, free) - (lift is null ? 0 : bubbles.Laplacian(lift, free));
        double kSquared = curvature / rest * links.Volume / links.EnergyBetween(isHeld);
        double error = LongCellError * rest * kSquared / (kSquared + LongCellHalfway);
        return kSquared > 0 && double.IsFinite(error) ? links.Volume * error * error : 0;
    }

    /// <summary>A cell with no unknown shows nothing, so all that its data would give is error.</summary>
    private double OfFixedCell(int cell, int vertex, double scale)
    {
        var response = new ModeResponse(equation, WithinCell * bubbles.Curvature(vertex));
        double value = response.OfSource * drivers[0](cell, vertex);
        value += drivers is [_, var start] ? response.Survival * start(cell, vertex) : 0;
        return double.IsFinite(value) ? bubbles.Volumes[cell] * scale * value * scale * value : 0;
    }

    /// <summary>
    /// A lumped mass takes the source's mean around a vertex for its value there. On an uneven mesh that is off by the
    /// first power of the size, from one vertex to the next, and a small α hardly smooths it.
    /// </summary>
    private double OfLumping(int cell, double[] load, double scale)
    {
        int vertex = mesh.VerticesOf(cell)[0], row = discrete.UnknownOfVertex[vertex];
        double mass = discrete.Mass![row, row];
        var response = new ModeResponse(equation, discrete.Stiffness[row, row] / mass);
        double error = scale * response.OfSource * ((load[row] / mass) - drivers[0](cell, vertex));
        return double.IsFinite(error) ? bubbles.Volumes[cell] * error * error / 2 : 0;
    }

    /// <summary>From 0 to 1. Data that vanish at a fixed boundary make no layer.</summary>
    private double Strength(int cell, int held, int free)
    {
        double strength = 0;
        foreach (Func<int, int, double> driver in drivers)
        {
            double atSide = Math.Abs(driver(cell, held));
            double share = atSide == 0 ? 0 : atSide / Math.Abs(driver(cell, free));
            strength = Math.Max(strength, share < 1 ? share * share : 1);
        }

        return strength;
    }

    private static double Excess(double exponent) =>
        Math.Max(0, Math.Pow(AtZero * Math.Exp(-Decay * Math.Max(0, exponent)), 2) - 1);
}
