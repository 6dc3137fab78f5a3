using System.Globalization;

namespace Bura.Precompute.Tests;

public class RemezTests
{
    [Fact]
    public void ErrorsMatchThePublishedOnes()
    {
        List<string[]> rows = [.. ReferenceRows("published-errors.csv")];
        Assert.Equal(9, rows.Count);
        foreach (string[] row in rows)
        {
            EntryKind kind = row[0] == "relative" ? EntryKind.Relative : EntryKind.Bura;
            Entry entry = EntryCalculator.Compute(
                Specify(kind, row[1], "0", row[2], int.Parse(row[3], CultureInfo.InvariantCulture)));
            EDecimal published = EDecimal.FromString(row[4]);
            EDecimal unit = EDecimal.Create(
                1, Decimals.Magnitude(published) + 1 - int.Parse(row[5], CultureInfo.InvariantCulture));
            Assert.True(
                entry.Error.Subtract(published).Abs().CompareTo(unit) <= 0,
                $"{entry.Specification}: {entry.Error} against {published}");
        }
    }

    [Theory]
    [InlineData("1e-6", 7)]
    [InlineData("0.999", 6)]
    [InlineData("0.3", 1)]
    [InlineData("1e-16", 40)]
    [InlineData("1e-100", 20)]
    public void TheSquareRootMatchesZolotarevsClosedForm(string delta, int degree)
    {
        Entry entry = EntryCalculator.Compute(Specify(EntryKind.Relative, "0.5", "0", delta, degree));

        // The error is the elliptic modulus (θ₂/θ₃)² at the nome h², where h = exp(−(2k + 1) π K(δ)/K(1 − δ)).
        EDecimal lower = EDecimal.FromString(delta);
        EDecimal rate = EDecimal
            .PI(Precise)
            .Multiply(Mean(lower.Sqrt(Precise)))
            .Divide(Mean((1 - lower).Sqrt(Precise)), Precise);
        EDecimal h = (-rate * ((2 * degree) + 1)).Exp(Precise);
        EDecimal Theta(Func<int, int> power) =>
            Enumerable
                .Range(-12, 25)
                .Aggregate(EDecimal.Zero, (sum, n) => sum.Add(h.Pow(2 * power(n), Precise), Precise));
        EDecimal expected = h * Theta(n => n * (n + 1)).Divide(Theta(n => n * n), Precise).Pow(2, Precise);
        Assert.Equal(Decimals.Format(expected, 30), Decimals.Format(entry.Error, 30));

        // t → δ/t swaps the zeros and the poles.
        Assert.All(
            entry.Zeros.Zip(entry.Poles.Reverse()),
            pair => Assert.InRange(RelativeDifference(pair.First * pair.Second, lower), 0, 1e-29));
    }

    [ExhaustiveTheory]
    [InlineData(1)]
    [InlineData(2)]
    public void AnyProblemEndsInATrueResultOrANamedCause(int seed)
    {
        var random = new Random(seed);
        int solved = 0;
        for (int trial = 0; trial < 40; trial++)
        {
            double nearEnd = Math.Pow(10, -0.3 - (15 * random.NextDouble()));
            double alpha = random.Next(5) switch { 0 => nearEnd, 1 => 1 - nearEnd, _ => random.Next(1, 1000) / 1000.0 };
            double q = random.Next(3) == 0 ? 0 : Math.Pow(10, (14 * random.NextDouble()) - 2);
            double delta = random.Next(4) switch
            {
                0 => 0,
                1 => 0.999 * random.NextDouble(),
                _ => Math.Pow(10, -random.Next(1, 30)),
            };
            EntryKind kind = random.Next(3) switch
            {
                0 when delta > 0 => EntryKind.Relative,
                1 when q > 0 => EntryKind.Ura0,
                _ => EntryKind.Bura,
            };
            var specification = new EntrySpecification(
                kind,
                ExactNumber.FromDouble(alpha),
                ExactNumber.FromDouble(q),
                ExactNumber.FromDouble(delta),
                random.Next(1, 11));
            try
            {
                Entry entry = EntryCalculator.Compute(specification);
                double sampled = SampledError(
                    InDoubles(entry), delta > 0 ? delta : entry.ExtremalPoints[1].ToDouble() / 100, 2000);
                double noise = 2e-15 * (specification.IsRelative ? 1 : 1 / (1 + q));
                Assert.True(
                    sampled <= entry.ErrorBound + noise, $"{specification}: {sampled} is above {entry.ErrorBound}");
                solved++;
            }
            catch (PrecomputeException problem)
            {
                Assert.Matches("too small for a double. Raise delta|wrong by 100%.*Raise the degree", problem.Message);
            }
        }

        Assert.InRange(solved, 32, 40);
    }

    [ExhaustiveFact]
    public void DegreeOneHundredFollowsStahlsAsymptote()
    {
        Entry entry = EntryCalculator.Compute(EntryNames.Parse("q000d0a50k100"));

        Assert.InRange(entry.Error.ToDouble() / (8 * Math.Exp(-2 * Math.PI * Math.Sqrt(50))), 0.9, 1);
        Assert.False(entry.PolynomialsFitDoubles);
        Assert.True(entry.OperatorDigits > entry.Digits);
        Certificate.Check(EntryFile.Read(EntryFile.Write(entry)));
    }

