using Bura.Discretization.Problems;
using Bura.Discretization.Solving;

namespace Bura.Discretization;

/// <summary>
/// A problem that is given by its operator instead of a mesh, for the same one call. Each method returns this object.
/// </summary>
public sealed class OperatorProblem
{
    private readonly Func<SolverOptions, EllipticOperator> analyse;
    private double[]? source;
    private double[]? initial;

    /// <summary>For A = M⁻¹S. The mass is the identity by default.</summary>
    public OperatorProblem(SymmetricMatrix stiffness, SymmetricMatrix? mass = null)
    {
        ArgumentNullException.ThrowIfNull(stiffness);
        analyse = options => new EllipticOperator(stiffness, mass, options);
    }

    /// <summary>For any kind of operator.</summary>
    /// <param name="analyse">Makes it with the given options, once for each solve.</param>
    public OperatorProblem(Func<SolverOptions, EllipticOperator> analyse)
    {
        ArgumentNullException.ThrowIfNull(analyse);
        this.analyse = analyse;
    }

    /// <summary>Sets the nodal values of f, which is 0 by default.</summary>
    public OperatorProblem Source(ReadOnlySpan<double> values)
    {
        source = values.ToArray();
        return this;
    }

    /// <summary>Sets the state at time 0, which is 0 by default.</summary>
    public OperatorProblem Initial(ReadOnlySpan<double> values)
    {
        initial = values.ToArray();
        return this;
    }

    /// <summary>Solves an equation, as tightly as the settings ask.</summary>
    /// <exception cref="InvalidInputException">The operator, a vector or a setting cannot be used.</exception>
    /// <exception cref="ConvergenceException">An iterative solver did not converge.</exception>
    public OperatorSolution Solve(FractionalEquation equation, SolveSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(equation);
        settings = (settings ?? new()).Expecting(equation.Solves(hasInitialState: initial is not null));
        if (settings.Accuracy is not null && equation.Time?.Steps is null)
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"Without a mesh or steps there is nothing to refine. Give a tolerance instead.");
        }

        var system = new OperatorSystem(analyse, source, initial);
        double? forSteps = settings.Accuracy - settings.Tolerance;
        Outcome outcome = new SolvePath(system, equation, settings) { StepAccuracy = forSteps }.Solve();
        return new(outcome.TimeError > forSteps
            ? outcome.Missing(settings.Accuracy!.Value, SolvePath.StepLimit(equation.Time!))
            : outcome);
    }
}
