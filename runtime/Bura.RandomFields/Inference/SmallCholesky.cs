namespace Bura.RandomFields.Inference;

/// <summary>The factor of a positive definite matrix of a few rows: the trend's, or a search's Hessian.</summary>
internal sealed class SmallCholesky
{
    private readonly double[,] lower;

    private SmallCholesky(double[,] lower) => this.lower = lower;

    /// <summary>Null if the matrix is not positive definite.</summary>
    public static SmallCholesky? Of(int size, Func<int, int, double> entry)
    {
        var lower = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = entry(i, j) - Enumerable.Range(0, j).Sum(k => lower[i, k] * lower[j, k]);
                lower[i, j] = j < i ? rest / lower[j, j] : Math.Sqrt(rest);
            }

            if (lower[i, i] is not (> 0 and <= double.MaxValue))
            {
                return null;
            }
        }

        return new(lower);
    }

    /// <summary>xᵀA⁻¹x.</summary>
    public double InverseForm(double[] x) => Forward(x).Sum(value => value * value);

    public double[] Solve(double[] load)
    {
        double[] x = Forward(load);
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= lower[i, i];
            for (int k = 0; k < i; k++)
            {
                x[k] -= lower[i, k] * x[i];
            }
        }

        return x;
    }

    private double[] Forward(double[] load)
    {
        double[] x = [.. load];
        for (int i = 0; i < x.Length; i++)
        {
            for (int k = 0; k < i; k++)
            {
                x[i] -= lower[i, k] * x[k];
            }

            x[i] /= lower[i, i];
        }

        return x;
    }
}