    [Theory]
    [InlineData("q400d0a25k8")]
    [InlineData("ura0-q400d0a25k3")]
    [InlineData("qq22d8a75k8")]
    [InlineData("relative-d2a999k12")]
    [InlineData("q1000000000000d0a50k9")]
    public void ThirtyDigitsAreTheRoundedSixty(string name)
    {
        static IEnumerable<string> Numbers(Entry entry) =>
            new[]
            {
                [entry.Error, entry.C0, entry.Constant],
                entry.Poles,
                entry.Residues,
                entry.Zeros,
                entry.Shifts,
                entry.Weights,
                entry.ExtremalPoints,
                entry.Numerator,
                entry.Denominator,
            }
                .SelectMany(list => list).Select(value => Decimals.Format(value, 30));

        Assert.Equal(
            Numbers(EntryCalculator.Compute(EntryNames.Parse(name), 60)),
            Numbers(EntryCalculator.Compute(EntryNames.Parse(name))));
    }

    [Theory]
    [InlineData("q000d8a50k6")]
    [InlineData("ura0-q100d0a25k5")]
    [InlineData("q050d2a37k16")]
    [InlineData("relative-d1a10k12")]
    [InlineData("relative-q007d12a93k10")]
    public void TheErrorBoundHoldsForTheDoublesAndIsTight(string name)
    {
        Entry entry = EntryCalculator.Compute(EntryNames.Parse(name));
        RationalApproximation doubles = InDoubles(entry);

        double worst = Doubles(entry.ExtremalPoints).Max(t => ExactError(doubles, t));
        Assert.InRange(entry.ErrorBound, worst, (worst * (1 + 1e-11)) + 4e-15);
    }

    [Theory]
    [InlineData(EntryKind.Bura, "0.25", "0", "0", "1e-3")]
    [InlineData(EntryKind.Bura, "0.5", "0", "1e-8", "1e-4")]
    [InlineData(EntryKind.Bura, "0.9", "1e6", "0.5", "1e-40")]
    [InlineData(EntryKind.Relative, "1/3", "20", "1e-9", "1e-6")]
    [InlineData(EntryKind.Ura0, "0.5", "400", "1e-8", "2e-5")]
    public void AToleranceGivesTheLeastDegree(EntryKind kind, string alpha, string q, string delta, string tolerance)
    {
        Entry entry = EntryCalculator.ComputeForTolerance(
            Specify(kind, alpha, q, delta, 1), ExactNumber.Parse(tolerance), inDoubles: false);
        Entry lower = EntryCalculator.Compute(entry.Specification.WithDegree(entry.Specification.Degree - 1));

        Assert.InRange(EDecimal.FromString(tolerance), entry.Error, lower.Error, Comparer<EDecimal>.Default);
    }

    [Fact]
    public void AToleranceAtTheErrorItselfIsMetOnlyBeforeRounding()
    {
        Entry stored = Stored("q000d8a50k6");
        ExactNumber tolerance = ExactNumber.Parse(stored.Error.ToString());

        Assert.Equal(
            6,
            EntryCalculator
                .ComputeForTolerance(stored.Specification, tolerance, inDoubles: false)
                .Specification.Degree);
        Assert.Equal(
            7,
            EntryCalculator.ComputeForTolerance(stored.Specification, tolerance, inDoubles: true).Specification.Degree);
    }

    [Theory]
    [InlineData("0", false, "Give a positive one")]
    [InlineData("1e-17", true, "Rounding to doubles")]
    [InlineData("1e-40", false, "No degree up to 100")]
    public void AToleranceOutOfReachIsRefused(string tolerance, bool inDoubles, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<PrecomputeException>(() =>
                    EntryCalculator.ComputeForTolerance(
                        EntryNames.Parse("q000d0a50k1"), ExactNumber.Parse(tolerance), inDoubles))
                .Message);

    [Theory]
    [InlineData("q000d0a001k20", "too small for a double. Raise delta")]
    [InlineData("q1000000000000d0a03k4", "too small for a double. Raise delta")]
    [InlineData("relative-d250a60k2", "Raise the degree or delta")]
    public void AnUnusableApproximationIsRefusedWithItsCure(string name, string cure) =>
        Assert.Contains(
            cure, Assert.Throws<PrecomputeException>(() => EntryCalculator.Compute(EntryNames.Parse(name))).Message);

    [Fact]
    public void TheWorkCanBeCancelled()
    {
        CancellationToken soon = Cancellation.After(milliseconds: 20);

        Assert.Throws<OperationCanceledException>(() =>
            EntryCalculator.Compute(Specify(EntryKind.Bura, "0.5", "0", "0.999", 100), cancellation: soon));
    }

    /// <summary>The arithmetic-geometric mean with 1.</summary>
    private static EDecimal Mean(EDecimal start) =>
        Enumerable
            .Range(0, 20)
            .Aggregate(
                (Low: start, High: EDecimal.One),
                (pair, _) => ((pair.Low * pair.High).Sqrt(Precise), (pair.Low + pair.High).Divide(2, Precise)))
            .Low;
}
