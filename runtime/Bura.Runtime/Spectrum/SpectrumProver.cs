using System.Runtime.CompilerServices;
using Bura.Cholesky;
using Bura.Shifted;
using Bura.Solvers.Direct;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Spectrum;

/// <summary>
/// Finds or checks bounds on the eigenvalues of M⁻¹S, with proof. Estimates only propose a bound: it stands once Gershgorin's
/// or Barta's inequality gives it, or a Cholesky factorisation of S − λM or ΛM − S succeeds.
/// </summary>
internal sealed class SpectrumProver : IDisposable
{
    // Linear triangles have M ≥ diag(M)/2, and so do tetrahedra.
    private const double LikelyMassFloor = 0.49;

    // A lower bound within this share of an estimate is not worth another factorisation.
    private const double CloseEnough = 0.9;

    // The lower bound is proved on the grounded pencil, which without a null space is the pencil itself.
    private readonly Pencil pencil, grounded;
    private readonly PencilNorms norms;
    private readonly TrialFactor trial;
    private readonly MatrixOrigin stiffnessOrigin, massOrigin;
    private readonly bool hasNullSpace;

    public SpectrumProver(DirectSolver solver, ConstantModes? modes, MatrixOrigin stiffnessOrigin, MatrixOrigin massOrigin, WorkMonitor monitor)
    {
        norms = solver.Norms;
        hasNullSpace = modes is not null;
        pencil = solver.Plan.Pencil;
        grounded = modes is null ? pencil : Ground(solver.Plan, modes, norms);
        trial = new TrialFactor(solver, monitor);
        (this.stiffnessOrigin, this.massOrigin) = (stiffnessOrigin, massOrigin);
    }

    public MassBounds BoundMass()
    {
        if (norms.Mass < 2 - LikelyMassFloor)
        {
            return new MassBounds(2 - norms.Mass, norms.Mass);
        }

        if (trial.IsPositive(pencil, 0, 1, -LikelyMassFloor))
        {
            return new MassBounds(LikelyMassFloor, norms.Mass);
        }

        if (!trial.IsPositive(pencil, 0, 1))
        {
            throw Refusals.IndefiniteMass(massOrigin, trial.FailedRow);
        }

        double estimate = 1 / Highest((x, result) => Vectors.Multiply(pencil.MassDiagonal, x, result));
        return new MassBounds(Retreat(CloseEnough * estimate, 0.5, floor => trial.IsPositive(pencil, 0, 1, -floor)), norms.Mass);
    }

    public double FindHigh(MassBounds mass)
    {
        double gershgorin = norms.Stiffness / mass.Floor;
        if (mass.Floor >= LikelyMassFloor)
        {
            return gershgorin;
        }

        trial.IsPositive(pencil, 0, 1, margin: 0);
        return Math.Min(gershgorin, Retreat(Highest(pencil.MultiplyStiffness) / CloseEnough, 2, high => high >= gershgorin || trial.IsPositive(pencil, -1, high)));
    }

    public double FindLow()
    {
        // Where boundary conditions are weak, the constant vector is nearly the lowest mode, and one test settles it.
        double[] vector = Pencil.Ones(pencil.Size);
        var (proved, estimate, rowSumShare) = Barta(vector);
        if (proved >= CloseEnough * estimate && proved > 0)
        {
            return proved;
        }

        if (!hasNullSpace && estimate > 0 && rowSumShare < 0.05 && trial.IsPositive(grounded, 1, -0.75 * estimate))
        {
            return 0.75 * estimate;
        }

        RequireDefinite();
        var load = new double[pencil.Size];
        for (int step = 0; step < 4 && !double.IsNaN(proved); step++)
        {
            pencil.MultiplyMass(vector, load);
            trial.Solve(load, vector);
            Vectors.Scale(1 / Vectors.MaxMagnitude(vector), vector, vector);
            (proved, estimate, _) = Barta(vector);
            if (proved >= CloseEnough * estimate && proved > 0)
            {
                return proved;
            }
        }

        return Retreat(0.97 / Highest(pencil.MultiplyMass), 0.7, low => trial.IsPositive(grounded, 1, -low));
    }

    /// <returns>The bound, or one a rounding error lower if it is the eigenvalue itself; null if it is wrong.</returns>
    public double? CheckLow(double low)
    {
        if (Barta(Pencil.Ones(pencil.Size)).Bound >= low || trial.IsPositive(grounded, 1, -low))
        {
            return low;
        }

        double widened = Math.Max(low / 2, (low * (1 - 1e-9)) - (4 * TrialFactor.Margin * norms.Stiffness));
        if (trial.IsPositive(grounded, 1, -widened))
        {
            return widened;
        }

        RequireDefinite();
        return null;
    }

