using System.Diagnostics;
using Bura.Shifted;
using Bura.Solvers;
using Bura.Solvers.Direct;
using Bura.Solvers.Krylov;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Threading;

namespace Bura.Operators;

/// <summary>An operator that has been checked, given a solver and had its spectrum bounded: all that its functions share.</summary>
internal sealed record AnalysedOperator(OperatorArithmetic Space, SpectralBounds Spectrum, MassBounds Mass, ConstantModes? Modes, WorkMonitor Monitor)
{
    public TimeSpan AnalysisTime { get; private init; }

    public TimeSpan SpectrumTime { get; private init; }

    public double Condition => Spectrum.High / Spectrum.Low;

    public static AnalysedOperator Of(SymmetricMatrix stiffness, SymmetricMatrix? mass, SolverOptions options)
    {
        var clock = Stopwatch.StartNew();
        var pencil = CheckedPencil(stiffness, mass, options);
        var norms = PencilNorms.Of(pencil);
        var modes = options.NullSpace == NullSpace.Constant ? new ConstantModes(pencil, norms = AtLeastUnit(norms), stiffness.Origin) : null;
        var chooser = new MethodChooser(pencil, norms, new IterationSettings(options.Resources, options.MaxIterations, modes), options.ExpectedSolves, options.Monitor);
        var solver = chooser.Choose(options.Method);
        var space = new OperatorArithmetic(solver);
        var analysisTime = clock.Elapsed;

        var massOrigin = mass?.Origin ?? default;
        var estimator = new SpectrumEstimator(space, modes, stiffness.Origin, massOrigin, options.MaxIterations, options.Monitor);
        MassBounds massBounds;
        SpectralBounds spectrum;
        if (solver is DirectSolver direct)
        {
            direct.RequireLeastMemory();
            using var prover = new SpectrumProver(direct, modes, stiffness.Origin, massOrigin, options.Monitor);
            massBounds = prover.BoundMass();
            spectrum = Prove(prover, massBounds, options.Spectrum, modes is null ? null : estimator);
        }
        else
        {
            massBounds = estimator.BoundMass();
            var search = pencil.Mass is null ? chooser.Search ?? ((KrylovSolver)solver).Diagonal.Value.NewSearch(options.Monitor) : null;
            spectrum = estimator.Estimate(massBounds, options.Spectrum, search);
        }

        return new AnalysedOperator(space, InRange(spectrum), massBounds, modes, options.Monitor) { AnalysisTime = analysisTime, SpectrumTime = clock.Elapsed - analysisTime };
    }

    public static AnalysedOperator Of(int size, MatrixProduct stiffness, ReadOnlySpan<double> massDiagonal, SolverOptions options)
    {
        MatrixAssembly.CheckSize(size);
        if (!massDiagonal.IsEmpty && massDiagonal.Length != size)
        {
            throw InvalidInputException.Because($"The operator has {size} rows, but the mass's diagonal has {massDiagonal.Length}. Give one mass for each row.");
        }

        if (options.Method == SolverMethod.Direct)
        {
            throw new InvalidInputException("The direct method needs the matrix's entries, and a callback gives none. Pass a SymmetricMatrix, or leave the method automatic.");
        }

        var settings = new IterationSettings(options.Resources, options.MaxIterations, null);
        return Of(new CallbackSolver(stiffness, massDiagonal.IsEmpty ? Pencil.Ones(size) : massDiagonal.ToArray(), settings), options);
    }

    public static AnalysedOperator Of(IShiftedSolver solver, SolverOptions options)
    {
        var clock = Stopwatch.StartNew();
        var space = new OperatorArithmetic(solver);
        space.Agree(options.NullSpace == NullSpace.None
            ? options.Complaint()
            : new InvalidInputException("A null space is found from the matrix's entries. Pass a SymmetricMatrix, or add a small multiple of the mass to the operator."));
        space.AgreeOn("spectral bounds or limits on iterations", [options.Spectrum?.Low ?? 0, options.Spectrum?.High ?? 0, options.MaxIterations]);
        var callback = solver as CallbackSolver;
        callback?.RequireSymmetric();
        var analysisTime = clock.Elapsed;

        var estimator = new SpectrumEstimator(space, null, default, default, options.MaxIterations, options.Monitor with { Processes = solver });
        var mass = estimator.BoundMass();
        var spectrum = estimator.Estimate(mass, options.Spectrum, callback?.Method.NewSearch(options.Monitor));
        return new AnalysedOperator(space, InRange(spectrum), mass, null, options.Monitor) { AnalysisTime = analysisTime, SpectrumTime = clock.Elapsed - analysisTime };
    }

    private static Pencil CheckedPencil(SymmetricMatrix stiffness, SymmetricMatrix? mass, SolverOptions options)
    {
        if (options.Complaint() is { } complaint)
        {
            throw complaint;
        }

        if (mass is not null && mass.Size != stiffness.Size)
        {
            throw InvalidInputException.Because($"{mass.Origin.Describe("mass matrix")} has {mass.Size} rows, but the stiffness matrix has {stiffness.Size}. Give two matrices of one mesh.");
        }

        var pencil = Pencil.From(stiffness, mass);
        for (int row = 0; row < pencil.Size; row++)
        {
            double diagonal = pencil.StiffnessDiagonal[row];
            if (!Refusals.IsUsableMass(pencil.MassDiagonal[row]))
            {
                throw Refusals.BadMassDiagonal(mass!.Origin, row, pencil.MassDiagonal[row]);
            }

            if (diagonal < 0 || (diagonal == 0 && stiffness.RowStarts[row + 1] - stiffness.RowStarts[row] > 1))
            {
                throw Refusals.Indefinite(stiffness.Origin, row);
            }

            if (diagonal == 0 && options.NullSpace == NullSpace.None)
            {
                throw Refusals.Singular(stiffness.Origin, row, hasNullSpace: false);
            }

            if (diagonal > 0)
            {
                InRange(diagonal / pencil.MassDiagonal[row]);
            }
        }

        return pencil;
    }

    // A graph with no edges has no spectrum beyond its null space, and any interval serves.
    private static PencilNorms AtLeastUnit(PencilNorms norms) => norms.Stiffness > 0 ? norms : norms with { Stiffness = 1 };

    /// <summary>With a null space, a lower bound can be right and yet beyond proof; <paramref name="fallback"/> then checks it.</summary>
    private static SpectralBounds Prove(SpectrumProver prover, MassBounds mass, SpectralBounds? given, SpectrumEstimator? fallback)
    {
        if (given is not var (low, high))
        {
            double foundHigh = prover.FindHigh(mass);
            return new SpectralBounds(Math.Min(prover.FindLow(), foundHigh), foundHigh) { IsProved = true };
        }

        double provedHigh = prover.CheckHigh(high, mass) ?? throw Refusals.WrongHigh(high);
        return prover.CheckLow(low) is { } provedLow
            ? new SpectralBounds(provedLow, provedHigh) { IsProved = true }
            : fallback?.Estimate(mass, given, null) ?? throw Refusals.WrongLow(low);
    }

    private static SpectralBounds InRange(SpectralBounds spectrum)
    {
        InRange(spectrum.Low);
        InRange(spectrum.High);
        return spectrum;
    }

    private static void InRange(double eigenvalue)
    {
        if (!(eigenvalue is >= 1e-100 and <= 1e100))
        {
            throw InvalidInputException.Because($"The spectrum reaches {eigenvalue:0.0e+0}. Choose units that bring it between 1e-100 and 1e100.");
        }
    }
}
