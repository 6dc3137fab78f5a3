namespace Bura.Tests;

/// <summary>
/// A seeded matrix with long rows, weak links, isolated eigenvalues or extreme scales, and its exact functions. Each
/// vertex of a small graph stands for a class of equal rows, so that a large matrix has a small exact quotient.
/// </summary>
internal sealed class HardProblem
{
    private readonly int[] sizes, classOf;
    private readonly double[,] stiffness, mass;
    private readonly QuadSpectrum spectrum;
    private readonly int stiffnessExponent, massExponent;
    private readonly double nullBelow;

    public HardProblem(int seed)
    {
        var random = new Random(seed);
        bool Sometimes(int once) => random.Next(once) == 0;
        double Decades(double span) => Math.Pow(10, -span * random.NextDouble());
        int n = random.Next(1, 9);
        sizes = [.. Enumerable.Repeat(1, n)];
        sizes[n - 1] = n > 1 && Sometimes(3) ? 1 << random.Next(3, 12) : 1;
        classOf = [.. sizes.SelectMany((size, index) => Enumerable.Repeat(index, size))];
        HasNullSpace = n > 1 && Sometimes(3);

        // A random tree with some more links, of which some are weak and some have the wrong sign.
        (stiffness, mass) = (new double[n, n], new double[n, n]);
        bool hasWeakLinks = Sometimes(2), isSigned = !HasNullSpace && Sometimes(3), isConsistent = Sometimes(3);
        for (int i = 1; i < n; i++)
        {
            foreach (int j in new[] { random.Next(i), random.Next(i) }[..random.Next(1, 3)].Distinct())
            {
                double weight = Decades(hasWeakLinks && Sometimes(3) ? 9 : 1);
                stiffness[i, j] = stiffness[j, i] = isSigned && Sometimes(2) ? weight : -weight;
                mass[i, j] = mass[j, i] = isConsistent ? Decades(1) : 0;
            }
        }

        double leakSpan = Sometimes(2) ? 11 : 1, massSpan = Sometimes(3) ? 4 : 0;
        bool massIsDegree = Sometimes(2);
        for (int i = 0; i < n; i++)
        {
            double RowSum(double[,] matrix) => Enumerable.Range(0, n).Sum(j => sizes[j] * Math.Abs(matrix[i, j]));
            double links = RowSum(stiffness);
            stiffness[i, i] = links + (!HasNullSpace && (i == 0 || Sometimes(3)) ? (1 + links) * Decades(leakSpan) : 0);
            mass[i, i] = (1.05 * RowSum(mass)) + (Decades(massSpan) * (massIsDegree && links > 0 ? links : 1));
        }

        // Half of the null spaces are spanned by another vector than the constants, up to rounding.
        double[] z =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i => HasNullSpace && seed % 2 == 0 ? Math.Pow(1 + (seed % 7), 3 * Math.Sin(seed + i)) : 1),
        ];
        NullVector = z.All(value => value == 1) ? [] : Spread(z);
        for (int i = 0; i < n * n; i++)
        {
            stiffness[i / n, i % n] /= z[i / n] * z[i % n];
            mass[i / n, i % n] /= z[i / n] * z[i % n];
        }

        massExponent = Sometimes(3) ? random.Next(-280, 280) : 0;
        stiffnessExponent = massExponent + (Sometimes(3) ? 4 * random.Next(-65, 65) : 0);
        Problem = new(Expand(stiffness, stiffnessExponent), Expand(mass, massExponent));
        spectrum = new QuadSpectrum(Quotient(stiffness, HasNullSpace ? z : null), Quotient(mass, null));
        nullBelow = HasNullSpace ? 1e-27 * spectrum.Eigenvalues.Max(value => value.High) : 0;
    }

    public Problem Problem { get; }

    public bool HasNullSpace { get; }

    /// <summary>Empty if there is no null space, or if it is the constants.</summary>
    public double[] NullVector { get; }

    public int Classes => sizes.Length;

    /// <summary>Those whose eigenvectors are constant on each class, apart from the null space.</summary>
    public IEnumerable<double> Eigenvalues =>
        spectrum.Eigenvalues.Where(value => value.High > nullBelow).Select(value => Scaled(value).High);

    public double[] Spread(double[] byClass) => [.. classOf.Select(index => byClass[index])];

    /// <summary>
    /// A function of the operator, applied to nodal values or a load that are constant on each class.
    /// </summary>
    public Quad[] Apply(Func<Quad, Quad> function, Quad atZero, double[] byClass, bool isLoad)
    {
        Quad Value(Quad eigenvalue) => eigenvalue.High > nullBelow ? function(Scaled(eigenvalue)) : atZero;
        Quad[] result = isLoad
            ? spectrum.ApplyToLoad(
                Value, [.. byClass.Select((value, i) => new Quad(value * sizes[i]).ScaleB(-massExponent))])
            : spectrum.Apply(Value, [.. byClass.Select(value => new Quad(value))]);
        return [.. classOf.Select(index => result[index])];
    }

    /// <summary>The M-norm.</summary>
    public double Norm(IEnumerable<Quad> vector)
    {
        double[] x = [.. vector.Select(value => value.High)];
        double largest = Math.Max(x.Max(Math.Abs), double.Epsilon);
        x = [.. x.Select(value => value / largest)];
        return largest * Math.Sqrt(x.Zip(Problem.Mass.Times(x), (a, b) => a * b).Sum());
    }

    private Quad Scaled(Quad eigenvalue) => eigenvalue.ScaleB(stiffnessExponent - massExponent);

    private SymmetricMatrix Expand(double[,] small, int exponent)
    {
        var builder = new SymmetricMatrixBuilder(classOf.Length);
        for (int row = 0; row < classOf.Length; row++)
        {
            builder.Add(row, row, Math.ScaleB(small[classOf[row], classOf[row]], exponent));

            // Only the last class has more than one row.
            for (int other = 0; other < classOf[row]; other++)
            {
                builder.Add(row, other, Math.ScaleB(small[classOf[row], other], exponent));
            }
        }

        return builder.Build();
    }

    private Quad[,] Quotient(double[,] small, double[]? nullVector)
    {
        var quotient = new Quad[Classes, Classes];
        for (int i = 0; i < Classes; i++)
        {
            Quad links = 0;
            foreach (int j in Enumerable.Range(0, Classes).Where(j => j != i))
            {
                quotient[i, j] = new Quad(small[i, j]) * sizes[i] * sizes[j];
                links += quotient[i, j] * (nullVector?[j] ?? 1);
            }

            quotient[i, i] = nullVector is not null ? -links / nullVector[i] : new Quad(small[i, i]) * sizes[i];
        }

        return quotient;
    }
}
