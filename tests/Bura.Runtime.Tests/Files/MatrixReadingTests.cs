using System.Text;
using Bura.Files;
using static Bura.Runtime.Tests.Files.FileSamples;

namespace Bura.Runtime.Tests.Files;

public class MatrixReadingTests
{
    [Theory]
    [InlineData(Clean)]
    [InlineData("MM coordinate real symmetric|3 3 5|3 3 2|1 2 -1|2 2 4|2 3 -.25|1 1 1500")]
    [InlineData("MM coordinate real general|3 3 7|1 1 1500|2 1 -1|1 2 -1|2 2 4|3 2 -0.25|2 3 -0.25|3 3 2|")]
    [InlineData("MM coordinate real symmetric|3 3 7|1 1 1000|2 1 -0.5|2 2 4|3 2 -0.25|3 3 2|1 1 500|2 1 -0.5|")]
    [InlineData("MM array real symmetric|3 3|1500|-1|0|4|-0.25|2|")]
    [InlineData("MM array double general|3 3|1500|-1|0|-1|4|-0.25|0|-0.25|2|")]
    [InlineData(
        "|  %matrixMARKET\tMATRIX Coordinate REAL Hermitian |% é||\t3\t3\t5 |1  1 1500|%|2 1 -1 % note||2 2 +4.|3 2 "
            + "−0.25|3 3 2||% end|\u001a"
    )]
    [InlineData("MM coordinate real symmetric|3 3 5|1 1 1.5D+03|2 1 -1d0|2 2 0.4+001|3 2 -2.5Q-1|3 3 2E0|")]
    [InlineData("MM coordinate real symmetric|3 3 5|1.0e+00 1.0e+00 1500|2.0 1.0 -1|02 +2 4|3 2 -0.25|3 3 2|")]
    public void EverySpellingGivesTheSameMatrix(string text) => Assert.Equal(CleanEntries, Dense(Matrix(text)));

    [Fact]
    public void IntegersAndPatternsAreRead()
    {
        Assert.Equal([2, -1, -1, 3], Dense(Matrix("MM coordinate integer symmetric|2 2 3|1 1 2|2 1 -1|2 2 3|")));
        Assert.Equal([1, 1, 1, 0], Dense(Matrix("MM coordinate pattern symmetric|2 2 2|1 1|2 1|")));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    [InlineData("iso-8859-1")]
    public void EncodingsLineEndingsAndGzipDoNotMatter(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string ending in new[] { "\n", "\r\n", "\r" })
        {
            byte[] text = encoding.GetBytes(
                Expand(Clean.Replace("|3 3 5", "|% Größe ±\u0085|3 3 5", StringComparison.Ordinal))
                    .Replace("\n", ending, StringComparison.Ordinal));
            byte[] marked = [.. encoding.Preamble, .. text];
            Assert.Equal(CleanEntries, Dense(Matrix(marked)));
            Assert.Equal(CleanEntries, Dense(Matrix(Gzip(marked))));
            if (!name.StartsWith("utf-32", StringComparison.Ordinal))
            {
                Assert.Equal(CleanEntries, Dense(Matrix(text)));
            }
        }
    }

    [Fact]
    public void GzipMayHaveSeveralMembersOrPadding()
    {
        byte[] text = Bytes(Clean);
        Assert.Equal(CleanEntries, Dense(Matrix([.. Gzip(text[..60]), .. Gzip(text[60..])])));
        Assert.Equal(CleanEntries, Dense(Matrix([.. Gzip(text), .. new byte[512]])));
    }

    [Fact]
    public void TrianglesMayDifferByRoundingOnly()
    {
        Assert.Equal(-0.3, Matrix("MM array real general|2 2|2|-0.3|-0.30000000000000004|2|")[0, 1], 1e-16);
        Assert.Equal(-0.3333335, Matrix("MM array real general|2 2|2.14286|-0.333333|-0.333334|2.28571|")[0, 1], 1e-16);
        Assert.Contains(
            "not symmetric", Refusal(() => Matrix("MM array real general|2 2|2.14286|-0.333333|-0.333343|2.28571|")));
        Assert.Contains("not symmetric", Refusal(() => Matrix("MM array real general|2 2|2|-1|-1.000001|2|")));
    }

