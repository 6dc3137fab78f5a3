using Bura.Shifted;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>Multi-shift CG for an operator with a diagonal mass, whether it is given by entries or by a callback.</summary>
internal sealed class MultiShiftMethod
{
    private readonly double[] scales;
    private readonly Func<WorkerTeam, ScaledOperator> newOperator;
    private readonly IterationSettings settings;

    public MultiShiftMethod(Pencil pencil, IterationSettings settings)
    {
        this.settings = settings;
        scales = ScalesOf(pencil.MassDiagonal);
        var matrix = new SlicedMatrix(pencil, scales);
        newOperator = team => new ScaledProduct(matrix, team);
    }

    public MultiShiftMethod(MatrixProduct stiffness, double[] massDiagonal, IterationSettings settings)
    {
        this.settings = settings;
        scales = ScalesOf(massDiagonal);
        newOperator = _ => new ScaledCallback(stiffness, scales);
    }

    public static long BytesFor(int size, int terms) => (long)size * sizeof(double) * ((2 * terms) + ShiftedIterates.Delay + 6);

    public LowestModeSearch NewSearch(WorkMonitor monitor)
    {
        var matrix = newOperator(new WorkerTeam(settings.Resources.Threads));
        double[] start = Lanczos.StartVector(scales.Length);
        for (int row = 0; row < start.Length; row++)
        {
            start[row] /= scales[row];
        }

        return new LowestModeSearch(new Lanczos(start, (x, result) => matrix.Multiply(x, 0, result), Projection()), monitor);
    }

    /// <param name="solver">Gives the products for the true residuals.</param>
    /// <param name="terms">The shifts, ascending.</param>
    /// <param name="ceiling">A bound on the norm of |Â|.</param>
    public IShiftedSum Prepare(IShiftedSolver solver, ShiftedTerms terms, double ceiling)
    {
        settings.RequireMemory(BytesFor(scales.Length, terms.Shifts.Length));
        var team = new WorkerTeam(settings.Resources.Threads);
        var matrix = newOperator(team);

        // Rounding lets a null space into the residuals, and the watch would take it for a wrong bound.
        var iteration = new MultiShiftIteration(matrix, scales.Length, terms, team, settings.MaxIterations, watchesLow: settings.Modes is null);
        return new MultiShiftSum(new OperatorArithmetic(solver), scales, matrix, iteration, terms, ceiling);
    }

    private static double[] ScalesOf(double[] massDiagonal) => Array.ConvertAll(massDiagonal, mass => 1 / Math.Sqrt(mass));

    private InverseProduct? Projection()
    {
        if (settings.Modes?.NewProjector() is not { } projector)
        {
            return null;
        }

        return (load, result) =>
        {
            Vectors.Multiply(load, scales, result);
            projector.RemoveMeans(result, isLoad: false);
            for (int row = 0; row < result.Length; row++)
            {
                load[row] = result[row] /= scales[row];
            }
        };
    }
}
