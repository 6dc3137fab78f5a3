using Bura.Hypre.Ranks;

namespace Bura.Hypre.Rows;

/// <summary>
/// Holds every entry against its mirror image, on whichever rank that lies, and averages the two as
/// <see cref="SymmetricMatrix"/> does.
/// </summary>
internal sealed class SymmetryCheck(LocalRows rows, string role)
{
    // Relative to √(aᵢᵢ aⱼⱼ), and the same as on one machine.
    private const double Tolerance = 1e-11;

    // An entry travels as its row, column, value and row's diagonal. A double holds an index exactly.
    private const int MessageLength = 4;

    private readonly Partition partition = rows.Partition;
    private readonly double[] diagonal = rows.Diagonal();

    /// <summary>Collective.</summary>
    public void Enforce(Communicator ranks)
    {
        double[] received = ranks.Exchange(ranks.Together(() => MatchLocalEntries(ranks)));
        ranks.Together(() => MatchForeignEntries(received));
    }

    private List<double>[] MatchLocalEntries(Communicator ranks)
    {
        List<double>[] outgoing = [.. Enumerable.Range(0, ranks.RankCount).Select(_ => new List<double>())];
        for (int local = 0; local < partition.Count; local++)
        {
            for (int p = rows.Starts[local]; p < rows.Starts[local + 1]; p++)
            {
                int row = partition.First + local, column = rows.Columns[p];
                if (partition.IsLocal(column))
                {
                    rows.Values[p] = Match(row, column, rows.Values[p], diagonal[local]);
                }
                else
                {
                    outgoing[partition.OwnerOf(column)].AddRange([row, column, rows.Values[p], diagonal[local]]);
                }
            }
        }

        return outgoing;
    }

    private void MatchForeignEntries(double[] received)
    {
        var answered = new bool[rows.Starts[^1]];
        for (int m = 0; m < received.Length; m += MessageLength)
        {
            int row = (int)received[m], column = (int)received[m + 1];
            int mirror = rows.Find(column - partition.First, row);
            Match(row, column, value: received[m + 2], rowDiagonal: received[m + 3]);
            if (mirror >= 0)
            {
                answered[mirror] = true;
            }
        }

        // The rank that lacks such an entry's mirror image refuses it unless it is negligible.
        for (int p = 0; p < answered.Length; p++)
        {
            rows.Values[p] = answered[p] || partition.IsLocal(rows.Columns[p]) ? rows.Values[p] : 0;
        }
    }

    // Sets the local mirror image of an entry to the mean of the two, and returns what the entry itself should be.
    private double Match(int row, int column, double value, double rowDiagonal)
    {
        int local = column - partition.First, p = rows.Find(local, row);
        double mirror = p < 0 ? 0 : rows.Values[p];
        if (mirror == value)
        {
            return value;
        }

        double diagonalScale = Math.Sqrt(Math.Abs(rowDiagonal)) * Math.Sqrt(Math.Abs(diagonal[local]));
        if (Math.Abs(value - mirror) > Tolerance * Math.Max(Math.Abs(value), diagonalScale))
        {
            throw InvalidInputException.Because(
                InputFault.NotSymmetric,
                $"The {role} is not symmetric: ({row}, {column}) is {value} but ({column}, {row}) is {mirror}.",
                "Give each row whole, with both triangles.");
        }

        return p < 0 ? 0 : rows.Values[p] = (0.5 * value) + (0.5 * mirror);
    }
}
