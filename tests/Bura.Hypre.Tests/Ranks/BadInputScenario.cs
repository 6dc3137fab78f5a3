using Bura.Discretization;

namespace Bura.Hypre.Tests.Ranks;

/// <summary>Three ranks hold two rows each of a tridiagonal matrix, and the middle one goes wrong.</summary>
internal static class BadInputScenario
{
    private static readonly int[] Starts = [0, 3, 6];
    private static readonly int[] Columns = [1, 2, 3, 2, 3, 4];
    private static readonly double[] Values = [-1, 2, -1, -1, 2, -1];

    public static void Run()
    {
        using var mpi = MpiSession.Start();
        SymmetricMatrix whole = SymmetricMatrix.FromEntries(
            6,
            [0, 1, 2, 3, 4, 5, 1, 2, 3, 4, 5],
            [0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4],
            [2, 2, 2, 2, 2, 2, -1, -1, -1, -1, -1],
            StoredTriangles.One);
        RowBlock good = RowBlock.FromMatrix(whole, mpi.Share(6));
        bool faulty = mpi.Rank == 1;
        void RefusedRows(string expected, RowBlock? bad) =>
            Refused(expected, () => _ = new HypreSolver(mpi, faulty ? bad! : good));

        RefusedRows("Rank 1: Entry (3, 6) lies outside", new(Starts, new[] { 1, 2, 3, 2, 3, 6 }, Values));
        RefusedRows("Rank 1: Entry (2, -1) lies outside", new(Starts, new[] { -1, 2, 3, 2, 3, 4 }, Values));
        RefusedRows(
            "Rank 1: The stiffness matrix holds NaN at (3, 3)",
            new(Starts, Columns, new[] { -1, 2, -1, -1, double.NaN, -1 }));
        RefusedRows(
            "not symmetric: (2, 3) is -1.5 but (3, 2) is -1", new(Starts, Columns, new[] { -1, 2, -1.5, -1, 2, -1 }));
        RefusedRows(
            "not symmetric: (4, 3) is -1 but (3, 4) is -1.001",
            new(Starts, Columns, new[] { -1, 2, -1, -1, 2, -1.001 }));
        RefusedRows(
            "not symmetric: (4, 3) is -1 but (3, 4) is 0",
            new(new[] { 0, 3, 5 }, Columns.AsMemory(..5), Values.AsMemory(..5)));
        RefusedRows("-2 on the diagonal of row 2", new(Starts, Columns, new double[] { -1, -2, -1, -1, 2, -1 }));
        RefusedRows("6 columns and 5 values", new(Starts, Columns, Values.AsMemory(..5)));
        RefusedRows("Row starts must ascend", new(new[] { 0, 9, 6 }, Columns, Values));
        RefusedRows("no row starts", new(default, default, default));
        RefusedRows("Rank 1: Value cannot be null", null);
        Refused(
            "mass matrix has 1 rows here",
            () => _ = new HypreSolver(mpi, good, faulty ? RowBlock.FromMatrix(whole, 2..3) : good));
        Refused("has a mass matrix", () => _ = new HypreSolver(mpi, good, faulty ? good : null));
        Refused(
            "HypreOptions differ",
            () => _ = new HypreSolver(mpi, good, options: new() { MaxIterations = faulty ? 5 : 6 }));
        Refused("MaxIterations 0", () => _ = new HypreSolver(mpi, good, options: new() { MaxIterations = 0 }));
        Assert.Equal(
            "Rank 1: No file.",
            Assert
                .Throws<InvalidOperationException>(() =>
                    mpi.Together(() => faulty ? throw new IOException("No file.") : 0))
                .Message);

        // The session still works. Order, repeats and an asymmetry of rounding are no errors.
        var untidy = new RowBlock(
            new[] { 0, 5, 8 }, new[] { 3, 2, 1, 2, 5, 4, 3, 2 }, new[] { -1, 1.5, -1, 0.5, 1e-17, -1 - 1e-15, 2, -1 });
        using var solver = new HypreSolver(mpi, faulty ? untidy : good);
        var product = new double[2];
        Refused("vectors have 1 and 2", () => solver.MultiplyStiffness(new double[faulty ? 1 : 2], product));
        solver.MultiplyStiffness([1, 1], product);
        Assert.Equal([1, 0, 0, 0, 0, 1], mpi.Gather(product).Select(value => Math.Round(value, 14)));

        RefuseBadSolves(solver, faulty);
        RefuseBadOperators(mpi);
    }

    private static void RefuseBadSolves(HypreSolver hypre, bool faulty)
    {
        using var cancellation = new CancellationTokenSource();
        var a = new EllipticOperator(hypre, new() { CancellationToken = cancellation.Token });
        using FractionalSolver solver = a.Fractional(AnyAlpha.Families, 0.5);
        var u = new double[2];
        Refused(faulty ? "NaN" : "Another process", () => solver.Solve([1, faulty ? double.NaN : 1], u));
        Refused(faulty ? "has 3 values" : "Another process", () => solver.Solve(new double[faulty ? 3 : 2], u));
        Refused("different", () => a.Fractional(AnyAlpha.Families, faulty ? 0.4 : 0.5));
        if (faulty)
        {
            cancellation.Cancel();
        }

        Assert.Throws<OperationCanceledException>(() => solver.Solve([1, 1], u));
    }

    private static void RefuseBadOperators(MpiSession mpi)
    {
        EllipticOperator Analyse(SymmetricMatrix matrix, HypreOptions? options = null) =>
            new(new HypreSolver(mpi, RowBlock.FromMatrix(matrix, mpi.Share(matrix.Size)), options: options));

        Refused(
            "singular",
            () => Analyse(FiniteDifferences.Assemble(Grid.UnitSquare(8), boundary: Boundary.Neumann).Stiffness));
        Refused(
            "indefinite",
            () =>
                Analyse(
                    SymmetricMatrix.FromEntries(
                        4, [0, 1, 2, 3, 3], [0, 1, 2, 3, 0], [1, 2, 3, 1, 5], StoredTriangles.One)));
        var failure = Assert.Throws<ConvergenceException>(() =>
            Analyse(FiniteDifferences.Assemble(Grid.UnitSquare(24)).Stiffness, new() { MaxIterations = 1 }));
        Assert.Contains("raise HypreOptions.MaxIterations", failure.Message);
        Assert.True(failure.Iterations == 1 && failure.ErrorReached > 0);
    }

    private static void Refused(string expected, Action action)
    {
        var refusal = Assert.Throws<InvalidInputException>(action);
        Assert.Contains(expected, refusal.Message);
        Assert.NotEqual(InputFault.Unspecified, refusal.Cause);
    }
}
