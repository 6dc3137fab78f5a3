namespace Bura.Precompute;

/// <summary>Small dense systems in doubles.</summary>
internal static class LinearSystem
{
    /// <summary>
    /// Solves by elimination with row pivoting. Each row ends with its right-hand side, and is overwritten.
    /// </summary>
    public static double[] Solve(double[][] rows)
    {
        int size = rows.Length;
        for (int column = 0; column < size; column++)
        {
            int best = column;
            for (int i = column + 1; i < size; i++)
            {
                best = Math.Abs(rows[i][column]) > Math.Abs(rows[best][column]) ? i : best;
            }

            (rows[column], rows[best]) = (rows[best], rows[column]);
            double[] pivot = rows[column];
            for (int i = column + 1; i < size; i++)
            {
                double[] row = rows[i];
                double factor = row[column] / pivot[column];
                for (int j = column + 1; j <= size; j++)
                {
                    row[j] -= factor * pivot[j];
                }
            }
        }

        var solution = new double[size];
        for (int i = size - 1; i >= 0; i--)
        {
            double sum = rows[i][size];
            for (int j = i + 1; j < size; j++)
            {
                sum -= rows[i][j] * solution[j];
            }

            solution[i] = sum / rows[i][i];
        }

        return solution;
    }
}
