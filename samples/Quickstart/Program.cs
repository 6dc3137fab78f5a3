// Solves (−Δ)^½ u = f on the unit square, with a checkerboard for f, and compares the error with its stated bound.
using Bura;
using Bura.Discretization;
using Bura.Samples;

var laplacian = FiniteDifferences.Assemble(Grid.UnitSquare(512));   // 511² unknowns
double[] f = laplacian.Sample(p => (p.X - 0.5) * (p.Y - 0.5) > 0 ? 1 : -1);
double[] u = new double[f.Length];

var a = new EllipticOperator(laplacian.Stiffness);                  // checks, orders, and proves spectral bounds
using var solver = a.Fractional(Bura.Q000.D8.A50.K6.Approximation); // factors six shifted matrices at once
SolveReport report = solver.Solve(f, u);                            // allocates nothing

double[] exact = SineTransform.Apply(eigenvalue => 1 / Math.Sqrt(eigenvalue), f, side: 511);
double error = a.Norm([.. u.Zip(exact, (x, y) => x - y)]) / a.Norm(exact);

Console.WriteLine($"{a.Size} unknowns, {solver.Degree} shifts, {Simd.VectorBits}-bit vectors, spectrum within [{a.Spectrum.Low:G4}, {a.Spectrum.High:G4}]");
Console.WriteLine($"Relative error: measured {error:0.00e+0}, stated bound {report.ErrorBound:0.00e+0}");
Picture.Fields("checkerboard.png", u);
return error <= report.ErrorBound ? 0 : 1;
