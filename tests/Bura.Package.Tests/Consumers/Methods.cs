using System;
using Bura;

// On this ring the constant vector has eigenvalue 4, so the solution is ½. It is too large to count as small.
const int size = 3000;
var builder = new SymmetricMatrixBuilder(size);
for (int row = 0; row < size; row++)
{
    builder.Add(row, row, 6);
    builder.Add(row, (row + 1) % size, -1);
}

var matrix = builder.Build();
foreach (var method in Enum.GetValues<SolverMethod>())
{
    Try(method.ToString(), () => new EllipticOperator(matrix, options: new() { Method = method }));
}

Try("Callback", () => new EllipticOperator(size, matrix.Multiply));

static void Try(string name, Func<EllipticOperator> create)
{
    double[] f = new double[size], u = new double[size];
    Array.Fill(f, 1);
    try
    {
        var a = create();
        using var solver = a.Fractional(AnyAlpha.Families, alpha: 0.5);
        solver.Solve(f, u);
        Console.WriteLine($"{name}: {(Math.Abs(u[0] - 0.5) < 1e-7 ? a.SolverName : "wrong")}");
    }
    catch (InvalidInputException refusal) when (refusal.Message.Contains("BuraMethods"))
    {
        Console.WriteLine($"{name}: left out");
    }
}
