namespace Bura.Tests;

/// <summary>Seeded vectors, and plain norms that owe nothing to the library.</summary>
internal static class Measure
{
    public static double[] Noise(int size, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, size).Select(_ => (2 * random.NextDouble()) - 1)];
    }

    public static double[] Ones(int size) => [.. Enumerable.Repeat(1.0, size)];

    public static double RelativeError(double[] exact, double[] computed) =>
        Math.Sqrt(exact.Zip(computed, (x, y) => (x - y) * (x - y)).Sum() / exact.Sum(x => x * x));

    public static void AtMost(double value, double limit, string what)
    {
        if (!(value <= limit))
        {
            throw new InvalidOperationException($"The {what} is {value:G4}, above {limit:G4}.");
        }
    }
}
