using System.Runtime.CompilerServices;
using Bura.Discretization;
using Bura.Discretization.Geometry;
using Bura.Formats.Input;

namespace Bura.Formats.Meshes;

/// <summary>What a reader has found so far: points, cells cut into simplices, groups and point arrays.</summary>
internal sealed class MeshDraft
{
    /// <summary>The label of a cell that is in no group.</summary>
    public const int NoGroups = 0;

    /// <summary>What each point counts as towards the limit on unpacking.</summary>
    public const int BytesForPoint = 3 * sizeof(double);

    // A mesh has up to seven simplices for each point. Each beyond this many counts as what it takes in the end.
    private const int FreeSimplicesForPoint = 16;
    private const int BytesForSimplex = 128;

    // A few reports each second.
    private const int ItemsBetweenReports = 1 << 16;

    private readonly Action report;
    private readonly PolygonSplitter polygons;
    private readonly SolidSplitter solids;
    private readonly VertexMerger? merger;
    private readonly Dictionary<int, int> labelOfNumber = [];
    private long freeSimplices;
    private int items;

    public MeshDraft(SourceFile file, bool mergesVertices, Action report)
    {
        (File, this.report) = (file, report);
        polygons = new PolygonSplitter(Points);
        solids = new SolidSplitter(Points);
        merger = mergesVertices ? new VertexMerger(Points) : null;
    }

    public SourceFile File { get; }

    public List<Position> Points { get; } = [];

    public Simplices[] ByDimension { get; } = [new(0), new(1), new(2), new(3)];

    /// <summary>The numbers of the groups that each label stands for.</summary>
    public List<int[]> GroupsOfLabel { get; } = [[]];

    public Dictionary<(int Dimension, int Number), string> GroupNames { get; } = [];

    public Dictionary<string, double[]> PointArrays { get; } = [];

    public List<ResultWarning> Warnings { get; } = [];

    /// <summary>The format's words for cells and vertices, and its numbers for the vertices.</summary>
    public MeshNames Names { get; set; } = MeshNames.Indices;

    public int CurvedCellCount { get; private set; }

    /// <summary>How many faces had fewer than three corners.</summary>
    public int CornerlessFaceCount { get; private set; }

    public long? FirstCornerlessFace { get; private set; }

    public bool MergesVertices => merger is not null;

    /// <summary>Whether vertices on the boundary of the finished mesh coincide.</summary>
    public bool HasSlit { get; set; }

    /// <summary>A model or a scan lies in space even if it is flat, and is forgiven its flaws.</summary>
    public bool IsSurfaceModel { get; set; }

    /// <summary>Whether the format lists a cell once for each of its groups.</summary>
    public bool RepeatsCellsForGroups { get; set; }

    public int NewLabel(int[] groups)
    {
        GroupsOfLabel.Add(groups);
        return GroupsOfLabel.Count - 1;
    }

    public int LabelOf(int group) =>
        labelOfNumber.TryGetValue(group, out int label) ? label : labelOfNumber[group] = NewLabel([group]);

    /// <summary>Adds a point. Here and below, the scanner gives an error its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPoint(Position point, Scanner at)
    {
        Points.Add(point.IsFinite() ? point : throw at.Error($"a vertex lies at {point}. Give finite coordinates."));
        File.Allow(BytesForPoint);
        freeSimplices += FreeSimplicesForPoint;
        Count();
    }

    /// <summary>Adds a cell whose nodes are indices of points that have been added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCell(CellType type, ReadOnlySpan<int> nodes, CellMark mark, Scanner at)
    {
        if (type.Corners <= type.Dimension)
        {
            FirstCornerlessFace ??= mark.Number;
            CornerlessFaceCount++;
            return;
        }

        if (nodes.Length < type.Corners || type.Corners > PolygonSplitter.MostCorners)
        {
            throw at.Error($"a cell has {nodes.Length} vertices: too few for its kind, or more than 1000. Mend it.");
        }

        freeSimplices -= type.Corners - type.Dimension;
        if (freeSimplices < 0)
        {
            File.Allow(-freeSimplices * BytesForSimplex);
            freeSimplices = 0;
        }

        CurvedCellCount += nodes.Length > type.Corners ? 1 : 0;
        if (merger is null)
        {
            Cut(type, nodes[..type.Corners], mark);
        }
        else
        {
            merger.Add(type, nodes[..type.Corners], mark);
        }

        Count();
    }

    /// <summary>Adds a path of segments or a strip of triangles, less the links that only turn it.</summary>
    public void AddChain(CellType link, ReadOnlySpan<int> nodes, CellMark mark, Scanner at)
    {
        for (int first = 0; first + link.Corners <= nodes.Length; first++)
        {
            ReadOnlySpan<int> corners = nodes.Slice(first, link.Corners);
            if (!SimplexKey.Of(corners).RepeatsAVertex)
            {
                // Every other triangle of a strip is listed the other way round.
                bool isTurned = link.Corners == 3 && first % 2 == 1;
                AddCell(link, isTurned ? [corners[1], corners[0], corners[2]] : corners, mark, at);
            }
        }
    }

    /// <summary>Merges the vertices if that was asked for, and cuts the cells that had to wait for it.</summary>
    public void Close()
    {
        if (merger is null)
        {
            return;
        }

        int[] firstCopy = merger.Merge();
        foreach (var (type, corners, mark) in merger.Cells)
        {
            Cut(type, corners, mark);
            Count();
        }

        bool Jumps(double[] values) => values.Where((value, i) => !value.Equals(values[firstCopy[i]])).Any();
        string[] jumping = [.. PointArrays.Where(array => Jumps(array.Value)).Select(array => array.Key)];
        if (jumping.Length > 0)
        {
            Warn(
                WarningCause.SlitInMesh,
                $"merged vertices differ in {UserText.List(jumping)}. The first at each place gives the value.");
        }
    }

    /// <summary>Checks that a number from the file is the index of a point.</summary>
    public int Vertex(double index, Scanner at) => BinaryNumbers.IsIndex(index, Points.Count)
        ? (int)index
        : throw at.Error($"a cell uses vertex {index}, counted from 0, of {Points.Count}. Write the file again.");

    public string NameOfCell(long number) => FormattableString.Invariant($"{Names.Cells.One} {number}");

    public void Warn(WarningCause cause, FormattableString message) =>
        Warnings.Add(new(cause, $"{File.Name}: {message}"));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut(CellType type, ReadOnlySpan<int> corners, CellMark mark)
    {
        Simplices output = ByDimension[type.Dimension];
        if (type.IsSimplex)
        {
            output.Add(corners, mark);
        }
        else if (type.Dimension == 3)
        {
            solids.Split(type.Shape, corners, mark, output);
        }
        else if (!polygons.Split(corners, mark, output))
        {
            string name = NameOfCell(mark.Number);
            throw File.Error($"{name}, at {Points[corners[0]]}, crosses itself. Mend it, or export triangles.");
        }
    }

    private void Count()
    {
        if (++items % ItemsBetweenReports == 0)
        {
            report();
        }
    }
}
