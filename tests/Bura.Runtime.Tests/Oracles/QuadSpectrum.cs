namespace Bura.Tests;

/// <summary>
/// Functions of M⁻¹S for small dense matrices, by Cholesky and Jacobi's rotations in <see cref="Quad"/>.
/// </summary>
internal sealed class QuadSpectrum
{
    private readonly int n;
    private readonly Quad[,] mass;

    // Column k is an eigenvector, of M-norm 1.
    private readonly Quad[,] vectors;

    public QuadSpectrum(Quad[,] stiffness, Quad[,] mass)
    {
        n = mass.GetLength(0);
        this.mass = mass;
        vectors = InverseRoot(mass);
        var a = Table((i, j) => Sum(k => vectors[k, i] * Sum(l => stiffness[k, l] * vectors[l, j])));
        for (int sweep = 0; sweep < 12; sweep++)
        {
            for (int p = 0; p < n; p++)
            {
                for (int q = p + 1; q < n; q++)
                {
                    Rotate(a, p, q);
                }
            }
        }

        Eigenvalues = [.. Enumerable.Range(0, n).Select(k => a[k, k])];
    }

    public Quad[] Eigenvalues { get; }

    public Quad[] Apply(Func<Quad, Quad> function, Quad[] f) =>
        ApplyToLoad(function, [.. Enumerable.Range(0, n).Select(i => Sum(j => mass[i, j] * f[j]))]);

    public Quad[] ApplyToLoad(Func<Quad, Quad> function, Quad[] load)
    {
        Quad[] modes =
        [
            .. Enumerable.Range(0, n).Select(k => function(Eigenvalues[k]) * Sum(i => vectors[i, k] * load[i])),
        ];
        return [.. Enumerable.Range(0, n).Select(i => Sum(k => vectors[i, k] * modes[k]))];
    }

    private Quad Sum(Func<int, Quad> term) => Quad.Total(Enumerable.Range(0, n).Select(term));

    private Quad[,] Table(Func<int, int, Quad> entry)
    {
        var table = new Quad[n, n];
        for (int i = 0; i < n * n; i++)
        {
            table[i / n, i % n] = entry(i / n, i % n);
        }

        return table;
    }

    // Gram–Schmidt on the unit vectors, twice over.
    private Quad[,] InverseRoot(Quad[,] m)
    {
        var basis = Table((i, j) => i == j ? 1 : 0);
        Quad Product(int a, int b) => Sum(i => basis[i, a] * Sum(j => m[i, j] * basis[j, b]));
        for (int k = 0; k < n; k++)
        {
            for (int pass = 0; pass < 2 * k; pass++)
            {
                var share = Product(pass % k, k);
                for (int i = 0; i < n; i++)
                {
                    basis[i, k] -= share * basis[i, pass % k];
                }
            }

            var norm = Product(k, k).Sqrt();
            for (int i = 0; i < n; i++)
            {
                basis[i, k] /= norm;
            }
        }

        return basis;
    }

    private void Rotate(Quad[,] a, int p, int q)
    {
        if (!(Math.Abs(a[p, q].High) > 1e-40 * (Math.Abs(a[p, p].High) + Math.Abs(a[q, q].High))))
        {
            return;
        }

        var theta = (a[q, q] - a[p, p]) / (2 * a[p, q]);
        double sign = theta.High < 0 ? -1 : 1;
        var tangent = sign / ((sign * theta) + ((theta * theta) + 1).Sqrt());
        var cosine = 1 / ((tangent * tangent) + 1).Sqrt();
        var sine = tangent * cosine;
        (Quad, Quad) Turn(Quad x, Quad y) => ((cosine * x) - (sine * y), (sine * x) + (cosine * y));
        for (int k = 0; k < n; k++)
        {
            (a[k, p], a[k, q]) = Turn(a[k, p], a[k, q]);
            (vectors[k, p], vectors[k, q]) = Turn(vectors[k, p], vectors[k, q]);
        }

        for (int k = 0; k < n; k++)
        {
            (a[p, k], a[q, k]) = Turn(a[p, k], a[q, k]);
        }
    }
}
