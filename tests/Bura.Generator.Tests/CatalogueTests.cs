using System.Globalization;
using System.Reflection;
using Bura.Generator.Tests.Harness;
using Bura.Precompute;
using Microsoft.CodeAnalysis;

namespace Bura.Generator.Tests;

public class CatalogueTests
{
    private static readonly Lazy<Type> Catalogue = new(() =>
        UserProject.Returning("typeof(Bura.Catalogue)").Generate().Run<Type>());

    private delegate ReadOnlySpan<double> SpanGetter();

    [ExhaustiveFact]
    public void All792EntriesCompileToTheBitsOfTheirDataFiles()
    {
        var project = UserProject.Returning(
            $"new[] {{ {string.Join(", ", ThePapersCatalogue.Names.Select(name => $"typeof({name})"))} }}");

        var types = (project with { Documentation = DocumentationMode.None }).Generate().Run<Type[]>();

        Assert.Equal(792, types.Distinct().Count());
        Assert.All(types, type =>
        {
            AssertMatches(ReadWords(type.FullName), type);
            var approximation = (RationalApproximation)type.GetProperty("Approximation").GetValue(null);
            Assert.Same(approximation, type.GetProperty("Approximation").GetValue(null));
            Assert.Equal(
                Flatten(approximation), Flatten(Call<RationalApproximation>("Find", ShortNameOf(type.FullName))));
            Assert.Equal(Flatten(approximation), Flatten(Call<RationalApproximation>("Find", type.FullName)));
            AssertErrorIsTrueAndTight(
                approximation,
                type.GetMethod("Evaluate").CreateDelegate<Func<double, double>>(),
                ListOf(type, "ExtremalPoints"));
        });
    }

    [Theory]
    [InlineData("Q000D8A50K6", "q000d8a50k6")]
    [InlineData(" q000.d8.a50.k6 ", "q000d8a50k6")]
    [InlineData("Ura0.Q100.D0.A25.K5", "ura0-q100d0a25k5")]
    [InlineData("ura1-qq22d6a75k4", "qq22d6a75k4")]
    public void FindTakesTheSpellingsThatTheCommandTakes(string name, string shortName)
    {
        Assert.Equal(shortName, EntryNames.ShortName(EntryNames.Parse(name)));
        Assert.Equal(
            Flatten(Call<RationalApproximation>("Find", shortName)),
            Flatten(Call<RationalApproximation>("Find", name)));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("q000d8a50k9")]
    [InlineData("d8a50k6")]
    [InlineData("ura1q000d8a50k6")]
    [InlineData("q000d8a50k6 q000d8a50k7")]
    [InlineData("\u001b[2Jq000d8a50k6")]
    public void AnUnknownNameIsRefusedWithTheRule(string? name)
    {
        Assert.False(Call<bool>("TryFind", name, null));
        string message = Assert.Throws<InvalidInputException>(() => Call<object>("Find", [name])).Message;
        Assert.Contains("A name is like q000d8a50k6", message, StringComparison.Ordinal);
        Assert.DoesNotContain(message, char.IsControl);
    }

    [Theory]
    [InlineData(0.25, 1e-3, 0, 0, "q000d0a25k7")] // The paper's first example.
    [InlineData(0.5, 1e-4, 1e-8, 0, "q000d8a50k6")] // Its second.
    [InlineData(0.5, 1e-4, 2.5e-7, 0, "q000d7a50k6")]
    [InlineData(0.75, 1, 1, 400, "q400d6a75k3")]
    public void FindLeastDegreeCoversTheIntervalAndMeetsTheError(
        double alpha, double tolerance, double delta, double q, string expected) =>
        Assert.Equal(
            Flatten(Call<RationalApproximation>("Find", expected)),
            Flatten(Call<RationalApproximation>("FindLeastDegree", alpha, tolerance, delta, q)));

    [Theory]
    [InlineData(0.25, 1e-9, 0, "least error for this problem is 4.49e-4")]
    [InlineData(0.37, 1e-3, 0, "alpha = 0.25, 0.5 and 0.75")]
    [InlineData(0.5, double.NaN, 0, "must be positive")]
    [InlineData(0.5, 1e-3, 1e8, "from 0 to 1")]
    public void FindLeastDegreeSaysWhyNothingFits(double alpha, double tolerance, double delta, string expected) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<InvalidInputException>(() => Call<object>("FindLeastDegree", alpha, tolerance, delta, 0.0))
                .Message,
            StringComparison.Ordinal);

    [Fact]
    public void TheCatalogueHasNothingToInitialise() => Assert.Null(Catalogue.Value.TypeInitializer);

    private static T Call<T>(string method, params object[] arguments) =>
        (T)Catalogue.Value.GetMethod(method).Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private static double[] Flatten(RationalApproximation r) =>
        [r.Alpha, r.Q, r.Delta, (int)r.Measure, r.Error, r.Constant, .. r.Shifts, .. r.Weights];

    private static double[] ListOf(Type type, string name) =>
        type.GetProperty(name).GetMethod.CreateDelegate<SpanGetter>()().ToArray();

    private static string ShortNameOf(string type) =>
        type["Bura.".Length..].Replace("Ura1.", "").Replace("Ura0.", "ura0-").Replace(".", "").ToLowerInvariant();

    /// <summary>
    /// The numbers after each word of a data file, rounded by the platform and not by the generator's library.
    /// </summary>
    private static Dictionary<string, List<double>> ReadWords(string type)
    {
        var numbers = new Dictionary<string, List<double>>();
        List<double> current = null;
        foreach (
            string word in File.ReadAllText(Repository.PathTo($"precompute/data/catalogue/{ShortNameOf(type)}.bura"))
                .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            {
                current.Add(number);
            }
            else
            {
                numbers[word.Replace("-", "")] = current = [];
            }
        }

        return numbers;
    }

    private static void AssertMatches(Dictionary<string, List<double>> file, Type type)
    {
        double Constant(string name) =>
            Convert.ToDouble(type.GetField(name).GetRawConstantValue(), CultureInfo.InvariantCulture);
        void AssertBits(string key, IEnumerable<double> values) =>
            Assert.Equal(
                file[key.ToLowerInvariant()].Select(BitConverter.DoubleToInt64Bits),
                values.Select(BitConverter.DoubleToInt64Bits));

        Assert.All(["Alpha", "Q", "Delta", "Degree", "C0", "Constant"], name => AssertBits(name, [Constant(name)]));
        Assert.All(
            ["Poles", "Residues", "Zeros", "Shifts", "Weights", "ExtremalPoints", "Numerator", "Denominator"],
            name => AssertBits(name, ListOf(type, name)));
        Assert.All(
            ["Pole", "Residue"],
            name =>
                AssertBits(
                    name + "s", Enumerable.Range(1, (int)Constant("Degree")).Select(j => Constant($"{name}{j}"))));
        Assert.InRange(
            Constant("Error"), Math.BitIncrement(file["error"][0]), (file["error"][0] * (1 + 1e-11)) + 1e-15);
    }

    private static void AssertErrorIsTrueAndTight(
        RationalApproximation r, Func<double, double> evaluate, double[] peaks)
    {
        Assert.Equal(peaks.Select(r.Evaluate), peaks.Select(evaluate));
        double largest = peaks.Max(t =>
            Math.Abs(evaluate(t) - (Math.Pow(t, r.Alpha) / (1 + (r.Q * Math.Pow(t, r.Alpha))))));
        Assert.InRange(largest, r.Error * (1 - 1e-6), r.Error);
    }
}
