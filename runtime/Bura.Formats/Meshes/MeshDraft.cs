using System.Runtime.CompilerServices;
using Bura.Discretization;
using Bura.Formats.Input;

namespace Bura.Formats.Meshes;

/// <summary>What a reader has found so far: points, cells cut into simplices, groups and point arrays.</summary>
internal sealed class MeshDraft
{
    /// <summary>The label of a cell that is in no group.</summary>
    public const int NoGroups = 0;

    // A few reports each second.
    private const int ItemsBetweenReports = 1 << 16;

    private readonly Action report;
    private readonly PolygonSplitter polygons;
    private readonly Dictionary<int, int> labelOfNumber = [];
    private int items;

    public MeshDraft(SourceFile file, Action report)
    {
        (File, this.report) = (file, report);
        polygons = new PolygonSplitter(Points);
    }

    public SourceFile File { get; }

    public List<Position> Points { get; } = [];

    public Simplices[] ByDimension { get; } = [new(0), new(1), new(2), new(3)];

    /// <summary>The numbers of the groups that each label stands for.</summary>
    public List<int[]> GroupsOfLabel { get; } = [[]];

    public Dictionary<(int Dimension, int Number), string> GroupNames { get; } = [];

    public Dictionary<string, double[]> PointArrays { get; } = [];

    public List<ResultWarning> Warnings { get; } = [];

    public int CurvedCellCount { get; private set; }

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
        Count();
    }

    /// <summary>Adds a cell whose nodes are indices of points that have been added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCell(CellType type, ReadOnlySpan<int> nodes, int label, Scanner at)
    {
        if (nodes.Length < type.Corners || type.Corners <= type.Dimension || type.Corners > PolygonSplitter.MostCorners)
        {
            throw at.Error($"a cell has {nodes.Length} vertices: too few for its kind, or more than 1000. Mend it.");
        }

        CurvedCellCount += nodes.Length > type.Corners ? 1 : 0;
        ReadOnlySpan<int> corners = nodes[..type.Corners];
        Simplices output = ByDimension[type.Dimension];
        if (type.IsSimplex)
        {
            output.Add(corners, label);
        }
        else if (type.Dimension == 3)
        {
            SolidSplitter.Split(type.Shape, corners, label, output);
        }
        else if (!polygons.Split(corners, label, output))
        {
            throw at.Error($"the polygon at {Points[corners[0]]} crosses itself. Mend it, or export triangles.");
        }

        Count();
    }

    /// <summary>Checks that a number from the file is the index of a point.</summary>
    public int Vertex(double index, Scanner at) => BinaryNumbers.IsIndex(index, Points.Count)
        ? (int)index
        : throw at.Error($"a cell uses vertex {index}, counted from 0, of {Points.Count}. Write the file again.");

    public void Warn(WarningCause cause, FormattableString message) =>
        Warnings.Add(new(cause, $"{File.Name}: {message}"));

    private void Count()
    {
        if (++items % ItemsBetweenReports == 0)
        {
            report();
        }
    }
}
