using Bura.Solvers;
using Bura.Solvers.Direct;
using Bura.Solvers.Krylov;
using Bura.Solvers.Multigrid;

namespace Bura.Analysis;

/// <summary>
/// Ranks the methods by their prices. It is the only code that knows their kinds. Each is set up only when the ones
/// before it have failed or have been passed over, so that nothing is paid for that is not used.
/// </summary>
internal sealed class MethodChooser(Workload work, bool takesCheapProof)
{
    // Below these seconds, the sturdiest method's bounds and cheap further solves are worth more than any saving.
    private const double Trifling = 0.025;

    // A proof that takes no more seconds than this is always worth having.
    private const double CheapProof = 0.05;

    // From the leanest in memory to the least likely to fail.
    private readonly Method[] methods =
    [
        .. KeepsConjugateGradients ? [KrylovSolver.Method] : Array.Empty<Method>(),
        .. KeepsMultigrid ? [MultigridSolver.Method] : Array.Empty<Method>(),
        .. KeepsDirect ? [DirectSolver.Method] : Array.Empty<Method>(),
    ];

    // The trimmer finds these by name, and makes one false if BuraMethods leaves its method out.
    private static bool KeepsConjugateGradients => IsKept(SolverMethod.ConjugateGradients);

    private static bool KeepsMultigrid => IsKept(SolverMethod.Multigrid);

    private static bool KeepsDirect => IsKept(SolverMethod.Direct);

    public static Solver ForCallback(
        MatrixProduct stiffness, double[] massDiagonal, SolverOptions options, SolverSettings settings)
    {
        if (options.Method is not (SolverMethod.Automatic or SolverMethod.ConjugateGradients))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"The {options.Method.ToString().ToLowerInvariant()} method needs entries, and a callback gives none.",
                "Pass a SymmetricMatrix, or leave the method automatic.");
        }

        return KeepsConjugateGradients
            ? new CallbackSolver(stiffness, massDiagonal, options.LongestRow, settings)
            : throw LeftOut(SolverMethod.ConjugateGradients, "pass a SymmetricMatrix in place of the callback");
    }

    public IEnumerable<Candidate> Rank(SolverMethod name)
    {
        if (name == SolverMethod.Automatic && methods.Length > 1)
        {
            return ByPrice();
        }

        var method = Array.Find(methods, method => name == SolverMethod.Automatic || name == method.Name);
        return method is not null ? [Unlimited(method)] : throw LeftOut(name, "choose a method that is listed there");
    }

    private static bool IsKept(SolverMethod name) =>
        !AppContext.TryGetSwitch($"Bura.Methods.{name}", out bool isKept) || isKept;

    private static InvalidInputException LeftOut(SolverMethod name, string otherCure) => new(
        InputFault.BadSetting,
        $"The method {name} was left out of this program. Add it to BuraMethods in the project, or {otherCure}.");

    private Candidate Unlimited(Method method) => new(
        method.Create(work, work.Settings),
        takesCheapProof && method.TakesCheapProof && (work.IsSmall || work.ProofSeconds <= CheapProof));

    private IEnumerable<Candidate> ByPrice()
    {
        foreach (var trial in methods[^1].PriceOf(work).Seconds <= Trifling ? [] : Trials())
        {
            yield return trial;
        }

        if (Unlimited(methods[^1]) is { Solver.Fits: true } sturdiest)
        {
            yield return sturdiest;
        }

        yield return Unlimited(methods[0]);
    }

    /// <summary>The methods that promise to beat all sturdier ones, each limited to about its rival's time.</summary>
    private IEnumerable<Candidate> Trials()
    {
        var prices = Array.ConvertAll(methods, method => method.PriceOf(work));
        double RivalOf(int index) => prices.Skip(index + 1).Min(price => price.Seconds);

        // A proof by factoring may double the time, but no more. The leanest method's price is the least sure.
        double expected = double.IsFinite(RivalOf(0)) ? RivalOf(0) : prices[0].Seconds;
        bool wantsProof = work.ProofSeconds <= Math.Max(CheapProof, expected);
        for (int index = 0; index < methods.Length - 1; index++)
        {
            var (seconds, steps, leastSteps) = prices[index];
            if (seconds < RivalOf(index))
            {
                var limited = work.Settings.LimitedTo(Math.Max(leastSteps, steps * RivalOf(index) / seconds));
                yield return new(methods[index].Create(work, limited), wantsProof);
            }
        }
    }
}
