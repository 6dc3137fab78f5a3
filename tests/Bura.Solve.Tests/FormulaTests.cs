using System.Globalization;
using Bura.Discretization;
using Bura.Solve.Formulas;

namespace Bura.Solve.Tests;

public class FormulaTests
{
    private const string Signs = "()+-*/^<>=,. eExt1\0π";

    private static readonly Position Place = new(0.3, -1.7, 2.5);

    [Fact]
    public void RandomFormulasHaveTheValueOfTheirTree() => Assert.All(Enumerable.Range(0, 500), seed =>
    {
        var (text, value) = Tree(new Random(seed), depth: 4);
        Assert.Equal(value, Parse(text).At(Place));
    });

    [Fact]
    public void ADamagedFormulaIsReadOrItsFaultPointedAt() => Assert.All(Enumerable.Range(0, 3000), seed =>
    {
        var random = new Random(seed);
        string text = Tree(random, depth: 2).Text;
        int at = random.Next(text.Length), resume = Math.Min(text.Length, at + random.Next(4));
        text = text[..at] + new string(Signs[random.Next(Signs.Length)], random.Next(3)) + text[resume..];
        if (Record.Exception(() => Parse(text).At(Place)) is { } fault)
        {
            Assert.Contains(">>>", Assert.IsType<UsageException>(fault).Message);
        }
    });

    [Fact]
    public void NestingIsLimitedByLength()
    {
        Assert.Equal(Place.X, Parse(new string('(', 999) + "x" + new string(')', 999)).At(Place));
        Assert.Contains("limit of 2000", Assert.Throws<UsageException>(() => Parse(new string('(', 100_000))).Message);
    }

    private static Formula Parse(string text) => new FormulaParser("--source", text, allowsTime: false).Parse();

    private static (string Text, double Value) Tree(Random random, int depth)
    {
        if (depth == 0)
        {
            double number = Math.Exp(-30 * Math.Pow(random.NextDouble(), 8));
            (string, double)[] leaves =
            [
                ("x", Place.X),
                ("y", Place.Y),
                ("z", Place.Z),
                ("pi", Math.PI),
                (number.ToString(CultureInfo.InvariantCulture), number),
            ];
            return leaves[random.Next(leaves.Length)];
        }

        var ((a, x), (b, y)) = (Tree(random, depth - 1), Tree(random, random.Next(depth)));
        (string, double)[] branches =
        [
            ($"({a} - {b} + {a})", x - y + x),
            ($"({a}+{b}*{a})", x + (y * x)),
            ($"({a}/{b}*{a})", x / y * x),
            ($"(-{a}^2)", -Math.Pow(x, 2)),
            ($"sin({a})", Math.Sin(x)),
            ($"max({a}, {b})", Math.Max(x, y)),
        ];
        return branches[random.Next(branches.Length)];
    }
}
