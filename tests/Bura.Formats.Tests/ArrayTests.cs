using Bura.Formats.Arrays;
using Bura.Formats.Input;
using static Bura.Formats.Tests.Samples;

namespace Bura.Formats.Tests;

public class ArrayTests
{
    [PeerFact]
    public void TheMatrixIsTheSameInEveryFormat() =>
        Assert.All(
            [.. Peer.Named("matrix-"), .. Peer.Named("both-")],
            name =>
            {
                SymmetricMatrix matrix = ArraysFromPeer(name).ReadMatrix(null);
                Assert.Equal([10, -1, -1, 11, -2, -2, 12, -3, -3, 13, -4, -4, 14, -5, -5, 15], matrix.Values.ToArray());
                Assert.Equal([0, 1, 0, 1, 2, 1, 2, 3, 2, 3, 4, 3, 4, 5, 4, 5], matrix.Columns.ToArray());
            });

    [PeerFact]
    public void TheVectorIsTheSameInEveryFormat() =>
        Assert.All(
            [.. Peer.Named("vector-"), .. Peer.Named("both-")],
            name => Assert.Equal([0, 1.5, 3, 4.5, 6, 7.5], ArraysFromPeer(name).ReadVector(null)));

    [PeerFact]
    public void ANamePicksAnArrayAndOnlyAmbiguityIsRefused()
    {
        Assert.Equal(20, ArraysFromPeer("pair.mat").ReadMatrix("M")[0, 0]);
        Assert.Equal(-1.5, ArraysFromPeer("both-collection.mat").ReadVector("x")[1]);
        Refused(
            "more than one square matrix. In the file, 'K' is 6 by 6; 'M' is 6 by 6.",
            () => ArraysFromPeer("pair.mat").ReadMatrix(null));
        Refused("no square matrix 'S'. In the file, 'K'", () => ArraysFromPeer("pair.mat").ReadMatrix("S"));
        Refused("pickled objects", () => ArraysFromPeer("pickle.npy").ReadVector(null));
        Refused("is complex", () => ArraysFromPeer("complex.npy").ReadVector(null));
    }

    [PeerFact]
    public void NoCutOrFlippedBitChangesACheckedMatrixSilently()
    {
        foreach (string name in new[] { "matrix-csc.npz", "both-collection.mat" })
        {
            byte[] bytes = Peer.Files[name];
            double[] right = ArraysFromPeer(name).ReadMatrix(null).Values.ToArray();
            for (int i = 0; i < bytes.Length; i += 3)
            {
                byte[] flipped = [.. bytes];
                flipped[i] ^= 0x10;
                foreach (byte[] damaged in new[] { flipped, bytes[..i] })
                {
                    Exception error = Record.Exception(() =>
                        Assert.Equal(
                            right, new ArraySource(new SourceFile(name, damaged)).ReadMatrix(null).Values.ToArray()));
                    Assert.True(error is null or InvalidInputException, $"{name}, byte {i}: {error}");
                }
            }
        }
    }

    [Fact]
    public void MatlabsHdf5IsRefusedWithItsCure() =>
        Refused("-v7", () => new ArraySource(Source("a.mat", "MATLAB 7.3 MAT-file".PadRight(124) + "\0\u0002IM")));

    [ExternalDataTheory]
    [InlineData("airfoil", 260)]
    [InlineData("knot", 239)]
    [InlineData("unit_square", 191)]
    public void RealMatlabFilesAreRead(string name, int size)
    {
        string path = Repository.ExternalPathTo($"meshes/pyamg/{name}.mat");
        Assert.Equal(size, ArrayFile.ReadMatrix(path).Size);
        Assert.Equal(size, ArrayFile.ReadVector(path, "B").Length);
    }
}
