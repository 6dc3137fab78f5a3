using System.Globalization;
using System.Text;
using static Bura.Runtime.Tests.Files.FileSamples;

namespace Bura.Runtime.Tests.Files;

public class DamagedFileTests
{
    private static readonly string[] Seeds =
    [
        Clean,
        "MM array real symmetric|% note|3 3|1.5D+03|-1|0|4|-0.25|2|",
        "MM coordinate pattern general|2 2 3|1 1|1 2|2 1|",
        "MM coordinate real general|4 1 2|1 1 0.5|4 1 -3e2|",
        "%%MatrixMarket vector array integer general|2|1|2|",
        "Title|\"f\";|\"1.5\";|2.5e-3 # note|-4|",
    ];

    private static readonly string[] Insertions =
    [
        "0", "-1", "2147483648", "99999999999999999999", "1e999", "nan", "\n", "\r", " ", ",",
        "\"",
        "%", ".", "e", "\0", "\uFEFF", "−", "symmetric", "array",
    ];

    [Theory]
    [InlineData("0.000000e+00")]
    [InlineData("0.0000000000000000E+000")]
    [InlineData("F6")]
    public void EveryCutOfAPrintedFileIsRefused(string format)
    {
        var entries = Enumerable
            .Range(1, 12)
            .Select(i => $"{i} {i} {(Math.PI * i * 1e-3).ToString(format, CultureInfo.InvariantCulture)}|");
        byte[] file = Bytes($"MM coordinate real symmetric|12 12 12|{string.Concat(entries)}");
        Assert.Equal(Dense(Matrix(file)), Dense(Matrix(file[..^1])));
        for (int length = 0; length < file.Length - 1; length++)
        {
            Refusal(() => Matrix(file[..length]));
        }
    }

    [Fact]
    public void ALastNumberWithFarFewerDigitsNeedsALineBreak()
    {
        string column = string.Concat(
            Enumerable.Range(10, 9).Select(i => Math.Sin(i).ToString(CultureInfo.InvariantCulture) + "|"));
        Assert.Contains("line 10: the file seems cut short", Refusal(() => Vector(column + "0.912")));
        Assert.Equal(0.912, Vector(column + "0.912|")[^1]);
        Assert.Equal(0.91294525072763, Vector(column + "0.91294525072763")[^1]);
    }

    [Fact]
    public void EveryCutOfAnArchiveIsRefused()
    {
        byte[] archive = Gzip(Bytes(string.Concat(Enumerable.Range(0, 300).Select(i => $"{i * i}|"))));
        Assert.Equal(300, Vector(archive).Length);
        for (int length = 2; length < archive.Length; length++)
        {
            Assert.Contains("gzip data is cut short", Refusal(() => Vector(archive[..length])));
        }

        archive[^6] ^= 1;
        Assert.Contains("gzip data is damaged", Refusal(() => Vector(archive)));
    }

    [Fact]
    public void AnyMutationGivesAResultOrOurOwnError()
    {
        var random = new Random(7);
        int read = 0, refused = 0;
        for (int trial = 0; trial < 6000; trial++)
        {
            string seed = Expand(Seeds[trial % Seeds.Length]);
            byte[] file = random.Next(8) switch
            {
                0 => Mutate(Gzip(Bytes(seed)), random),
                1 => Mutate([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(seed)], random),
                _ => Mutate(Bytes(seed), random),
            };
            foreach (var reader in new Func<double[]>[] { () => Matrix(file).Values.ToArray(), () => Vector(file) })
            {
                try
                {
                    Assert.True(reader().All(double.IsFinite));
                    read++;
                }
                catch (InvalidInputException error)
                {
                    Assert.Matches(@"^(a\.mtx|f\.txt)\P{Cc}+\.$", error.Message);
                    refused++;
                }
            }
        }

        Assert.True(read > 200 && refused > 200, $"{read} read, {refused} refused");
    }

    private static byte[] Mutate(byte[] file, Random random)
    {
        int at = random.Next(file.Length + 1), to = Math.Min(file.Length, at + random.Next(1, 6));
        byte[] changed = random.Next(5) switch
        {
            0 => [.. file[..at], (byte)random.Next(256), .. file[Math.Min(at + 1, file.Length)..]],
            1 => [.. file[..at], .. file[to..]],
            2 => [.. file[..to], .. file[at..]],
            3 => file[..at],
            _ => [.. file[..at], .. Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]), .. file[at..]],
        };
        return random.Next(3) == 0 ? Mutate(changed, random) : changed;
    }
}
