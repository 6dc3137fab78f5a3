using Bura.Formats.Arrays;
using static Bura.Formats.Tests.Samples;

namespace Bura.Formats.Tests;

public class TableTests
{
    internal const string Stations =
        "Rain in May\n\nplace;x;\"rain; mm\"\n\"Ry \"\"Nord\"\"\";1,5;NA\n=Aby;-2;1.234,5\n# it's \"dry\nOe;3;\n";

    [Theory]
    [InlineData(",f\n0,1.5\n1,-2\n2,1234\n", null)]
    [InlineData("f,\n1.5,0\n-2,1\n1234,2\n", null)]
    [InlineData("\t1.5\n\t-2\n\t1234\n", null)]
    [InlineData("place,x,f\na,about 7,1.5\nb,8,-2\nc,9,1234\n", "f")]
    [InlineData(",0\n0,1.5\n1,-2\n2,1234\n", null)]
    [InlineData("0,1.5\n1,-2\n2,1234\n", null)]
    [InlineData("\"\",\"x\"\r\n\"1\",1.5\r\n\"2\",-2\r\n\"3\",1234\r\n", null)]
    [InlineData("\"x\"\n\"1\" 1.5\n\"2\" -2\n\"3\" 1234\n", null)]
    [InlineData("\"\";\"x\"\n\"1\";1,5\n\"2\";-2\n\"3\";1234\n", null)]
    [InlineData("f\n1,5\n-2\n1234\n", null)]
    [InlineData("name,f\na,1.5\nb,-2\n\"c, d\",\"1,234\"\n", null)]
    [InlineData("sep=;\nx;F\n7;1,5\n8;-2\n9;1.234\n;\n", "f")]
    [InlineData("x\tf\n7\t1,5\n8\t-2\n9\t1234\n", "f")]
    [InlineData("# by numpy\n  7.0   1.5\n  8.0  -2.0\n  9.0  1.234e3\n", "2")]
    [InlineData("A title, with a comma\nx,y,f\n7,,1.5\n8,NA,-2\n9,1,1234\n", "f")]
    public void AVectorIsReadAsPeopleSaveIt(string text, string? column) =>
        Assert.Equal([1.5, -2, 1234], new ArraySource(Source("f.csv", text)).ReadVector(column));

    [Theory]
    [InlineData("0,5\n1,25\n2,75\n", null, "two columns, or one with a decimal comma")]
    [InlineData("# wet, cold\n0,5\n1,25\n", null, "two columns, or one with a decimal comma")]
    [InlineData("x,f\n7,1\n8,2\n", null, "more than one column of numbers: 'x', 'f'")]
    [InlineData("x,f\n7,1\n8,2\n", "g", "no column 'g'. Its columns: 'x', 'f'")]
    [InlineData("x,f\n7,\n8,2\n", "f", "line 2: the cell is empty")]
    [InlineData(",f\n0,\n1,\n2,\n", null, "line 2: the cell is empty")]
    [InlineData(",f\n0,about 1\n1,2\n2,3\n", null, "line 2: 'about 1' is not a number")]
    [InlineData("x,f\n7,1\n8,2o\n", "f", "line 3: '2o' is not a number")]
    [InlineData("x;f\n7;1,5\n8;2.5\n", "f", "'1,5' has a decimal comma, but '2.5' has a point")]
    [InlineData("x,f\n7,\"1,234\"\n8,2\n", "f", "'1,234' could hold a decimal mark")]
    [InlineData("x,f\n7,1\n8,2,5\n", "f", "line 3: the row has 3 cells")]
    [InlineData("x,f\n7,1\n8\n", "f", "line 3: the row has 1 cells")]
    [InlineData("x,f\n7,1\n\"8,2\n9,3\n", "f", "line 3: a quote opens")]
    [InlineData("f,f\n7,1\n", "f", "several columns")]
    public void WhatIsAmbiguousIsRefusedWithItsCause(string text, string? column, string expected) =>
        Refused(expected, () => new ArraySource(Source("f.csv", text)).ReadVector(column));

    [Fact]
    public void RowsAreWrittenAgainWithMoreColumns()
    {
        using var folder = new ScratchFolder();
        var table = Table.Read(folder.Write("stations.csv", Stations));
        Assert.Equal(["place", "x", "rain; mm"], table.Names);
        Assert.Equal([double.NaN, 1234.5, double.NaN], table.GetNumbers("rain; mm"));
        Assert.Equal([4, 5, 7], Enumerable.Range(0, table.RowCount).Select(table.GetLine));

        table.WriteWith(folder.PathTo("out.csv"), [1, 0], ("=mean", [0.25, double.NaN]));
        Assert.Equal(
            "place;x;\"rain; mm\";'=mean\n'=Aby;-2;1.234,5;0,25\n\"Ry \"\"Nord\"\"\";1,5;NA;\n",
            File.ReadAllText(folder.PathTo("out.csv")));
    }

    [ExternalDataFact]
    public void ARealTableKeepsItsMissingValues()
    {
        var table = Table.Read(Repository.ExternalPathTo("fields/simulated.csv.gz"));
        Assert.Equal((150_000, 105_569), (table.RowCount, table.GetNumbers("temp").Count(double.IsFinite)));
    }
}
