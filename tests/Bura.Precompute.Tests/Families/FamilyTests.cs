using System.Runtime.CompilerServices;

namespace Bura.Precompute.Tests;

public class FamilyTests
{
    private static readonly string[] Texts =
    [
        .. Directory.GetFiles(Repository.PathTo("precompute/data/families")).Select(File.ReadAllText),
    ];
    private static readonly byte[] Packed = FamilyPack.Pack(Texts);
    private static readonly ApproximationFamilies Families = new(Packed);

    public static TheoryData<double, int, double> Problems()
    {
        var problems = new TheoryData<double, int, double>
        {
            { 1e-15, 16, 1e-12 },
            { 1 - 1e-15, 16, 1e-12 },
            { 1e-9, 12, 1e-12 },
            { 1 - 1e-6, 9, 1e-11 },
            { 0.002, 1, 1e-12 },
            { 0.5, 16, 1e-2 },
            { 0.5, 7, 1e-12 },
        };
        var random = new Random(3);
        for (int trial = 0; trial < 6; trial++)
        {
            problems.Add(random.NextDouble(), random.Next(1, 13), Math.Pow(10, -2 - (8 * random.NextDouble())));
        }

        return problems;
    }

    [Fact]
    public void ThePackIsSmallAndIndependentOfOrder()
    {
        Assert.InRange(Packed.Length, 1, 1_500_000);
        Assert.Equal(Packed, FamilyPack.Pack(Enumerable.Reverse(Texts)));
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void TheResultIsAsGoodAsFullRemez(double alpha, int decades, double tolerance)
    {
        ExactNumber delta = ExactNumber.Parse($"1e-{decades}");
        RationalApproximation built = Families.Approximate(alpha, delta.ToDouble(), tolerance);
        var specification = new EntrySpecification(
            EntryKind.Relative, ExactNumber.FromDouble(alpha), ExactNumber.Zero, delta, built.Degree);
        Entry best = EntryCalculator.Compute(specification);

        Assert.Equal(
            (alpha, 0, delta.ToDouble(), ErrorMeasure.Relative, 0),
            (built.Alpha, built.Q, built.Delta, built.Measure, built.Degree % 4));
        Assert.InRange(built.Error, Doubles(best.ExtremalPoints).Max(t => ExactError(built, t)), tolerance);
        Assert.InRange(built.Error, 0, (best.Error.ToDouble() * (1 + 1e-8)) + 4e-15);
        Assert.True(
            built.Degree == 4
                || EntryCalculator.Compute(specification.WithDegree(built.Degree - 4)).Error.ToDouble() > tolerance);
    }

    [Fact]
    public void EveryRequestInRangeIsMetWithATrueBound()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 1000; trial++)
        {
            double nearEnd = Math.Pow(10, -0.3 - (15.6 * random.NextDouble()));
            double alpha = (trial % 4) switch { 0 => nearEnd, 1 => 1 - nearEnd, _ => random.NextDouble() };
            double delta = Math.Pow(10, -16 * random.NextDouble());
            double tolerance = trial % 3 == 0 ? 1e-12 : Math.Pow(10, -0.01 - (11.9 * random.NextDouble()));

            RationalApproximation built = Families.Approximate(alpha, delta, tolerance);

            Assert.InRange(built.Delta, delta / 10, delta);
            Assert.InRange(built.Error, SampledError(built, built.Delta, 1500), tolerance);
        }
    }

    [Theory]
    [InlineData(double.Epsilon)]
    [InlineData(1e-300)]
    [InlineData(0.99999999999999989)]
    public void TheVeryEndsWork(double alpha)
    {
        RationalApproximation built = Families.Approximate(alpha, 1e-16, 1e-12);

        Assert.Equal(4, built.Degree);
        Assert.InRange(built.Error, SampledError(built, 1e-16, 500), 1e-14);
    }

    [Theory]
    [InlineData(1, 0.1)]
    [InlineData(0.1, 0.1)]
    [InlineData(1e-8, 1e-8)]
    [InlineData(9.999999999999999e-9, 1e-9)]
    [InlineData(1e-16, 1e-16)]
    public void DeltaIsRoundedDownToAPowerOfTen(double delta, double rounded) =>
        Assert.Equal(rounded, Families.Approximate(0.3, delta, 1e-6).Delta);

    [Theory]
    [InlineData(0, 1e-8, 1e-8, "Alpha")]
    [InlineData(1, 1e-8, 1e-8, "Alpha")]
    [InlineData(double.NaN, 1e-8, 1e-8, "Alpha")]
    [InlineData(0.5, 9e-17, 1e-8, "Delta")]
    [InlineData(0.5, 1e8, 1e-8, "Delta")]
    [InlineData(0.5, double.NaN, 1e-8, "Delta")]
    [InlineData(0.5, 1e-8, 9e-13, "The tolerance")]
    [InlineData(0.5, 1e-8, 1, "The tolerance")]
    [InlineData(0.5, 1e-8, double.NaN, "The tolerance")]
    public void AValueOutOfRangeIsNamed(double alpha, double delta, double tolerance, string subject) =>
        Assert.StartsWith(
            subject, Assert.Throws<InvalidInputException>(() => Families.Approximate(alpha, delta, tolerance)).Message);

    [Fact]
    public void AToleranceOutOfReachGivesTheMostAccurate()
    {
        for (int decades = 1; decades <= 16; decades++)
        {
            Assert.InRange(Closest(Families, 0.5, Math.Pow(10, -decades) * 1.5, 1e-30).Error, 0, 2.6e-13);
        }

        Assert.Equal(4, Closest(Families, 0.5, 1e-8, 5).Degree);
    }

    [Fact]
    public void DamagedBytesGiveOurOwnErrorOrAnHonestBound()
    {
        byte[] small = FamilyPack.Pack(Texts.Where(text => text.Contains("decades 2\n", StringComparison.Ordinal)));
        var random = new Random(9);
        for (int trial = 0; trial < 1500; trial++)
        {
            byte[] bytes = trial % 10 == 0 ? small[..random.Next(1, small.Length)] : [.. small];
            bytes[random.Next(trial % 3 == 0 ? Math.Min(12, bytes.Length) : bytes.Length)] = (byte)random.Next(256);
            try
            {
                RationalApproximation built = new ApproximationFamilies(bytes).Approximate(0.4, 1e-2, 1e-4);
                Assert.InRange(built.Error, SampledError(built, 1e-2, 300), 1e-4);
            }
            catch (InvalidInputException problem)
            {
                Assert.NotEmpty(problem.Message);
            }
        }
    }

    [Fact]
    public void AFamilyWithAWrongTermFailsItsCertificate()
    {
        Family family = FamilyFile.Read(File.ReadAllText(Repository.PathTo("precompute/data/families/d08k16.family")));
        long[] Nudged(IReadOnlyList<long> series, long units) => [series[0] + units, .. series.Skip(1)];

        FamilyCertificate.Check(family);
        Assert.Throws<PrecomputeException>(() =>
            FamilyCertificate.Check(
                family with
                {
                    Weights = [Nudged(family.Weights[0], 10_000_000), .. family.Weights.Skip(1)],
                }));
        Assert.Throws<PrecomputeException>(() =>
            FamilyCertificate.Check(family with { Error = Nudged(family.Error, 2_000_000_000_000_000) }));
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern RationalApproximation Closest(
        ApproximationFamilies families, double alpha, double delta, double tolerance);
}
