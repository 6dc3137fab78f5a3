namespace Bura.Runtime.Tests.Problems;

/// <summary>
/// Every stated bound against a reference of twice the precision, on matrices that are built to be hard.
/// </summary>
public class BoundPropertyTests
{
    // BURA_PROPERTY_CASES runs more.
    private static readonly int Cases = int.Parse(
        Environment.GetEnvironmentVariable("BURA_PROPERTY_CASES") ?? "120", null);

    private static readonly Dictionary<
        string,
        (Func<HardProblem, EllipticOperator, Random, bool> Check, double Share, double Met)
    > Functions = new()
    {
        // Each with its share of the cases, and the share of those that must meet a tolerance from 1e-3 to 1e-12.
        ["power"] = (CheckPower, 1, 0.95),
        ["high power"] = (CheckHighPower, 0.3, 0.95),
        ["sum"] = (CheckSum, 0.3, 0.9),
        ["evolution"] = (CheckEvolution, 0.2, 0.9),
        ["steps"] = (CheckCaputoSteps, 0.1, 0.9),
    };

    public static IEnumerable<object[]> MethodsAndFunctions =>
        from method in Enum.GetValues<SolverMethod>().Except([SolverMethod.Automatic])
        from function in Functions.Keys
        select new object[] { method, function };

