using Bura.Hypre.Native;

namespace Bura.Hypre.Solving;

/// <summary>
/// Σ weight_j (S + shift_j M)⁻¹ by BoomerAMG-PCG. Each term is corrected from its true residual until the errors that
/// those leave in the sum fit the tolerance. Every branch depends only on numbers that all ranks share to the bit.
/// </summary>
internal sealed class HypreSum : IShiftedSum
{
    // Until some term is solved, the size of the sum is unknown; a rough solve finds it.
    private const double FirstReduction = 1e-3;

    // A run of PCG should gain at least a digit, and cannot gain much more than thirteen.
    private const double MildestReduction = 0.1;
    private const double HardestReduction = 1e-13;

    // Leaves room for the sum's norm to change, and for hypre's norm of the residual to differ from ours.
    private const double Margin = 0.7;

    private readonly DistributedPencil pencil;
    private readonly ShiftedTerms terms;
    private readonly HandleScope scope;
    private readonly int maxIterations;
    private readonly Term[] systems;
    private readonly double[] scaledLoad;
    private readonly double[] residual;
    private double[] candidate;
    private int iterations;

    public HypreSum(DistributedPencil pencil, ShiftedTerms terms, HypreOptions options, HandleScope scope)
    {
        (this.pencil, this.terms, this.scope, maxIterations) = (pencil, terms, scope, options.MaxIterations);
        scaledLoad = new double[pencil.Size];
        residual = new double[pencil.Size];
        candidate = new double[pencil.Size];
        systems = new Term[terms.Shifts.Length];
        for (int j = 0; j < systems.Length; j++)
        {
            Report(SolverStage.Factor, (double)j / systems.Length);
            var solver = new BoomerAmgPcg(pencil.Workspace, pencil.Shifted(terms.Shifts[j]), options, scope);
            systems[j] = new Term(j, solver, pencil.Size);
        }

        Report(SolverStage.Factor, 1);
    }

    public double Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance)
    {
        scope.ThrowIfUnusable(typeof(HypreSolver));
        pencil.CheckVectors(load, result);
        result.Clear();
        double scale = Start(load);
        if (scale == 0)
        {
            return 0;
        }

        double norm = 0;
        for (bool working = true; working;)
        {
            working = false;
            foreach (Term term in systems)
            {
                double goal = tolerance * norm, share = goal / systems.Length;
                if (!term.IsStalled && ErrorOf(term) > share && TotalError() > goal)
                {
                    int finished = systems.Count(other => ErrorOf(other) <= share);
                    Report(SolverStage.Apply, (double)finished / systems.Length);
                    Improve(term, norm == 0 ? FirstReduction : Margin * share / ErrorOf(term), norm);
                    AddUp(result, 1);
                    norm = pencil.MassNorm(result);
                    working = true;
                }
            }
        }

        AddUp(result, scale);
        Report(SolverStage.Apply, 1);
        return scale * TotalError();
    }

    public void Dispose() => scope.Dispose();

    // Scales the load by a power of two, so that no square overflows or vanishes, and starts every term from zero.
    private double Start(ReadOnlySpan<double> load)
    {
        double largest = 0;
        foreach (double value in load)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        largest = pencil.Ranks.Sum(largest / pencil.Ranks.RankCount);
        if (!double.IsFinite(largest))
        {
            throw new InvalidInputException(
                InputFault.NotFinite, "The load holds a NaN or an infinity on some rank. Every value must be finite.");
        }

        if (largest == 0)
        {
            return 0;
        }

        double scale = Math.ScaleB(1, Math.ILogB(largest));
        for (int i = 0; i < load.Length; i++)
        {
            scaledLoad[i] = load[i] / scale;
        }

        Array.Clear(candidate);
        ResidualSize whole = pencil.Residual(0, scaledLoad, candidate, residual);
        foreach (Term term in systems)
        {
            Array.Clear(term.Solution);
            (term.Residual, term.IsStalled) = (whole, false);
        }

        iterations = 0;
        return scale;
    }

    // Ends with the residual at least halved, or the term stalled at the level of rounding, or an exception.
    private void Improve(Term term, double reduction, double sumNorm)
    {
        double shift = terms.Shifts[term.Index], before = term.Residual.Norm;
        reduction = reduction > HardestReduction ? Math.Min(reduction, MildestReduction) : HardestReduction;
        while (true)
        {
            pencil.Residual(shift, scaledLoad, term.Solution, residual);
            int done = term.Solver.Solve(residual, candidate, reduction);
            iterations += done;
            for (int i = 0; i < candidate.Length; i++)
            {
                candidate[i] += term.Solution[i];
            }

            ResidualSize reached = pencil.Residual(shift, scaledLoad, candidate, residual);
            if (reached.Norm < term.Residual.Norm)
            {
                (term.Solution, candidate, term.Residual) = (candidate, term.Solution, reached);
            }

            bool halved = term.Residual.Norm <= before / 2;
            bool gaveUp = done >= maxIterations && !(reached.Norm <= reduction * before);
            term.IsStalled = term.Residual.IsNoise || ((!halved || gaveUp) && term.Residual.IsNearNoise);
            if (term.IsStalled || (halved && !gaveUp))
            {
                return;
            }

            if (gaveUp || reduction <= HardestReduction)
            {
                throw NotConverged(term, done, sumNorm);
            }

            // Where the mass varies widely, hypre's norm can fall while ours does not.
            reduction = Math.Max(reduction * FirstReduction, HardestReduction);
        }
    }

    private ConvergenceException NotConverged(Term term, int done, double sumNorm)
    {
        const string Cure = "Check that the matrix is positive definite; then raise HypreOptions.MaxIterations, "
            + "set AggressiveLevels to 0, or use the direct solver.";
        double termNorm = Math.Abs(terms.Weights[term.Index]) * pencil.MassNorm(term.Solution);
        double error = TotalError() / Math.Max(sumNorm, termNorm);
        string cause = done >= maxIterations ? "reached its limit of" : "broke down after";
        FormattableString place = $"{done} iterations on shift {term.Index + 1} of {systems.Length}";
        FormattableString message = $"BoomerAMG-PCG {cause} {place}, with the relative error at {error:0.0e+0}. {Cure}";
        return new ConvergenceException(FormattableString.Invariant(message), iterations, error);
    }

    private double ErrorOf(Term term) => terms.ErrorFromResidual(term.Index, term.Residual.Credible);

    private double TotalError() => systems.Sum(ErrorOf);

    private void AddUp(Span<double> result, double scale)
    {
        result.Clear();
        foreach (Term term in systems)
        {
            double weight = terms.Weights[term.Index];
            double[] solution = term.Solution;
            for (int i = 0; i < result.Length; i++)
            {
                result[i] += weight * solution[i] * scale;
            }
        }
    }

    // One rank's cancellation, or an exception from its progress sink, must stop all.
    private void Report(SolverStage stage, double fraction) =>
        pencil.Ranks.Together(() => terms.Report(stage, fraction));

    private sealed class Term(int index, BoomerAmgPcg solver, int size)
    {
        public int Index { get; } = index;

        public BoomerAmgPcg Solver { get; } = solver;

        public double[] Solution { get; set; } = new double[size];

        public ResidualSize Residual { get; set; }

        public bool IsStalled { get; set; }
    }
}
