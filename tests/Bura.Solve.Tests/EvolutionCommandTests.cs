using System.Xml.Linq;
using Bura.Discretization;
using Bura.Formats;
using MathNet.Numerics;

namespace Bura.Solve.Tests;

/// <summary>Exact states, fractional time, sums of powers and null vectors, against closed forms.</summary>
public sealed class EvolutionCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public EvolutionCommandTests()
    {
        // The normalised Laplacian of a path of three vertices has the eigenvalues 0, 1 and 2.
        double link = -Math.Sqrt(0.5);
        MatrixMarket.Write(
            folder.PathTo("path.mtx"),
            SymmetricMatrix.FromEntries(
                3, [0, 1, 1, 2, 2], [0, 0, 1, 1, 2], [1, link, 1, link, 1], StoredTriangles.One));
        MatrixMarket.Write(folder.PathTo("null.mtx"), [1, Math.Sqrt(2), 1]);
        MatrixMarket.Write(folder.PathTo("top.mtx"), [1, -Math.Sqrt(2), 1]);
        MatrixMarket.Write(folder.PathTo("four.mtx"), SymmetricMatrix.FromDiagonal([4]));
        MatrixMarket.Write(folder.PathTo("zero.mtx"), [0.0]);
        MeshFile.Write(folder.PathTo("rod.vtu"), Grid.UnitInterval(40).Triangulate());
    }

    public static TheoryData<string, double, double> ClosedForms => new()
    {
        {
            "four.mtx --alpha 0.5 --reaction 1 --time 0.5 --initial four.mtx",
            (4 * Math.Exp(-1.5)) + ((1 - Math.Exp(-1.5)) / 3),
            0
        },
        { "four.mtx --alpha 1.5 --time 0.25 --time-order 1/2", (1 - HalfOrderDecay(4)) / 8, 0 },
        {
            "four.mtx --alpha 0.5 --time 1 --time-order 0.5 --steps 200 --scheme second-order",
            (1 - HalfOrderDecay(2)) / 2,
            3e-6
        },
        { "four.mtx --alpha 0.5 --time 0 --initial four.mtx", 4, 0 },
        { "four.mtx --alpha -1/2 --plus 3 1/2", 1 / 6.5, 0 },
        { "four.mtx --alpha 0.5 --plus 1/4 -0.5", 1 / 2.125, 0 },
        { "four.mtx --alpha 1.5 --reaction 2", 0.1, 0 },
        { "path.mtx --null-vector null.mtx --alpha 0.5 --rhs top.mtx", Math.Sqrt(0.5), 0 },
    };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void TheFirstValueIsWithinTheBoundAndTheErrorOfTheSteps(string arguments, double exact, double errorOfSteps)
    {
        var (report, u) = Programs.Solution(folder, arguments.Split(' '));
        Assert.InRange(report.ErrorBound(), 0, 1e-8);
        Assert.Equal(exact, u[0], report.GetProperty("absoluteErrorBound").GetDouble() + errorOfSteps);
        Assert.Equal(0, report.GetProperty("warnings").GetArrayLength());
    }

    [Fact]
    public void ASeriesOfExactStatesKeepsItsBoundaryValues()
    {
        double eigenvalue = 6 * 1600 * (1 - Math.Cos(Math.PI / 40)) / (2 + Math.Cos(Math.PI / 40));
        Run(
                "rod.vtu --alpha 0.5 --source 2 --reaction 1 --dirichlet 2 --initial 2+sin(pi*x) --time 1 "
                    + "--time-order 0.5 --output u.pvd"
            )
            .EnsureSuccess();
        XElement[] states = [.. XDocument.Load(folder.PathTo("u.pvd")).Descendants("DataSet")];
        Assert.Equal(51, states.Length);
        Assert.All(states, state =>
        {
            double[] u = ArrayFile.ReadVector(folder.PathTo((string)state.Attribute("file")));
            Assert.Equal(2, u[0]);
            Assert.Equal(
                2 + HalfOrderDecay((Math.Sqrt(eigenvalue) + 1) * Math.Sqrt((double)state.Attribute("timestep"))),
                u[20],
                3e-8);
        });
    }

    [Fact]
    public void AStateThatHasDecayedGetsAnAbsoluteBound()
    {
        var run = Run("four.mtx --alpha 1 --time 1000 --initial four.mtx --rhs zero.mtx").EnsureSuccess();
        Assert.Matches(@"error bound  \S+e-3\d\d, absolute", run.Output);
        Assert.Contains("absolute bound holds", run.Errors);
    }

    [Theory]
    [InlineData("four.mtx --alpha 2.5 --time 1", "from 0 to 2")]
    [InlineData("four.mtx --alpha 0.5 --time 1 --time-order 1.5", "above 0 and at most 1")]
    [InlineData("four.mtx --alpha 0.5 --time-order 0.5", "go with --time")]
    [InlineData("four.mtx --approximation q000d8a50k6 --time 1", "go with --alpha")]
    [InlineData("four.mtx --alpha 0.5 --plus 1 1.6", "at most 1 apart")]
    [InlineData("four.mtx --alpha 0.5 --plus 1 1 --reaction 1", "Leave out --reaction")]
    [InlineData("rod.vtu --alpha 0.5 --time 1 --source t", "only with --steps")]
    [InlineData("path.mtx --alpha 0.5", "--null-vector FILE")]
    [InlineData("path.mtx --alpha 0.5 --null-vector top.mtx", "in row 2. Every value must be positive")]
    public void AMistakeNamesItsCure(string arguments, string phrase)
    {
        var run = Run(arguments);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(phrase, run.Errors);
    }

    private static double HalfOrderDecay(double z) => Math.Exp(z * z) * SpecialFunctions.Erfc(z);

    private ProcessResult Run(string arguments) => Programs.Solve(folder, arguments.Split(' '));
}
