using Bura.Hypre.Native;
using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.Hypre.Solving;

/// <summary>
/// Σ weight_j (S + shift_j M)⁻¹ by BoomerAMG-PCG. Each term keeps its true residual, and the solution for that residual
/// is added to the sum. Every branch depends only on numbers that all ranks share to the bit.
/// </summary>
internal sealed class HypreSum : IShiftedSum, IRefinable
{
    // Until some term is solved, the size of the sum is unknown; a rough solve finds it.
    private const double FirstReduction = 1e-3;

    // A run of PCG should gain at least a digit, and cannot gain much more than thirteen.
    private const double MildestReduction = 0.1;
    private const double HardestReduction = 1e-13;

    // Leaves room for the sum's norm to change, and for hypre's norm of the residual to differ from ours.
    private const double Margin = 0.7;

    // A term below this part of its share is left alone. The others then hold two thirds of an error that is too
    // large, and each is at least halved, so a round makes the progress that Refinement asks for.
    private const double SettledShare = 1.0 / 3;

    private readonly DistributedPencil pencil;
    private readonly ShiftedTerms terms;
    private readonly HandleScope scope;
    private readonly int maxIterations;
    private readonly Term[] systems;
    private readonly double[] correction;
    private double[] nextResidual;
    private int iterations;
    private double sumNorm;

    // The error that rounding has left in the residuals and in the sum, which no correction can see.
    private double hiddenError;

    public HypreSum(DistributedPencil pencil, ShiftedTerms terms, HypreOptions options, HandleScope scope)
    {
        (this.pencil, this.terms, this.scope, maxIterations) = (pencil, terms, scope, options.MaxIterations);
        correction = new double[pencil.Size];
        nextResidual = new double[pencil.Size];
        systems = new Term[terms.Shifts.Length];
        for (int j = 0; j < systems.Length; j++)
        {
            Report(SolverStage.Factor, (double)j / systems.Length);
            var solver = new BoomerAmgPcg(pencil.Workspace, pencil.Shifted(terms.Shifts[j]), options, scope);
            systems[j] = new Term(j, solver, pencil.Size);
        }

        Report(SolverStage.Factor, 1);
    }

    // A stalled term's error is as far out of reach as what rounding hides.
    private ResidualBound Bound => new(
        systems.Where(term => !term.IsStalled).Sum(ErrorOf),
        hiddenError + systems.Where(term => term.IsStalled).Sum(ErrorOf));