    [Theory]
    [MemberData(nameof(MethodsAndFunctions))]
    public void EveryBoundHoldsAndMostMeetTheirTolerance(SolverMethod method, string function)
    {
        var (check, share, met) = Functions[function];
        int cases = (int)(share * Cases);
        List<string> faults = [];
        int solves = 0, withinTolerance = 0;
        for (int seed = 0; seed < cases; seed++)
        {
            var hard = new HardProblem(seed);
            try
            {
                var a = hard.Problem.Operator(
                    method,
                    new()
                    {
                        NullSpace = hard.HasNullSpace ? NullSpace.Constant : NullSpace.None,
                        NullVector = hard.NullVector,
                    });
                Measure.AtMost(a.Spectrum.Low, hard.Eigenvalues.Min(), "lower bound");
                Measure.AtMost(hard.Eigenvalues.Max(), a.Spectrum.High, "largest eigenvalue");
                var random = new Random(seed);
                for (int trial = 0; trial < 3; trial++, solves++)
                {
                    withinTolerance += check(hard, a, random) ? 1 : 0;
                }
            }
            catch (InvalidInputException) when (hard.Eigenvalues.Max() > 1e13 * hard.Eigenvalues.Min())
            {
                // So close to singular, a refusal is right too.
            }
            catch (Exception failure)
            {
                faults.Add(
                    $"Seed {seed}, condition {hard.Eigenvalues.Max() / hard.Eigenvalues.Min():G2}: {failure.Message}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20).Prepend($"{faults.Count} faults")));
        Assert.InRange(withinTolerance, met * solves, solves);
        Assert.InRange(solves, 0.9 * 3 * cases, 3 * cases);
    }

    [Fact]
    public void TheReferenceHasThirtyDigits()
    {
        var eigenvalues = new QuadSpectrum(
            new Quad[,]
            {
                { 3, 1 },
                { 1, 1 },
            },
            new Quad[,]
            {
                { 1, 0 },
                { 0, 1 },
            }).Eigenvalues;
        var root = eigenvalues.MaxBy(value => value.High) - 2;
        Assert.Equal(0, (root.Pow(6) - 8).High, 1e-29);
    }

    private static double Between(Random random, double low, double high) =>
        Math.Pow(10, low + ((high - low) * random.NextDouble()));

    private static double[] RandomVector(HardProblem hard, Random random, double unit) =>
        [.. Enumerable.Range(0, hard.Classes).Select(_ => unit * (random.NextDouble() - 0.3))];

    private static double RandomUnit(Random random) => random.Next(3) == 0 ? Math.Pow(10, random.Next(-40, 40)) : 1;

    private static bool CheckPower(HardProblem hard, EllipticOperator a, Random random)
    {
        double[] exponents =
        [
            random.NextDouble(),
            random.NextDouble(),
            1,
            1 + random.NextDouble(),
            2,
            -random.NextDouble(),
            -1,
        ];
        double alpha = exponents[random.Next(exponents.Length)], middle = Math.Pow(a.Spectrum.High, alpha);
        return CheckPower(
            hard,
            a,
            random,
            alpha,
            alpha is > 0 and <= 1 && random.Next(2) == 0 ? middle * Between(random, -14, 6) : 0);
    }

    private static bool CheckHighPower(HardProblem hard, EllipticOperator a, Random random)
    {
        double alpha = Math.Min(2, 1 + (1.2 * random.NextDouble()));
        return CheckPower(hard, a, random, alpha, Math.Pow(a.Spectrum.High, alpha) * Between(random, -14, 6));
    }

    private static bool CheckPower(HardProblem hard, EllipticOperator a, Random random, double alpha, double reaction)
    {
        double tolerance = Between(random, -3, -12);
        using var solver = a.Fractional(AnyAlpha.Families, alpha, reaction, tolerance);
        Quad atZero = reaction > 0 ? 1 / new Quad(reaction) : 0;
        return CheckSolve(
            hard,
            solver,
            random,
            lambda => 1 / (lambda.Pow(alpha) + reaction),
            atZero,
            tolerance,
            $"α = {alpha}, b = {reaction}");
    }

    private static bool CheckSum(HardProblem hard, EllipticOperator a, Random random)
    {
        double alpha = (2.5 * random.NextDouble()) - 1,
            exponent = alpha + Math.Clamp(2.4 * (random.NextDouble() - 0.5), -1, 1);
        double weight = Math.Pow(a.Spectrum.High, alpha - exponent) * Between(random, -6, 6),
            tolerance = Between(random, -3, -12);
        using var solver = a.SumOfPowers(AnyAlpha.Families, alpha, weight, exponent, tolerance);
        return CheckSolve(
            hard,
            solver,
            random,
            lambda => 1 / (lambda.Pow(alpha) + (weight * lambda.Pow(exponent))),
            0,
            tolerance,
            $"α = {alpha}, P = {exponent}");
    }

    private static bool CheckSolve(
        HardProblem hard,
        FractionalSolver solver,
        Random random,
        Func<Quad, Quad> function,
        Quad atZero,
        double tolerance,
        string what)
    {
        bool isLoad = random.Next(2) == 0;
        double[] f = RandomVector(hard, random, RandomUnit(random) * (isLoad ? hard.Problem.Mass![0, 0] : 1)),
            u = new double[solver.Size];
        var report = isLoad ? solver.SolveLoad(hard.Spread(f), u) : solver.Solve(hard.Spread(f), u);
        return Check(
            hard,
            hard.Apply(function, atZero, f, isLoad),
            u,
            report,
            tolerance,
            solver.DetailedWarnings,
            $"{what}, load = {isLoad}");
    }

    private static bool CheckEvolution(HardProblem hard, EllipticOperator a, Random random)
    {
        double[] exponents = [random.NextDouble(), random.NextDouble(), 1, 1 + random.NextDouble(), 2];
        double alpha = exponents[random.Next(exponents.Length)],
            order = random.Next(2) == 0 ? 1 : 0.6 + (0.35 * random.NextDouble());
        double rate = Math.Pow(a.Spectrum.Low, alpha),
            reaction = random.Next(3) == 0 ? rate * Between(random, -3, 1) : 0,
            tolerance = Between(random, -3, -12);
        double time = Math.Pow(Between(random, -6, 1.5) / rate, 1 / order);
        double[] times = [time, time * Between(random, -2, 0)];
        bool isLoad = random.Next(2) == 0;
        double unit = RandomUnit(random),
            sourceUnit = random.Next(3) == 0 ? 0 : unit * Math.Min(rate, 1e100) * Between(random, -2, 2);
        double[] initial = RandomVector(hard, random, random.Next(4) == 0 && sourceUnit > 0 ? 0 : unit),
            states = new double[2 * a.Size];
        double[] f = RandomVector(hard, random, sourceUnit * (isLoad ? hard.Problem.Mass![0, 0] : 1));

        using var evolution = a.EvolutionAt(AnyAlpha.Families, alpha, times, order, reaction, tolerance);
        _ = isLoad
            ? evolution.EvolveLoad(hard.Spread(initial), hard.Spread(f), states)
            : evolution.Evolve(hard.Spread(initial), hard.Spread(f), states);

        bool isMet = true;
        for (int i = 0; i < times.Length; i++)
        {
            var left = hard.Apply(
                lambda => Relaxation.Decay(order, times[i], lambda.Pow(alpha) + reaction),
                Relaxation.Decay(order, times[i], reaction),
                initial,
                false);
            var added = hard.Apply(
                lambda => Relaxation.Response(order, times[i], lambda.Pow(alpha) + reaction),
                Relaxation.Response(order, times[i], reaction),
                f,
                isLoad);
            string what = $"α = {alpha}, β = {order}, b = {reaction}, t = {times[i]}, load = {isLoad}";
            isMet &= Check(
                hard,
                [.. left.Zip(added, (x, y) => x + y)],
                states[(i * a.Size)..],
                evolution.Reports[i],
                tolerance,
                evolution.DetailedWarnings,
                what);
        }

        return isMet;
    }

    // The reference takes the same steps on each eigenvalue alone, at a much tighter tolerance, and its own bound is
    // allowed for.
    private static bool CheckCaputoSteps(HardProblem hard, EllipticOperator a, Random random)
    {
        const int Steps = 6;
        double alpha = 1.5 * random.NextDouble(),
            order = 0.5 + (0.5 * random.NextDouble()),
            tolerance = Between(random, -3, -9);
        double rate = Math.Pow(a.Spectrum.Low, alpha), step = Math.Pow(Between(random, -4, 0) / rate, 1 / order);
        var scheme = (TimeScheme)random.Next(2);
        double[] initial = RandomVector(hard, random, RandomUnit(random)), u = hard.Spread(initial);
        (double Error, double Bound) Run(EllipticOperator on, double exponent, double aim, double[] state)
        {
            using var stepper = on.CaputoEvolution(AnyAlpha.Families, exponent, order, step, scheme, tolerance: aim);
            while (stepper.Steps < Steps)
            {
                stepper.Step(state);
            }

            return (stepper.AbsoluteErrorBound, stepper.ErrorBound);
        }

        double doubt = 0;
        Quad Growth(double x)
        {
            double[] state = [1];
            var number = new EllipticOperator(SymmetricMatrix.FromDiagonal([Math.Sqrt(x)]));
            doubt = Math.Max(doubt, Run(number, 2, 1e-12, state).Error);
            return state[0];
        }

        var (bound, relative) = Run(a, alpha, tolerance, u);
        var exact = hard.Apply(lambda => Growth(lambda.Pow(alpha).High), 1, initial, false);
        Measure.AtMost(
            hard.Norm(exact.Zip(u, (x, y) => x - y)),
            bound + (doubt * a.Norm(hard.Spread(initial))),
            $"error for α = {alpha}, β = {order}, {scheme}");
        return relative <= 10 * Steps * tolerance;
    }

    private static bool Check(
        HardProblem hard,
        Quad[] exact,
        double[] u,
        SolveReport report,
        double tolerance,
        IEnumerable<ResultWarning> warnings,
        string what)
    {
        double error = hard.Norm(exact.Zip(u, (x, y) => x - y));
        Measure.AtMost(error, report.AbsoluteErrorBound, $"absolute error for {what}");
        Measure.AtMost(error == 0 ? 0 : error / hard.Norm(exact), report.ErrorBound, $"relative error for {what}");
        Assert.True(
            report.ErrorBound <= tolerance
                || warnings.Any(warning =>
                    warning.Cause is WarningCause.ToleranceMissed or WarningCause.OnlyAbsoluteBound));
        return report.ErrorBound <= tolerance;
    }
}
