using MathNet.Numerics.LinearAlgebra;

namespace Bura.MathNet;

/// <summary>
/// The solves and time steps on Math.NET vectors, with the errors of the methods on spans that they call.
/// Dense vectors are used in place; others are copied.
/// </summary>
public static class SolverExtensions
{
    /// <summary>Solves for the nodal values <paramref name="f"/>, and returns a new dense vector.</summary>
    public static Vector<double> Solve(this FractionalSolver solver, Vector<double> f)
    {
        Vector<double> u = NewVector(solver);
        solver.Solve(f, u);
        return u;
    }

    /// <summary>
    /// Solves for the nodal values <paramref name="f"/> into <paramref name="u"/>. Dense vectors need no allocation.
    /// </summary>
    public static SolveReport Solve(this FractionalSolver solver, Vector<double> f, Vector<double> u)
    {
        ArgumentNullException.ThrowIfNull(solver);
        double[] solution = ValuesOf(u);
        SolveReport report = solver.Solve(ValuesOf(f), solution);
        Store(solution, u);
        return report;
    }

    /// <summary>Solves for the load vector M f, and returns a new dense vector.</summary>
    public static Vector<double> SolveLoad(this FractionalSolver solver, Vector<double> load)
    {
        Vector<double> u = NewVector(solver);
        solver.SolveLoad(load, u);
        return u;
    }

    /// <summary>Solves for the load vector M f into <paramref name="u"/>. Dense vectors need no allocation.</summary>
    public static SolveReport SolveLoad(this FractionalSolver solver, Vector<double> load, Vector<double> u)
    {
        ArgumentNullException.ThrowIfNull(solver);
        double[] solution = ValuesOf(u);
        SolveReport report = solver.SolveLoad(ValuesOf(load), solution);
        Store(solution, u);
        return report;
    }

    /// <summary>
    /// Solves for each column of nodal values, and returns the solutions as the columns of a dense matrix.
    /// </summary>
    public static Matrix<double> SolveMany(this FractionalSolver solver, Matrix<double> f) =>
        SolveColumns(solver, f, areLoads: false);

    /// <summary>
    /// Solves for each column as a load vector, and returns the solutions as the columns of a dense matrix.
    /// </summary>
    public static Matrix<double> SolveManyLoads(this FractionalSolver solver, Matrix<double> loads) =>
        SolveColumns(solver, loads, areLoads: true);

    /// <summary>
    /// Finds the state at each of the evolution's times, as the columns of a dense matrix. A null initial state or
    /// source stands for zero. The bounds are in <see cref="ExactEvolution.Reports"/>.
    /// </summary>
    public static Matrix<double> Evolve(this ExactEvolution evolution, Vector<double>? initial, Vector<double>? source)
    {
        Matrix<double> states = NewStates(evolution);
        evolution.Evolve(ValuesOrNone(initial), ValuesOrNone(source), states.AsColumnMajorArray());
        return states;
    }

    /// <summary>The same for a source that is given by its load vector M f.</summary>
    public static Matrix<double> EvolveLoad(
        this ExactEvolution evolution, Vector<double>? initial, Vector<double>? load)
    {
        Matrix<double> states = NewStates(evolution);
        evolution.EvolveLoad(ValuesOrNone(initial), ValuesOrNone(load), states.AsColumnMajorArray());
        return states;
    }

    /// <summary>Advances <paramref name="state"/> by one step, with no source.</summary>
    public static void Step(this TimeStepper stepper, Vector<double> state)
    {
        ArgumentNullException.ThrowIfNull(stepper);
        double[] values = ValuesOf(state);
        stepper.Step(values);
        Store(values, state);
    }

    /// <summary>
    /// Advances <paramref name="state"/> by one step, with the nodal values of a source that is constant over the step.
    /// </summary>
    public static void Step(this TimeStepper stepper, Vector<double> state, Vector<double> source)
    {
        ArgumentNullException.ThrowIfNull(stepper);
        double[] values = ValuesOf(state);
        stepper.Step(values, ValuesOf(source));
        Store(values, state);
    }