    [Theory]
    [InlineData("", "line 1: the file is empty")]
    [InlineData("2 2 1|1 1 1|", "line 1: '2 2 1' comes before any Matrix Market banner")]
    [InlineData(
        "A title   KEY|  4 1 1 2 0|RSA   3  3  5  0|(16I5) (16I5) (4E20.12)|", "line 3: this is a Harwell-Boeing")]
    [InlineData("MM coordinate complex general|1 1 1|1 1 1 0|", "line 1: the values are complex")]
    [InlineData("MM coordinate real skew-symmetric|2 2 1|2 1 1|", "line 1: the matrix is skew-symmetric")]
    [InlineData("MM coordinate real general|%|2 3 0|", "line 3: the matrix is not square: 2 by 3")]
    [InlineData("MM array real general|2 1|1|2|", "This is a vector")]
    [InlineData("MM array real general|2 2 4|", "line 2: the size line has '4' left over")]
    [InlineData("MM coordinate real general|0 0 0|", "line 2: the number of rows is 0")]
    [InlineData(
        "MM coordinate real general|2 2 1|0 1 1|",
        "line 3: row 0 is out of range: it must be from 1 to 2. Matrix Market counts from 1")]
    [InlineData("MM coordinate real general|2 2 1|1 4294967297 1|", "line 3: column 4294967297 is out of range")]
    [InlineData("MM coordinate real general|2 2 1|1 1.5 1|", "line 3: the column '1.5' is not a whole number")]
    [InlineData("MM coordinate real general|2 2 1|1 1 NaN|", "line 3: the value 'NaN' is not finite")]
    [InlineData("MM coordinate real general|2 2 1|1 1 -inf|", "line 3: the value '-inf' is not finite")]
    [InlineData("MM coordinate real general|2 2 1|1 1 1e309|", "line 3: '1e309' is too large")]
    [InlineData("MM coordinate real general|2 2 1|1 1 1,5|", "line 3: '1,5' has a decimal comma")]
    [InlineData("MM coordinate real general|2 2 1|1 1 1 0|", "line 3: '0' is left over")]
    [InlineData("MM coordinate real general|2 2 1|1 1 \u001b[2J|", "line 3: '?[2J' is not a number")]
    [InlineData("MM coordinate real general|2 2 1|1 1 1|2 2 1|", "line 4: '2 2 1' is more than the 1 entries")]
    [InlineData("MM coordinate real general|2 2 2|1 1 1|", "line 3: the file is cut short: it ends after 1 of the 2")]
    [InlineData(
        "MM coordinate real general|2 2 2|1 1 1|2 2 1.5e-",
        "line 4: the file is cut short in the middle of the number")]
    [InlineData("MM coordinate real general|2 2 2|1 1 1e308|1 1 1e308|", "holds Infinity at (1, 1)")]
    [InlineData("MM coordinate real general|2 2 2|1 2 1|2 1 2|", "not symmetric: (2, 1) is 2 but (1, 2) is 1")]
    [InlineData("MM coordinate real symmetric|2 2 2|1 2 1|2 1 1|", "has both (2, 1) and (1, 2)")]
    [InlineData("PK\u0003\u0004", "is a zip archive")]
    public void BadFilesAreRefusedWithPlaceAndCause(string text, string expected)
    {
        string message = Refusal(() => Matrix(text));
        Assert.StartsWith("a.mtx", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("MM coordinate real symmetric|2000000000 2000000000 1|1 1 1|")]
    [InlineData("MM coordinate real symmetric|200000000 200000000 1|1 1 1|")]
    [InlineData("MM coordinate real symmetric|200000000 200000000 2000000000|1 1 1|")]
    [InlineData("MM coordinate real symmetric|3 3 2000000000|1 1 1|")]
    [InlineData("MM array real general|200000000 200000000|1|")]
    [InlineData("MM array real general|200000000 1|1|")]
    [InlineData("MM coordinate real general|200000000 1 1|1 1 1|")]
    [InlineData("MM coordinate real general|200000000 1 2000000000|1 1 1|")]
    public void ClaimsOfTheSizeLineAllocateNothing(string text)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refusal(() => Matrix(text));
        Refusal(() => Vector(text));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void LinesAreCountedAcrossBuffersAndLongOnesAreRead()
    {
        string comments = string.Concat(Enumerable.Repeat("%\r\n", 100_000)) + new string('%', 200_000);
        Assert.Contains("line 100004:", Refusal(() => Matrix($"MM array real general|{comments}|1 1|x|")));
        Assert.Contains("line 1: the line is longer", Refusal(() => Matrix(new byte[LineReader.MaxLineLength + 1])));
    }

    [Fact]
    public void AWrongPathIsBadInput()
    {
        using var folder = new ScratchFolder();
        Assert.Contains(
            "none.mtx: the file does not exist", Refusal(() => MatrixMarket.ReadMatrix(folder.PathTo("none.mtx"))));
        Assert.Contains("is a folder", Refusal(() => VectorFile.Read(folder.Root)));
        Assert.Contains("is not a file name", Refusal(() => VectorFile.Read("")));
    }
}
