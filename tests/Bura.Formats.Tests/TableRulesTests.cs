using System.IO.Compression;
using System.Text;
using Bura.Formats.Arrays;
using Bura.Formats.Input;
using static Bura.Formats.Tests.Samples;

namespace Bura.Formats.Tests;

/// <summary>Which lines of a table are rows, and what is said of the others. A bar is a line break.</summary>
public class TableRulesTests
{
    private static readonly double[] Rain = [1.5, -2, 40];

    [Theory]
    [InlineData("station,x,rain|#0 Creek,7,1.5|Well #1,8,-2|%2,9,40")]
    [InlineData("id,x,rain|#1,7,1.5|#2,8,-2|#3,9,40")]
    [InlineData("# made 2020, by hand, twice|station,x,rain|a,7,1.5|# wet, windy, cold|b,8,-2|c,9,40")]
    [InlineData("station,x,rain|S0,7,1.5|S1,8,-2|17,9,40")]
    [InlineData("x,rain,zinc|7,1.5,<0.5|8,-2,<0.5|9,40,3")]
    [InlineData("x,rain,zinc|7,1.5,bdl|8,-2,4|9,40,3")]
    [InlineData("#,x,rain|1,7,1.5|2,8,-2|3,9,40")]
    [InlineData("# by numpy|# x,rain|7,1.5|8,-2|9,40")]
    [InlineData("# x rain|7 1.5|8 -2|9 40")]
    [InlineData("# rain|1.5|-2|40")]
    [InlineData("x,rain,flags|7,1.5,a;b|8,-2,a;b|9,40,a;b")]
    [InlineData("rain;depths|1,5;1, 2, 3, 4|-2;1, 2, 3, 4|40;1, 2, 3, 4")]
    [InlineData("rain,2019,2020,2021|1.5,1,1,1|-2,2,2,2|40,3,3,3")]
    [InlineData("Year,2020,|x,rain,z|7,1.5,1|8,-2,1|9,40,1")]
    [InlineData("place,place,weather|name,x,rain|a,7,1.5|b,8,-2|c,9,40")]
    [InlineData("pipe,rain|5\" wide,1.5|b,-2|\"two|lines\",40")]
    [InlineData("```csv|x,rain|7,1.5|8,-2|9,40|```")]
    [InlineData("Year:,2020|name,rain|a,1.5|b,-2|c,40")]
    [InlineData("Report, May 2020|My data|name\tnote\train|a\t\t1.5|b\t7\t-2|# run 2|c\t\t40")]
    [InlineData("x rain|7,5 1,5|8,5 -2|9,5 40")]
    public void EveryRowIsReadWhetherOrNotTheColumnIsKnownBeforehand(string text)
    {
        Assert.Equal(Rain, TableOf(text).GetNumbers("rain"));
        Assert.Equal(Rain, TableOf(text, "rain").GetNumbers("rain"));
        Assert.All(TableOf(text, "x", "rain").Warnings, warning => Assert.Contains("for a title", warning.Message));
    }

    [Theory]
    [InlineData("# a, b|Report, May 2020|x note rain|10.5 NA 1.5", 1)]
    [InlineData("Report, May 2020|Report, May 2020|idx note rain|0 7 1.5|1 ok -2|2 NA 40", 3)]
    [InlineData("Report, May 2020|My data|10.5 7 1.5|# run 2", 1)]
    [InlineData("Report, May 2020|S1 7 1.5|S1 NA -2|S2 ok 40", 3)]
    [InlineData("My own data|Rain in 2020|name note rain|a ok 1.5|b ok -2", 2)]
    [InlineData("Survey 3|name rain|a 1.5|b -2", 2)]
    [InlineData("Rain in 2020|Run 2 of 5|,rain|0,1.5", 1)]
    [InlineData("Report,2020|note;rain|ok;1,5", 1)]
    [InlineData("Report,2020|10.5,1.5", 1)]
    [InlineData("My data|rain|1,5", 1)]
    [InlineData("Year:;2020|1,5|-2|40", 3)]
    [InlineData("Year:\t2020|1,5|-2", 2)]
    public void ATitleIsNoRowAndHidesNone(string text, int rows)
    {
        Table table = TableOf(text);
        Assert.Equal(Rain[..rows], table.GetNumbers(text.Contains("rain") ? "rain" : $"{table.Names.Count}"));
    }

    [Theory]
    [InlineData("name note n|a ok 2020|b ok 15")]
    [InlineData("a ok 2020|b ok 15")]
    public void ARowThatHoldsAYearIsNoTitle(string text) => Assert.Equal([2020, 15], TableOf(text).GetNumbers("3"));

