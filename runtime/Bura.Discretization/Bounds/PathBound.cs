using Bura.Sparse;
using Bura.Spectrum;

namespace Bura.Discretization.Bounds;

/// <summary>
/// Finds the parts that are held so weakly that their constants are the lowest mode, and bounds its eigenvalue where
/// rounding hides it from every solve.
/// </summary>
/// <remarks>
/// Let a part have the mass m and the conductance G to the ground, and let a path of resistance R or less lead from one
/// row to each other. Any value then differs from the mean that the ground sees by 2√(R·energy) at most, and by Cauchy
/// and Schwarz u² ≤ (4R + 1/G)·energy. So λ ≥ 1/(m (4R + 1/G)), which is sharp when G R is small. Beyond the constants
/// of a floating part, λ ≥ 1/(m R).
/// </remarks>
internal sealed class PathBound
{
    // Below this share of its diagonal, the rounding of a solve begins to show in the energy of a part's constants.
    private const double SuspectShare = 1e-9;

    // Far above the rounding of sums of positive terms.
    private const double RoundedDown = 0.999;

    private readonly ConnectedParts parts;
    private readonly double low;
    private readonly int[]? weakPartOf;

    /// <param name="stiffness">S.</param>
    /// <param name="mass">M, with no negative entry; the identity by default.</param>
    /// <param name="rowSums">Those of S.</param>
    /// <param name="parts">Its connected parts.</param>
    /// <param name="network">Conductances that hold at most the energy of S, with the ground's on the diagonal.</param>
    public PathBound(
        SymmetricMatrix stiffness,
        SymmetricMatrix? mass,
        double[] rowSums,
        ConnectedParts parts,
        Lazy<SymmetricMatrix> network)
    {
        this.parts = parts;
        double[] energies = parts.Totals(rowSums), diagonals = parts.Totals(stiffness.CopyDiagonal());
        bool IsSuspect(int part) => !parts.Floats(part) && energies[part] <= SuspectShare * diagonals[part];
        if (!Enumerable.Range(0, parts.Count).Any(IsSuspect))
        {
            return;
        }

        double[] rowMasses = Pencil.Ones(stiffness.Size);
        mass?.Multiply(Pencil.Ones(stiffness.Size), rowMasses);
        double[] masses = parts.Totals(rowMasses), resistances = LongestPaths(network.Value);
        double[] grounds = parts.Totals(network.Value.CopyDiagonal());
        var numbers = new int[parts.Count];
        low = double.MaxValue;
        for (int part = 0, count = 0; part < parts.Count; part++)
        {
            bool isWeak = IsSuspect(part) && energies[part] * resistances[part] <= 1;
            numbers[part] = isWeak ? count++ : AssemblyFacts.Firm;
            double drop = parts.Floats(part) ? resistances[part] : (4 * resistances[part]) + (1 / grounds[part]);
            low = Math.Min(low, RoundedDown / (masses[part] * drop));
        }

        if (low > 0 && numbers.Any(number => number != AssemblyFacts.Firm))
        {
            weakPartOf = [.. Enumerable.Range(0, stiffness.Size).Select(row => numbers[parts.PartOf(row)])];
        }
    }

    public AssemblyFacts Amend(AssemblyFacts facts) =>
        facts with { WeakPartOf = weakPartOf, AnchoredRows = parts.AnchoredAmongFloating() };

    public KnownBounds Amend(KnownBounds known) => known with
    {
        Low = weakPartOf is null ? known.Low : Math.Max(low, Math.Max(known.CrudeLow, known.Low ?? 0)),
        CrudeLow = Math.Max(low, known.CrudeLow),
    };

    /// <summary>The resistance from each part's first row to its farthest, by Dijkstra's search.</summary>
    private double[] LongestPaths(SymmetricMatrix network)
    {
        var distances = new double[network.Size];
        Array.Fill(distances, double.PositiveInfinity);
        var frontier = new PriorityQueue<int, double>();
        for (int row = 0; frontier.Count < parts.Count; row++)
        {
            if (parts.PartOf(row) == frontier.Count)
            {
                frontier.Enqueue(row, distances[row] = 0);
            }
        }

        while (frontier.TryDequeue(out int row, out double distance))
        {
            for (int link = network.RowStarts[row]; link < network.RowStarts[row + 1]; link++)
            {
                int other = network.Columns[link];
                double offer = distance + (1 / network.Values[link]);
                if (distance == distances[row] && offer < distances[other] && parts.PartOf(other) == parts.PartOf(row))
                {
                    frontier.Enqueue(other, distances[other] = offer);
                }
            }
        }

        var longest = new double[parts.Count];
        for (int row = 0; row < distances.Length; row++)
        {
            longest[parts.PartOf(row)] = Math.Max(longest[parts.PartOf(row)], distances[row]);
        }

        return longest;
    }
}
