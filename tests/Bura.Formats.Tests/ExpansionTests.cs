using System.IO.Compression;
using System.Text;
using Bura.Formats.Arrays;
using Bura.Formats.Input;
using static Bura.Formats.Tests.Samples;

namespace Bura.Formats.Tests;

/// <summary>A small file that would grow large in a reader is refused before it has taken the memory.</summary>
public class ExpansionTests
{
    // Each file is given only this much of its limit, so that the tests need little memory.
    private const int Room = 4 << 20;
    private const int Side = 1000;

    [Theory]
    [InlineData("", "v 0 0 0\n")]
    [InlineData("v 0 0 0\nv 1 0 0\nv 0 1 0\n", "f 1 2 3\n")]
    [InlineData("v 0 0 0\nv 1 0 0\nl", " 1 2")]
    public void PointsAndCellsCountAsUnpacked(string start, string repeated)
    {
        SourceFile file = WithLittleRoom(Source("a.obj", start + string.Concat(Enumerable.Repeat(repeated, 200_000))));
        Refused("beyond the limit", () => new MeshFile(file));
    }

    [Fact]
    public void BytesDoNotGrowToDoublesBeforeTheyAreRefused()
    {
        SourceFile matrix = Bools($"{Side}, {Side}", _ => true), vector = Bools($"{Side * Side},", _ => true);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refused("beyond the limit", () => new ArraySource(matrix).ReadMatrix(null));
        Refused("beyond the limit", () => new ArraySource(vector).ReadVector(null));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Room);
    }

    [Fact]
    public void ASparseMatrixThatIsStoredDenseTakesRoomOnlyForItsEntries()
    {
        SourceFile identity = Bools($"{Side}, {Side}", i => i % (Side + 1) == 0);
        Assert.Equal(Enumerable.Repeat(1.0, Side), new ArraySource(identity).ReadMatrix(null).Values.ToArray());
    }

    [Fact]
    public void ALackOfMemoryNamesTheFileAndTheLimit()
    {
        var error = Assert.Throws<InsufficientMemoryException>(
            () => Source("a.obj", "").WithinMemory(() => new byte[int.MaxValue]));
        Assert.Matches(@"^a\.obj: .* the limit of \d+ MiB", error.Message);
    }

    private static SourceFile WithLittleRoom(SourceFile file)
    {
        file.Allow((256 << 20) - Room);
        return file;
    }

    private static SourceFile Bools(string shape, Func<int, bool> isSet)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '|b1', 'fortran_order': False, 'shape': ({shape})}}\n");
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            using Stream entry = zip.CreateEntry("a.npy").Open();
            entry.Write([.. NpyFormat.Magic, 1, 0, (byte)header.Length, 0, .. header]);
            entry.Write([.. Enumerable.Range(0, Side * Side).Select(i => Convert.ToByte(isSet(i)))]);
        }

        return WithLittleRoom(new SourceFile("a.npz", packed.ToArray()));
    }
}