    /// <inheritdoc cref="CheckLow"/>
    public double? CheckHigh(double high, MassBounds mass)
    {
        double widened = high * (1 + 1e-9);
        return norms.Stiffness / mass.Floor <= high || trial.IsPositive(pencil, -1, high) ? high : trial.IsPositive(pencil, -1, widened) ? widened : null;
    }

    public void Dispose() => trial.Dispose();

    /// <summary>
    /// Stiffens one row in each component. By interlacing, the least eigenvalue of the result is at most the least
    /// nonzero one of the original. The row eliminated last is central, which keeps the two close.
    /// </summary>
    private static Pencil Ground(CholeskyAnalysis plan, ConstantModes modes, PencilNorms norms)
    {
        double[] diagonal = [.. plan.Pencil.StiffnessDiagonal];
        var isGrounded = new bool[modes.Count];
        for (int position = diagonal.Length - 1; position >= 0; position--)
        {
            int component = modes.ComponentOf(plan.UserRow(position));
            if (!isGrounded[component])
            {
                isGrounded[component] = true;
                diagonal[position] += norms.Stiffness * plan.Pencil.MassDiagonal[position];
            }
        }

        return plan.Pencil with { StiffnessDiagonal = diagonal };
    }

    /// <summary>Moves a proposed bound away from the spectrum, ever faster, until it is proved.</summary>
    private static double Retreat(double bound, double factor, Func<double, bool> isProved)
    {
        for (; double.IsNormal(bound); bound *= factor, factor *= factor)
        {
            if (isProved(bound))
            {
                return bound;
            }
        }

        throw new InvalidInputException("No spectral bound could be proved in double precision. Rescale the matrices, or remove rows that make them nearly singular.");
    }

    private void RequireDefinite()
    {
        if (!trial.IsPositive(grounded, 1, 0))
        {
            int row = trial.FailedRow;
            throw trial.IsPositive(grounded, 1, 0, margin: -1e-9) ? Refusals.Singular(stiffnessOrigin, row, hasNullSpace) : Refusals.Indefinite(stiffnessOrigin, trial.FailedRow);
        }
    }

    /// <summary>Estimates the largest eigenvalue of a matrix divided by the one last factored.</summary>
    private double Highest(MatrixProduct multiply)
    {
        double[] start = Lanczos.StartVector(pencil.Size);
        Vectors.Multiply(start, pencil.MassDiagonal, start);
        var lanczos = new Lanczos(start, (x, result) => multiply(x, result), trial.Solve);
        lanczos.Advance(3);
        while (lanczos.Steps < 30 && !lanczos.Highest.IsWithin(0.03) && !lanczos.IsExhausted)
        {
            lanczos.Advance(1);
        }

        return lanczos.Highest.Value;
    }

    /// <summary>
    /// Barta's inequality: where S has no positive edge and M no negative one, any positive v proves the least of (Sv)ᵢ/(Mv)ᵢ
    /// a lower bound; otherwise the bound is NaN. Also gives v's Rayleigh quotient, and the largest |Sv|ᵢ/(|S|v)ᵢ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Bound, double Quotient, double RowSumShare) Barta(double[] v)
    {
        var (n, starts, columns) = pencil.Graph;
        double[] edges = pencil.Stiffness;
        double[]? massEdges = pencil.Mass;
        double bound = double.PositiveInfinity, energy = 0, squares = 0, share = 0, rounding = norms.RowRounding;
        bool applies = true;
        for (int row = 0; row < n; row++)
        {
            double own = grounded.StiffnessDiagonal[row] * v[row], sv = own, mv = pencil.MassDiagonal[row] * v[row];
            applies &= v[row] >= 0;
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                applies &= edges[p] <= 0 && (massEdges is null || massEdges[p] >= 0);
                sv += edges[p] * v[columns[p]];
                mv += massEdges is null ? 0 : massEdges[p] * v[columns[p]];
            }

            double ratio = v[row] > 1e-150 ? (sv - (2 * rounding * own)) / mv : 0;
            bound = ratio < bound ? ratio : bound;
            share = Math.Abs(sv) > share * 2 * own ? Math.Abs(sv) / (2 * own) : share;
            energy += v[row] * sv;
            squares += v[row] * mv;
        }

        return (applies ? bound * (1 - rounding) : double.NaN, energy / squares, share);
    }
}