    public double Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance)
    {
        scope.ThrowIfUnusable(typeof(HypreSolver));
        pencil.CheckVectors(load, result);
        result.Clear();
        double scale = ScaleOf(load);
        if (scale == 0)
        {
            return 0;
        }

        StartFromZero(load, scale);
        double error = Refinement.Run(this, Bound, terms, load, result, tolerance);
        Vectors.Scale(scale, result, result);
        Report(SolverStage.Apply, 1);
        return scale * error;
    }

    public void Dispose() => scope.Dispose();

    double IRefinable.NormOf(ReadOnlySpan<double> sum) => sumNorm;

    ResidualBound IRefinable.Correct(
        ReadOnlySpan<double> load, Span<double> sum, double tolerance, ResidualBound before)
    {
        foreach (Term term in systems)
        {
            double goal = tolerance * sumNorm, share = goal / systems.Length;
            if (!term.IsStalled && ErrorOf(term) > SettledShare * share && Bound.Total > goal)
            {
                int finished = systems.Count(other => ErrorOf(other) <= share);
                Report(SolverStage.Apply, (double)finished / systems.Length);
                Improve(term, sumNorm == 0 ? FirstReduction : Margin * share / ErrorOf(term), sum);
            }
        }

        return Bound;
    }

    /// <summary>A power of two near the load's size, so that no square overflows or vanishes; or zero.</summary>
    private double ScaleOf(ReadOnlySpan<double> load)
    {
        double size = pencil.Ranks.Sum(Vectors.MaxMagnitude(load) / pencil.Ranks.RankCount);
        if (!double.IsFinite(size))
        {
            throw new InvalidInputException(
                InputFault.NotFinite, "The load holds a NaN or an infinity on some rank. Every value must be finite.");
        }

        return size == 0 ? 0 : Math.ScaleB(1, Math.ILogB(size));
    }

    private void StartFromZero(ReadOnlySpan<double> load, double scale)
    {
        for (int i = 0; i < load.Length; i++)
        {
            nextResidual[i] = load[i] / scale;
        }

        Array.Clear(correction);
        double norm = pencil.Residual(0, nextResidual, correction, nextResidual).Norm;
        foreach (Term term in systems)
        {
            nextResidual.CopyTo(term.Residual, 0);
            (term.ResidualNorm, term.NoiseLevel, term.IsStalled) = (norm, 0, false);
        }

        (iterations, sumNorm, hiddenError) = (0, 0, 0);
    }

    /// <summary>Ends with the residual at least halved, or the term stalled by rounding, or an exception.</summary>
    private void Improve(Term term, double reduction, Span<double> sum)
    {
        double before = term.ResidualNorm;
        reduction = reduction > HardestReduction ? Math.Min(reduction, MildestReduction) : HardestReduction;
        while (true)
        {
            int done = term.Solver.Solve(term.Residual, correction, reduction);
            iterations += done;
            ResidualSize reached = pencil.Residual(terms.Shifts[term.Index], term.Residual, correction, nextResidual);
            if (reached.Norm < term.ResidualNorm)
            {
                Accept(term, reached, sum);
            }

            bool gaveUp = done >= maxIterations && !(reached.Norm <= reduction * before);
            if (term.ResidualNorm <= before / 2 && !gaveUp)
            {
                return;
            }

            if (term.ResidualNorm <= term.NoiseLevel)
            {
                term.IsStalled = true;
                return;
            }

            if (gaveUp || reduction <= HardestReduction)
            {
                throw NotConverged(term, done);
            }

            // Where the mass varies widely, hypre's norm can fall while ours does not.
            reduction = Math.Max(reduction * FirstReduction, HardestReduction);
        }
    }

    // The correction goes straight into the sum. Added to a solution it would be rounded, and the residual could not
    // fall below ε·cond.
    private void Accept(Term term, ResidualSize reached, Span<double> sum)
    {
        (term.Residual, nextResidual, term.ResidualNorm) = (nextResidual, term.Residual, reached.Norm);
        term.NoiseLevel = Math.Max(term.NoiseLevel, reached.NoiseLevel);
        Vectors.Combine(1, sum, terms.Weights[term.Index], correction, sum);
        double normBefore = sumNorm;
        sumNorm = pencil.MassNorm(sum);

        // The weighted correction is rounded, and is no larger than the two sums together. Then the new sum is.
        double sumRounding = terms.Mass.EntryRounding * (normBefore + (2 * sumNorm));
        hiddenError += terms.ErrorFromResidual(term.Index, reached.Hidden) + sumRounding;
    }

    private ConvergenceException NotConverged(Term term, int done)
    {
        const string Cure = "Check that the matrix is positive definite; then raise HypreOptions.MaxIterations, "
            + "set AggressiveLevels to 0, or use the direct solver.";
        double error = Bound.Total / sumNorm;
        string cause = done >= maxIterations ? "reached its limit of" : "broke down after";
        FormattableString place = $"{done} iterations on shift {term.Index + 1} of {systems.Length}";
        FormattableString message = $"BoomerAMG-PCG {cause} {place}, with the relative error at {error:0.0e+0}. {Cure}";
        return new ConvergenceException(FormattableString.Invariant(message), iterations, error);
    }

    private double ErrorOf(Term term) => terms.ErrorFromResidual(term.Index, term.ResidualNorm);

    // One rank's cancellation, or an exception from its progress sink, must stop all.
    private void Report(SolverStage stage, double fraction) =>
        pencil.Ranks.Together(() => terms.Report(stage, fraction));

    /// <summary>One shifted system, and what is left of its load.</summary>
    private sealed class Term(int index, BoomerAmgPcg solver, int size)
    {
        public int Index { get; } = index;

        public BoomerAmgPcg Solver { get; } = solver;

        public double[] Residual { get; set; } = new double[size];

        public double ResidualNorm { get; set; }

        /// <summary>The highest <see cref="ResidualSize.NoiseLevel"/> of the corrections so far.</summary>
        public double NoiseLevel { get; set; }

        public bool IsStalled { get; set; }
    }
}
