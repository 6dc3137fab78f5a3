using Bura.Vectorization;

namespace Bura.RandomFields.Model;

/// <summary>Standard normal numbers, by Box and Muller's method from a hashed counter.</summary>
/// <param name="seed">The user's seed.</param>
/// <param name="stream">Tells apart the independent sequences of one seed.</param>
internal sealed class NormalNumbers(long seed, long stream)
{
    // The bits of a hash that do not fit a double's significand.
    private const int SpareBits = 11;

    private readonly ulong key = Noise.Mix(Noise.Mix((ulong)seed + 1) + (ulong)stream + 1);
    private ulong counter;

    public double[] Next(int count)
    {
        var values = new double[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());
        }

        return values;
    }

    private double Uniform() =>
        ((Noise.Mix(key ^ Noise.Mix(++counter)) >> SpareBits) + 1) / (double)(1UL << (64 - SpareBits));
}
