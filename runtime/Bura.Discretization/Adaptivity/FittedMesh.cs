using Bura.Discretization.Elements;
using Bura.Discretization.Estimates;
using Bura.Discretization.Geometry;
using Bura.Discretization.Problems;
using Bura.Discretization.Refinement;

namespace Bura.Discretization.Adaptivity;

/// <summary>
/// A copy of a mesh that is cut where the data jump, and has layers along those places and the fixed boundary. There u
/// goes like the distance to the power 2α. The mesh itself stays well shaped, and only that is bisected.
/// </summary>
internal sealed class FittedMesh
{
    // From this exponent on, u is smooth enough for linear elements.
    private const double SmoothFrom = 0.8;

    private const int MostLayers = 9;

    // Of the accuracy, for what lies within the first layer. A thinner one would only widen the spectrum.
    private const double ShareOfFirstLayer = 0.03;

    private readonly Stack<RefinedMesh> cuts = new();

    /// <param name="coarse">The problem on the well-shaped mesh.</param>
    /// <param name="equation">Its equation.</param>
    /// <param name="accuracy">What the layers must allow.</param>
    /// <param name="lowest">About the lowest eigenvalue, once a solve has shown it.</param>
    public FittedMesh(MeshData coarse, FractionalEquation equation, double accuracy, double? lowest)
    {
        Data = coarse;
        Jumps[] jumps = Data.FindJumps(equation.Time);
        if (jumps.Length > 0)
        {
            var edges = new MeshEdges(Data.Mesh);
            var shares = new double[edges.Count];
            Array.ForEach(jumps, each => each.FindCuts(edges, shares));
            jumps = Apply(new EdgeCuts(Data.Mesh, edges, shares)) ? Data.FindJumps(equation.Time) : jumps;
        }

        double exponent = Math.Max(equation.Alpha, equation.Plus?.Exponent ?? double.MinValue);
        if (exponent is >= 0 and < SmoothFrom)
        {
            bool[] isOnSide = Data.Boundary.FixVertices().IsFixed;
            Array.ForEach(jumps, each => each.FindSides(isOnSide));
            HalveChords(isOnSide, jumps);
            Array.Resize(ref isOnSide, Data.Mesh.VertexCount);
            CutLayers(isOnSide, exponent, lowest is { } low ? ThinnestShare(equation, accuracy, low) : 0);
        }
    }

    public MeshData Data { get; private set; }

    /// <summary>For each cell of the well-shaped mesh, the sum of a value over its parts.</summary>
    public double[] AddUpByParent(double[] ofCell) => cuts.Aggregate(ofCell, (sums, cut) => cut.AddUpByParent(sums));

    /// <summary>
    /// Of the mesh's size. Within a share t of it, u is about as large as the response to an eigenvalue 1/t² times the
    /// lowest, and all of that may be error.
    /// </summary>
    private static double ThinnestShare(FractionalEquation equation, double accuracy, double lowest)
    {
        double Response(double t) => new ModeResponse(equation, lowest / (t * t)).OfSource;
        double share = 1;
        while (Math.Sqrt(share) * Response(share) > ShareOfFirstLayer * accuracy * Response(1))
        {
            share /= 2;
        }

        return share;
    }

    /// <summary>An edge that leads from one side to another gets layers only once it is halved.</summary>
    private void HalveChords(bool[] isOnSide, Jumps[] jumps)
    {
        var edges = new MeshEdges(Data.Mesh);
        var isFixed = new bool[edges.Count];
        foreach (var (face, _) in Data.Boundary.FixedFaces())
        {
            foreach (int edge in face.SelectMany(a => face.Select(b => edges.Between(a, b))).Where(edge => edge >= 0))
            {
                isFixed[edge] = true;
            }
        }

        bool IsChord(int a, int b) => isOnSide[a] && isOnSide[b] && !Array.Exists(jumps, each => each.RunsAlong(a, b));
        var shares = edges.Ends().Select((ends, edge) => !isFixed[edge] && IsChord(ends.Lower, ends.Higher) ? 0.5 : 0);
        Apply(new EdgeCuts(Data.Mesh, edges, [.. shares]));
    }

    // The grading gives each layer about the same error, and more layers than these do not help.
    private void CutLayers(bool[] isOnSide, double exponent, double thinnestShare)
    {
        int layers = (int)Math.Min(Math.Round(1 + (1 / (exponent + 0.03))), MostLayers);
        double grading = 0.3 + (2.5 / ((2 * exponent) + 0.5));
        double thinnest = thinnestShare * Data.Mesh.BoundingBox().Sides.Length();
        Apply(new LayerCuts(Data.Mesh, isOnSide, layers, grading, thinnest));
    }

    private bool Apply(IDivision division)
    {
        if (division.Points.Count > 0)
        {
            cuts.Push(new RefinedMesh(Data.Mesh, division));
            Data = Data.On(cuts.Peek());
        }

        return division.Points.Count > 0;
    }
}
