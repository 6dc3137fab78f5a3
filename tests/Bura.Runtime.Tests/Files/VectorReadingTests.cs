using static Bura.Runtime.Tests.Files.FileSamples;

namespace Bura.Runtime.Tests.Files;

public class VectorReadingTests
{
    [Theory]
    [InlineData("1.5|0|-2000|")]
    [InlineData("1.5\r|0\r|-2D3")]
    [InlineData("\uFEFFf|1.5|0|-2e3|")]
    [InlineData("sep=;|Load, case 2|\"\"|\"f (W/m²)\";;|\"1.5\";;|0;;|;;|-2000;;|")]
    [InlineData("# saved by a script|  1.5  # peak|% note|0,|\u00A0−2000\u00A0||")]
    [InlineData("f|1,5|0|-2.000|")]
    [InlineData("1,5;|0;|-2.000,0;|")]
    [InlineData("MM array real general|3 1|1.5|0|-2000|")]
    [InlineData("MM array real general|1 3|1.5|0|-2000|")]
    [InlineData("MM coordinate real general|3 1 3|3 1 -2000|1 1 1|1 1 0.5|")]
    [InlineData("%%MatrixMarket vector array real general|3|1.5|0|-2000|")]
    [InlineData("%MatrixMarket vector coordinate real general|3 2|1 1.5|3 -2000|")]
    [InlineData("% from a matrix array real general|1.5|0|-2000|")]
    [InlineData("%% once a vector array real general|1.5|0|-2000|")]
    [InlineData("%was a matrix coordinate real symmetric|1.5|0|-2000|")]
    [InlineData("% matrix array real general|1.5|0|-2000|")]
    [InlineData("% MatrixMarket vector was the source|1.5|0|-2000|")]
    [InlineData("%% MatrixMarket export, less its header|1.5|0|-2000|")]
    [InlineData("% from a matrix array real general|MM array real general|3 1|1.5|0|-2000|")]
    [InlineData("% MatrixMarket vector array real general|3|1.5|0|-2000|")]
    public void EverySpellingGivesTheSameVector(string text)
    {
        Assert.Equal([1.5, 0, -2000], Vector(text));
        Assert.Equal([1.5, 0, -2000], Vector(Gzip(Bytes(text))));
    }

    [Theory]
    [InlineData("1,5|2,5|", "line 1: '1,5' has more than one column, or a decimal comma")]
    [InlineData("f|2.5|\"1,5\"|", "line 3: '1,5' has a decimal comma, but '2.5' has a point")]
    [InlineData(",5|1|", "line 1: ',5' has more than one column, or a decimal comma")]
    [InlineData("f|7,234|", "line 2: '7,234' could hold a decimal mark")]
    [InlineData("f|1,5|2,7|", "could follow an index")]
    [InlineData(",f|0,|1,|", "line 1: ',f' has more than one column")]
    [InlineData("1 234.5|", "line 1: '1 234.5' has more than one column")]
    [InlineData("x;f|1;2,5|", "line 2: '1;2,5' has more than one column, or a decimal comma")]
    [InlineData("1,2,3|", "more than one column")]
    [InlineData("1.O|2|", "line 1: '1.O' is not a number")]
    [InlineData("f|about 1.5|2|", "line 2: 'about 1.5' could be a heading or a value")]
    [InlineData("f|１５|2|", "line 2: '１５' is not a number")]
    [InlineData("f,note|1.5,checked|", "line 2: '1.5,checked' has more than one column")]
    [InlineData("nan|2|", "line 1: the value 'nan' is not finite")]
    [InlineData("f|NA|2|", "line 2: 'NA' marks a missing value")]
    [InlineData("1|#DIV/0!|2|", "line 2: '#DIV/0!' marks a missing value")]
    [InlineData("1|\"\"|2|", "line 2: the cell is empty")]
    [InlineData("f|\"\"|2|", "line 2: the cell is empty")]
    [InlineData("1|total|", "line 2: 'total' is not a number")]
    [InlineData("f|", "holds no numbers")]
    [InlineData("MM array real general|2 2|1|2|3|4|", "line 2: this is a 2 by 2 matrix")]
    [InlineData("%%Matrix Market vector array real general|2|1|2|", "line 1: the banner")]
    [InlineData("% MatrixMarkt vector array real general|2|1|2|", "line 1: the banner")]
    [InlineData("%MatirxMarket vector array real general|2|1|2|", "line 1: the banner")]
    [InlineData("%%MM vector array real general|2|1|2|", "line 1: the banner")]
    [InlineData("% vector array real general|2|1|2|", "line 1: the banner")]
    [InlineData("% MatrixMarket vector aray real general|2|1|2|", "line 1: the banner's format")]
    [InlineData("MM coordinate real general|2 1 2|2 1 1e308|2 1 1e308|", "row 2 add up to more")]
    public void BadFilesAreRefusedWithPlaceAndCause(string text, string expected)
    {
        string message = Refusal(() => Vector(text));
        Assert.StartsWith("f.txt", message);
        Assert.Contains(expected, message);
    }
}
