using System;
using System.Linq;
using Bura;

// A sine is an eigenvector of the 1D Laplacian, so each exact solution is a multiple of it.
const int size = 50;
var matrix = new SymmetricMatrixBuilder(size);
for (int i = 0; i < size; i++)
{
    matrix.Add(i, i, 2);
    if (i > 0)
    {
        matrix.Add(i, i - 1, -1);
    }
}

double[] f = [.. Enumerable.Range(1, size).Select(i => Math.Sin(3 * Math.PI * i / (size + 1)))];
double eigenvalue = 2 - (2 * Math.Cos(3 * Math.PI / (size + 1)));
var a = new EllipticOperator(matrix.Build());
var cases = new[]
{
    (Solver: a.Fractional(Bura.Q000.D8.A50.K6.Approximation), Factor: Math.Pow(eigenvalue, 0.5)),
    (Solver: a.Fractional(Bura.Relative.D4.A375.K8.Approximation), Factor: Math.Pow(eigenvalue, 0.375)),
    (Solver: a.Fractional(Kernel.Approximation), Factor: Math.Pow(eigenvalue, 0.37)),
    (Solver: a.Fractional(Catalogue.Find("q000d6a75k8")), Factor: Math.Pow(eigenvalue, 0.75)),
    (
        Solver: a.Fractional(AnyAlpha.Families, alpha: 0.37, reaction: 50, tolerance: 1e-8),
        Factor: Math.Pow(eigenvalue, 0.37) + 50),
};

int within = 0;
foreach (var (solver, factor) in cases)
{
    double[] u = new double[size];
    solver.Solve(f, u);
    double error = Math.Sqrt(u.Zip(f, (ui, fi) => Math.Pow((ui * factor) - fi, 2)).Sum() / f.Sum(fi => fi * fi));
    within += error <= solver.ErrorBound && solver.ErrorBound < 0.01 ? 1 : 0;
    solver.Dispose();
}

Console.WriteLine($"{within} of {cases.Length} within their bounds");

[GeneratedBura(Alpha = 0.37, Delta = 1e-4, Tolerance = 1e-6, Relative = true)]
internal static partial class Kernel;