    [Theory]
    [InlineData("7,1.5,<0.5|8,-2,<0.5|9,40,3")]
    [InlineData("7,1.5,bdl|8,-2,4|9,40,3")]
    [InlineData("#0 Creek,1.5|S1,-2|17,40")]
    public void AColumnThatNobodyAskedForMakesNoHeading(string text) =>
        Assert.Equal(Rain, TableOf(text, "2").GetNumbers("2"));

    [Theory]
    [InlineData("name,x,rain|,-,-|a,7,1.5|b,8,-2|c,9,40", "line 2: ',-,-' holds no number")]
    [InlineData("x,rain|km,mm|7,1.5|8,-2|9,40", "line 2: 'km,mm' holds no number")]
    [InlineData("name,x,rain|a,7,1.5|b,8,-2|c,9,40|Total,24,39.5", "line 5: the row 'Total' sums up")]
    [InlineData("x,rain|7,1.5|# 7.5,3|8,-2|9,40", "line 3: '# 7.5' has the shape of a row")]
    [InlineData("name rain|a 1.5|# run 2|b -2|c 40", "line 3: '# run' has the shape of a row")]
    [InlineData("name,rain|a,1.5|b,-2|Mean,40", "line 4: the row 'Mean' is read as data")]
    public void ALineThatIsLeftOutOrInDoubtIsNamed(string text, string expected) =>
        Assert.All(new[] { TableOf(text), TableOf(text, "rain") }, table =>
        {
            Assert.Equal(Rain, table.GetNumbers("rain"));
            Assert.Contains(expected, Assert.Single(table.Warnings).Message);
        });

    [Fact]
    public void ATotalIsRefusedWhereNoWarningCanBeGiven()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("f.csv", "name,f\na,1\nb,2\nTotal,3\n");
        Refused("the row 'Total'", () => ArrayFile.ReadVector(path));
        Assert.Equal([1, 2], ArrayFile.ReadVectorWithWarnings(path, null, out var warnings));
        Assert.Single(warnings);
        Refused("line 2", () => ArrayFile.ReadVector(folder.Write("g.csv", "name,f\na,bdl\nb,2\n"), "f"));
    }

    [Fact]
    public void CommasThatCouldFollowAnIndexOrBeDecimalAreWarnedOf() =>
        Assert.Contains("not as decimal marks", Assert.Single(TableOf("f|1,5|2,7", "f").Warnings).Message);

    [Fact]
    public void AnInfinityIsNoMissingValue() =>
        Refused("line 3: the value 'inf' is not finite", () => TableOf("x,f|1,2|2,inf|3,NaN").GetNumbers("f"));

    [Theory]
    [InlineData("f|1,5|-2|40")]
    [InlineData("f|\"1,5\"|-2|4,0e1")]
    [InlineData("1,5;|-2;|40;")]
    [InlineData("A title|f|1.5 # peak|% note|-2|40")]
    public void AllReadersAgreeOnOneColumn(string text)
    {
        SourceFile file = Source("f.csv", text.Replace('|', '\n'));
        Assert.Equal(Rain, VectorFile.Read(file.Open()));
        Assert.Equal(Rain, new ArraySource(file).ReadVector(null));
        Assert.Equal(Rain, new Table(file).GetNumbers("1"));
    }

    [Theory]
    [InlineData("", ",")]
    [InlineData("", "1\n")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n1 1 1000000000\n", "1 1\n")]
    public void ASmallArchiveOfTooManyValuesIsRefusedWithTheLimit(string start, string repeated)
    {
        byte[] member = Gzip(string.Concat(Enumerable.Repeat(repeated, 1 << 20)));
        byte[] archive = [.. Gzip(start), .. Enumerable.Repeat(member, 17).SelectMany(bytes => bytes)];
        var file = new SourceFile("f.gz", archive);
        Refused("the limit of", () => new ArraySource(file).ReadVector(null));
        Refused("the limit of", () => new Table(file));
    }

    [Fact]
    public void AVectorIsWrittenAsItsNameSaysOrNotAtAll()
    {
        using var folder = new ScratchFolder();
        foreach (string path in new[] { folder.PathTo("u.npz"), folder.PathTo("u.mat") })
        {
            ArrayFile.Write(path, Rain);
            Assert.Equal(Rain, ArrayFile.ReadVector(path, "u"));
        }

        Assert.Throws<InvalidInputException>(() => ArrayFile.Write(folder.PathTo("u.xlsx"), Rain));
        Assert.Throws<InvalidInputException>(() => Table.Write(folder.PathTo("u.xlsx"), ("u", Rain)));
        Assert.False(File.Exists(folder.PathTo("u.xlsx")));
    }

    private static Table TableOf(string text, params string[] asked) =>
        new(Source("f.csv", text.Replace('|', '\n') + "\n"), asked);

    private static byte[] Gzip(string text)
    {
        using var archive = new MemoryStream();
        using (var gzip = new GZipStream(archive, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return archive.ToArray();
    }
}