    /// <summary>
    /// Advances <paramref name="state"/> by one step, asking for the source's nodal values at the times that the scheme
    /// needs.
    /// </summary>
    public static void Step(this TimeStepper stepper, Vector<double> state, Func<double, Vector<double>> source)
    {
        ArgumentNullException.ThrowIfNull(stepper);
        double[] values = ValuesOf(state);
        stepper.Step(values, AsTimeSource(source));
        Store(values, state);
    }

    /// <summary>
    /// Advances <paramref name="state"/> by one step, asking for the load vector M f at the times that the scheme
    /// needs.
    /// </summary>
    public static void StepLoad(this TimeStepper stepper, Vector<double> state, Func<double, Vector<double>> load)
    {
        ArgumentNullException.ThrowIfNull(stepper);
        double[] values = ValuesOf(state);
        stepper.StepLoad(values, AsTimeSource(load));
        Store(values, state);
    }

    /// <summary>The M-norm √(xᵀM x), in which all errors are measured.</summary>
    public static double Norm(this EllipticOperator a, Vector<double> x)
    {
        ArgumentNullException.ThrowIfNull(a);
        return a.Norm(ValuesOf(x));
    }

    private static Matrix<double> SolveColumns(FractionalSolver solver, Matrix<double> columns, bool areLoads)
    {
        // Enough for the solver's full speed, while a sparse matrix is expanded only a few columns at a time.
        const int ColumnsAtOnce = 16;

        ArgumentNullException.ThrowIfNull(solver);
        ArgumentNullException.ThrowIfNull(columns);
        int size = solver.Size;
        if (columns.RowCount != size)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The operator has {size} rows, but the right-hand sides have {columns.RowCount}.",
                "Give each as a column.");
        }

        Matrix<double> solutions = Matrix<double>.Build.Dense(size, columns.ColumnCount);
        double[]? dense = columns.AsColumnMajorArray();
        int step = dense is null ? ColumnsAtOnce : columns.ColumnCount;
        for (int first = 0; first < columns.ColumnCount; first += step)
        {
            int count = Math.Min(step, columns.ColumnCount - first);
            double[] input = dense ?? columns.SubMatrix(0, size, first, count).ToColumnMajorArray();
            Span<double> output = solutions.AsColumnMajorArray().AsSpan(first * size, count * size);
            _ = areLoads ? solver.SolveManyLoads(input, output) : solver.SolveMany(input, output);
        }

        return solutions;
    }

    private static TimeSource AsTimeSource(Func<double, Vector<double>> source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return (time, values) =>
        {
            double[] given = ValuesOf(source(time));
            if (given.Length != values.Length)
            {
                throw InvalidInputException.Because(
                    InputFault.WrongSize,
                    $"The operator has {values.Length} rows, but the source at time {time} has {given.Length} values.",
                    "Give one for each row.");
            }

            given.CopyTo(values);
        };
    }

    private static Vector<double> NewVector(FractionalSolver solver)
    {
        ArgumentNullException.ThrowIfNull(solver);
        return Vector<double>.Build.Dense(solver.Size);
    }

    private static Matrix<double> NewStates(ExactEvolution evolution)
    {
        ArgumentNullException.ThrowIfNull(evolution);
        return Matrix<double>.Build.Dense(evolution.Size, evolution.Times.Length);
    }

    private static double[] ValuesOrNone(Vector<double>? vector) => vector is null ? [] : ValuesOf(vector);

    private static double[] ValuesOf(Vector<double> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return vector.AsArray() ?? vector.ToArray();
    }

    private static void Store(double[] values, Vector<double> vector)
    {
        if (vector.AsArray() is null)
        {
            vector.SetValues(values);
        }
    }
}
