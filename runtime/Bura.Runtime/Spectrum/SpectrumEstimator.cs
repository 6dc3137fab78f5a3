using Bura.Shifted;
using Bura.Solvers;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>Estimates or checks the spectrum with Lanczos, for solvers that have no factorisation to prove it with.</summary>
internal sealed class SpectrumEstimator(OperatorArithmetic space, ConstantModes? modes, MatrixOrigin stiffnessOrigin, MatrixOrigin massOrigin, int maxIterations, WorkMonitor monitor)
{
    // Ritz values lie inside the spectrum, so the bounds are moved outwards by this factor beyond their residuals.
    private const double Safety = 1.03;
    private const int TopSteps = 40;
    private const double InnerTolerance = 1e-4;

    private readonly ConstantModes.Projector? projector = modes?.NewProjector();

    public MassBounds BoundMass()
    {
        if (space.HasDiagonalMass)
        {
            return MassBounds.Diagonal;
        }

        var search = new LowestModeSearch(new Lanczos(StartLoad(), (x, result) => space.Solver.MultiplyMass(x, result), (load, result) => space.DivideByMassDiagonal(load, result), space.Sum), monitor);
        Finish(search);
        return search.HasFailed ? throw Refusals.IndefiniteMass(massOrigin, null) : new MassBounds(Below(search.Lowest), Above(search.Highest));
    }

    /// <param name="mass">From <see cref="BoundMass"/>.</param>
    /// <param name="given">The user's bounds, which stand unless an estimate contradicts them.</param>
    /// <param name="search">For multi-shift CG, Lanczos on M⁻¹S itself, which may have begun.</param>
    public SpectralBounds Estimate(MassBounds mass, SpectralBounds? given, LowestModeSearch? search)
    {
        var (lowest, highest) = search is null ? ByInverseIteration(mass) : Finish(search);
        RequireDefinite(lowest.Value, highest.Value);
        if (given is not { } bounds)
        {
            double high = space.Solver is PencilSolver known ? Math.Min(known.Norms.Stiffness / mass.Floor, 1.5 * Above(highest)) : Above(highest);
            return new SpectralBounds(Below(lowest), high);
        }

        // The estimates carry the error of rounding, and that of the inner solves.
        double slack = search is null ? 10 * InnerTolerance : 1e-9 + (100 * Rounding.Unit * highest.Value / lowest.Value);
        if (lowest.Value < bounds.Low * (1 - slack))
        {
            throw Refusals.WrongLow(bounds.Low);
        }

        return highest.Value > bounds.High * (1 + 1e-6) ? throw Refusals.WrongHigh(bounds.High) : new SpectralBounds(bounds.Low, bounds.High);
    }

    private static double Below(RitzValue lowest) => (lowest.Value - lowest.Residual) / Safety;

    private static double Above(RitzValue highest) => (highest.Value + highest.Residual) * Safety;

    private (RitzValue Lowest, RitzValue Highest) Finish(LowestModeSearch search) => search.ConfirmUpTo(maxIterations)
        ? (search.Lowest, search.Highest)
        : throw Refusals.NotConverged("The estimate of the least eigenvalue", search.Steps, search.Lowest.Residual / search.Lowest.Value, LowestModeSearch.Settled);

    private void RequireDefinite(double lowest, double highest)
    {
        if (!double.IsFinite(lowest + highest))
        {
            throw Refusals.ProductNotFinite();
        }

        if (!(lowest > 1e-14 * highest))
        {
            throw lowest < -1e-10 * Math.Abs(highest) ? Refusals.Indefinite(stiffnessOrigin, null)
                : space.Solver is PencilSolver ? Refusals.Singular(stiffnessOrigin, null, modes is not null) : Refusals.SingularProducts();
        }
    }

    /// <summary>The top from a few steps on M⁻¹S; the bottom from a few on S⁻¹M, by the solver's own solves.</summary>
    private (RitzValue Lowest, RitzValue Highest) ByInverseIteration(MassBounds mass)
    {
        var massSolver = new MassSolver(space, mass);
        var top = new Lanczos(StartLoad(), (x, result) => space.Solver.MultiplyStiffness(x, result), Projected((load, result) => massSolver.Solve(load, result, 1e-9)), space.Sum);
        top.Advance(TopSteps);
        double upperEstimate = Math.Min(top.Lowest.Value, QuotientOfConstant()), high = top.Highest.Value;
        RequireDefinite(upperEstimate, high);

        // A null space needs a shift off zero, which is taken back below.
        double shift = modes is null ? 0 : 1e4 * modes.Defect;
        var quiet = new WorkMonitor(null, monitor.Cancellation);
        using var inverse = space.Solver.Prepare(new ShiftedTerms([shift], [1], new SpectralBounds(upperEstimate, high), mass, quiet));
        var bottom = new Lanczos(StartLoad(), (x, result) => space.Solver.MultiplyMass(x, result), Projected((load, result) => inverse.Apply(load, result, InnerTolerance)), space.Sum);
        bottom.Advance(4);
        while (bottom.Steps < TopSteps && !bottom.IsExhausted && !bottom.Highest.IsWithin(0.003))
        {
            monitor.Report(SolverStage.Spectrum, bottom.Steps / (bottom.Steps + 4.0));
            bottom.Advance(1);
        }

        var (value, residual) = bottom.Highest;
        return (new RitzValue((1 / value) - shift, (1 / value) - (1 / (value + residual))), top.Highest);
    }

    // Catches the commonest singular matrix before a solver is asked to invert it.
    private double QuotientOfConstant()
    {
        if (modes is not null)
        {
            return double.PositiveInfinity;
        }

        double[] ones = Pencil.Ones(space.Size), product = new double[space.Size];
        space.MultiplyStiffness(ones, product);
        return space.Dot(ones, product) / Math.Pow(space.Norm(ones, product), 2);
    }

    private InverseProduct Projected(InverseProduct solve) => (load, result) =>
    {
        monitor.ThrowIfCancelled();
        projector?.RemoveMeans(load, isLoad: true);
        solve(load, result);
        projector?.RemoveMeans(result, isLoad: false);
    };

    private double[] StartLoad()
    {
        double[] start = Lanczos.StartVector(space.Size, space.Solver.FirstRow);
        Vectors.Multiply(start, space.MassDiagonal, start);
        return start;
    }
}
