using System.Text;
using Bura.Formats.Arrays;
using Bura.Formats.Input;

namespace Bura.Formats.Tests;

/// <summary>
/// Whatever is done to a file, it is read or refused as bad input. Set BURA_FUZZ_ROUNDS for a longer run.
/// </summary>
public class FuzzTests
{
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("BURA_FUZZ_ROUNDS"), out int rounds)
        ? rounds
        : 120;

    private static readonly string[] Words =
    [
        "-1", "0", "3", "99999999999", "2147483647", "1e308", "1e-320", "nan", "\n", " ",
        "\"",
        ",", "$End", "<", "=",
    ];

    [Fact]
    public void OurOwnSamplesSurviveMutation() => Fuzz(
    [
        .. Samples.Rectangles.Select(sample => (sample.Key, Encoding.UTF8.GetBytes(sample.Value))),
        ("lz4.vtu", MeshReadingTests.AppendedLz4()),
        .. Directory.GetFiles(MeshDialectTests.PathOf("")).Order(StringComparer.Ordinal)
            .Select(path => (Path.GetFileName(path), File.ReadAllBytes(path))),
        ("stations.csv", Encoding.UTF8.GetBytes(TableTests.Stations)),
        ("frame.csv", ",x\n0,1.5\n1,-2\n"u8.ToArray()),
    ]);

    [PeerFact]
    public void OtherProgramsFilesSurviveMutation() =>
        Fuzz([.. Peer.Files.Where(file => file.Value.Length < 10_000).Select(file => (file.Key, file.Value))]);

    private static void Fuzz((string Name, byte[] Bytes)[] files)
    {
        var faults = new Dictionary<string, string>();
        foreach (var (name, bytes) in files)
        {
            for (int seed = 0; seed < Rounds; seed++)
            {
                byte[] mutant = Mutate(bytes, new Random(seed));
                foreach (Action<SourceFile> use in UsesOf(name))
                {
                    Exception error = Record.Exception(() => use(new SourceFile(name, mutant)));
                    if (error is not null && !(error is InvalidInputException && error.Message.Contains(name)))
                    {
                        faults.TryAdd(error.StackTrace, $"{name}, seed {seed}: {error}");
                    }
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join("\n", faults.Values));
    }

    // Each is tried by itself, since a file with no matrix in it ends the first.
    private static Action<SourceFile>[] UsesOf(string name)
    {
        if (MeshFile.HasMeshExtension(name))
        {
            return [file => CheckArrays(new MeshFile(file)), file => CheckArrays(new(file, mergesVertices: true))];
        }

        return name.EndsWith(".csv", StringComparison.Ordinal)
            ? [file => CheckVector(file, "x"), file => CheckVector(file, null)]
            : [file => new ArraySource(file).ReadMatrix(null), file => CheckVector(file, null)];
    }

    private static void CheckArrays(MeshFile file) =>
        Assert.All(file.PointArrayNames, name => Assert.Equal(file.Mesh.VertexCount, file.GetPointArray(name).Length));

    private static void CheckVector(SourceFile file, string name) =>
        Assert.All(new ArraySource(file).ReadVector(name), value => Assert.True(double.IsFinite(value)));

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (int changes = random.Next(1, 3); changes > 0 && bytes.Length > 0; changes--)
        {
            int start = random.Next(bytes.Length), end = Math.Min(bytes.Length, start + random.Next(1, 5));
            byte[] middle = random.Next(7) switch
            {
                0 => [],
                1 => Encoding.ASCII.GetBytes(Words[random.Next(Words.Length)]),
                2 => [.. bytes[start..end].Select(_ => (byte)0xFF)],
                3 => [.. bytes[start..end].Select(_ => (byte)0)],
                4 => [(byte)random.Next('0', '9' + 1), .. bytes[(start + 1)..end]],
                _ => [(byte)(bytes[start] ^ (1 << random.Next(8))), .. bytes[(start + 1)..end]],
            };
            bytes = random.Next(12) == 0 ? bytes[..start] : [.. bytes[..start], .. middle, .. bytes[end..]];
        }

        return bytes;
    }
}
