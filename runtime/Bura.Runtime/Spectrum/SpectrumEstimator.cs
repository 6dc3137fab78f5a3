using Bura.MassSolving;
using Bura.NullSpaces;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Spectrum;

/// <summary>Estimates the spectrum by Lanczos, from products with S and M and from any solver's own solves.</summary>
/// <param name="arithmetic">The products.</param>
/// <param name="modes">The null space, in the same order of rows.</param>
/// <param name="request">The limits, and the names for errors.</param>
internal sealed class SpectrumEstimator(OperatorArithmetic arithmetic, ConstantModes? modes, SpectrumRequest request)
{
    // Inner solves must resolve an eigenvector that is a small part of their load, or it would never grow.
    private const double MassTolerance = 1e-9;
    private const double InverseTolerance = 1e-6;

    // With a null space the inverse is taken at this many errors of its eigenvalues, where every solver can work.
    private const double NullSpaceShift = 1e4;

    private readonly MeanProjector? projector = modes is null ? null : new MeanProjector(modes);
    private double lowestSeen = double.PositiveInfinity;

    /// <summary>Set if nothing has yet shown that a solver can invert the matrix as it is.</summary>
    public bool MayBeSingular { get; init; }

    /// <summary>Estimates everything, for a solver whose matrices cannot be looked at.</summary>
    public OperatorBounds ByOwnSolves(IShiftedSolver solver)
    {
        var mass = BoundMass();
        var top = Top(mass);
        double guess = Math.Min(lowestSeen, QuotientOfConstant());
        EstimateVerdict.RequireDefinite(request, guess, top.Inner);
        var bottom = Bottom(solver.Prepare, new SpectralBounds(guess, top.Outer), mass);
        double low = EstimateVerdict.Low(request, bottom, top.Inner);
        return new OperatorBounds(new SpectralBounds(low, EstimateVerdict.High(request, top)), mass);
    }

    /// <summary>The ends of the spectrum of diag(M)⁻¹M.</summary>
    private MassBounds BoundMass()
    {
        if (arithmetic.HasDiagonalMass)
        {
            return MassBounds.Diagonal;
        }

        var lanczos = OnMass();
        return new MassBounds(FloorFrom(lanczos), lanczos.SettleTop().Outer);
    }

    /// <summary>The lower of those ends.</summary>
    public double MassFloor() => FloorFrom(OnMass());

    /// <summary>The top of the spectrum of M⁻¹S, which takes some twenty steps.</summary>
    public EigenvalueEstimate Top(MassBounds mass)
    {
        var massSolver = new MassSolver(arithmetic, mass);
        var load = new double[arithmetic.Size];
        var lanczos = InMassProduct((x, _, result) =>
        {
            arithmetic.MultiplyStiffness(x, load);
            massSolver.Solve(load, result, MassTolerance);
        });
        var top = lanczos.SettleTop();
        lowestSeen = lanczos.LowestSeen;
        return top;
    }

    /// <summary>The bottom of the spectrum, as the top of the inverse's, which takes some ten solves.</summary>
    /// <param name="prepare">A solver's, which works on the rows in the same order as the arithmetic.</param>
    /// <param name="guess">By which an iterative solver can tell when to stop.</param>
    /// <param name="mass">The bounds on the mass.</param>
    public EigenvalueEstimate Bottom(Func<ShiftedTerms, IShiftedSum> prepare, SpectralBounds guess, MassBounds mass)
    {
        double nullError = modes?.NullEigenvalueError ?? (MayBeSingular ? 2 * Rounding.Unit * guess.High : 0);
        double shift = NullSpaceShift * nullError;
        var quiet = new WorkMonitor(null, request.Monitor.Cancellation);
        using var inverse = prepare(new ShiftedTerms([shift], [1], guess, mass, quiet));
        var (inner, outer) = InMassProduct((_, load, result) => inverse.Apply(load, result, InverseTolerance))
            .SettleTop();
        double lowest = (1 / inner) - shift;

        // Taking the shift back must not carry the bound to zero.
        return new EigenvalueEstimate(lowest, Math.Max((1 / outer) - shift, lowest / 2));
    }

    private Lanczos OnMass()
    {
        var problem = new Lanczos.Problem(Apply)
        {
            Metric = (x, result) => Vectors.Multiply(x, arithmetic.MassDiagonal, result),
            Sum = arithmetic.Sum,
        };
        return new Lanczos(problem, Start(), request);

        void Apply(double[] x, double[] weighted, double[] result)
        {
            arithmetic.MultiplyMassInLoop(x, result);
            arithmetic.DivideByMassDiagonal(result, result);
        }
    }

    private double FloorFrom(Lanczos onMass)
    {
        var bottom = onMass.SettleBottom();
        return bottom.Inner > EstimateVerdict.SingularRatio * onMass.HighestSeen
            ? bottom.Outer
            : throw Refusals.IndefiniteMass(request.MassOrigin, null);
    }

    private Lanczos InMassProduct(Action<double[], double[], double[]> apply)
    {
        var problem = new Lanczos.Problem(apply)
        {
            Metric = arithmetic.MultiplyMass,
            RemoveNullSpace = projector is null ? null : x => projector.RemoveMeans(x, isLoad: false),
            Sum = arithmetic.Sum,
        };
        return new Lanczos(problem, Start(), request);
    }

    // Catches the commonest singular matrix before a solver is asked to invert it.
    private double QuotientOfConstant()
    {
        if (modes is not null)
        {
            return double.PositiveInfinity;
        }

        double[] ones = Pencil.Ones(arithmetic.Size);
        var product = new double[arithmetic.Size];
        arithmetic.MultiplyStiffnessAccurately(ones, product);
        return arithmetic.Dot(ones, product) / Math.Pow(arithmetic.Norm(ones, product), 2);
    }

    // Divided by the root of the mass, so that a mode on light vertices has its fair share.
    private double[] Start()
    {
        double[] start = Noise.Vector(arithmetic.Size, arithmetic.FirstRow, mean: 1);
        for (int row = 0; row < start.Length; row++)
        {
            start[row] /= Math.Sqrt(arithmetic.MassDiagonal[row]);
        }

        return start;
    }
}
