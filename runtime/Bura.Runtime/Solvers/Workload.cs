using Bura.Ordering;
using Bura.Sparse;

namespace Bura.Solvers;

/// <summary>What the methods put a price on. Its shape and its rows are looked at only if one of them asks.</summary>
internal sealed record Workload(Pencil Pencil, PencilNorms Norms, SolverSettings Settings)
{
    /// <summary>The default tolerance takes about this degree.</summary>
    public const int TypicalDegree = 16;

    // Seconds on one core, fitted to the benchmark. Only their ratios to the methods' other prices matter.
    private const double AnalysisPerEdge = 1.2e-7;
    private const double FactorPerMultiply = 2.5e-10;
    private const double FactorPerEntry = 1.2e-8;

    // Nested dissection of a mesh whose widest cross-section has w vertices: w³ counts the work, and w² the entries.
    private const double MultipliesPerCube = 3;
    private const double EntriesPerSection = 8;
    private const double EntriesPerRow = 20;

    // Proving the bounds costs about this many factorisations of a full group.
    private const double ProofInGroups = 0.5;

    // Up to this many rows, even a full factor takes only a moment.
    private const int AlwaysSmall = 800;

    private MeshShape? shape;
    private RowSurvey? survey;

    public MeshShape Shape => shape ??= MeshShape.Of(Pencil.Graph);

    public RowSurvey Survey => survey ??= RowSurvey.Of(Pencil, Norms);

    public bool IsSmall => Pencil.Size <= AlwaysSmall;

    public double FactorEntries => (EntriesPerSection * Section) + (EntriesPerRow * Pencil.Size);

    /// <summary>The time to factor one full group of lanes.</summary>
    public double FactorSeconds =>
        (FactorPerMultiply * MultipliesPerCube * Section * Shape.Width) + (FactorPerEntry * FactorEntries);

    /// <summary>The time to order the rows and prove the bounds by factoring, which any method may do.</summary>
    public double ProofSeconds =>
        (AnalysisPerEdge * (Pencil.Graph.EdgeEnds + (double)Pencil.Size)) + (ProofInGroups * FactorSeconds);

    private double Section => Shape.Width * Shape.Width;
}
