using Bura.NullSpaces;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Krylov;

/// <summary>
/// Multi-shift CG for an operator with a diagonal mass, whether it is given by entries or by a callback.
/// </summary>
internal sealed class MultiShiftMethod
{
    public const string Description = "The method of conjugate gradients";

    // Besides those of each shift and the delayed residuals: the seed's direction and product, and the check's three.
    private const int OtherVectors = 5;

    private readonly double[] scales;
    private readonly Func<WorkerTeam, ScaledOperator> newOperator;
    private readonly SolverSettings settings;

    public MultiShiftMethod(Pencil pencil, SolverSettings settings)
    {
        this.settings = settings;
        scales = ScalesOf(pencil.MassDiagonal);
        var matrix = new SlicedMatrix(pencil, scales);
        newOperator = team => new ScaledProduct(matrix, team);
    }

    public MultiShiftMethod(MatrixProduct stiffness, double[] massDiagonal, SolverSettings settings)
    {
        this.settings = settings;
        scales = ScalesOf(massDiagonal);
        newOperator = _ => new ScaledCallback(stiffness, scales);
    }

    public static long BytesFor(int size, int terms) =>
        (long)size * sizeof(double) * ((2 * terms) + ShiftedIterates.Delay + OtherVectors);

    /// <summary>The Lanczos process on the scaled operator, whose steps cost no more than a product.</summary>
    public Lanczos NewLanczos(ConstantModes? modes, SpectrumRequest request)
    {
        var matrix = newOperator(new WorkerTeam(settings.Resources.Threads));
        var projector = modes is null ? null : new MeanProjector(modes);
        var problem = new Lanczos.Problem((x, _, result) => matrix.Multiply(x, 0, result))
        {
            RemoveNullSpace = projector is null ? null : x => RemoveScaledMeans(projector, x),
        };
        return new Lanczos(problem, Noise.Vector(scales.Length, mean: 1), request);
    }

    /// <param name="arithmetic">Gives the products for the true residuals.</param>
    /// <param name="terms">The shifts, ascending.</param>
    public ShiftedSum Prepare(OperatorArithmetic arithmetic, ShiftedTerms terms)
    {
        int size = scales.Length;
        settings.RequireMemory(Description, BytesFor(size, terms.Shifts.Length));
        var team = new WorkerTeam(settings.Resources.Threads);
        var matrix = newOperator(team);
        var iteration = new MultiShiftIteration(matrix, size, terms, team, settings.MaxIterations)
        {
            // Rounding lets a null space into the residuals, and the watch would take it for a missed eigenvalue.
            WatchesLow = settings.Modes is null && !terms.Spectrum.IsProved,
        };
        return new SerialSum(new MultiShiftSum(arithmetic, scales, matrix, iteration, terms), size);
    }

    private static double[] ScalesOf(double[] massDiagonal) =>
        Array.ConvertAll(massDiagonal, mass => 1 / Math.Sqrt(mass));

    private void RemoveScaledMeans(MeanProjector projector, double[] x)
    {
        Vectors.Multiply(x, scales, x);
        projector.RemoveMeans(x, isLoad: false);
        for (int row = 0; row < x.Length; row++)
        {
            x[row] /= scales[row];
        }
    }
}
