// Solves (−Δ)^½ u = f on the unit square, with a checkerboard for f, and compares the error with its stated bound.
using Bura;
using Bura.Discretization;
using Bura.Formats;
using Bura.Samples;

var grid = Grid.UnitSquare(512);
var laplacian = FiniteDifferences.Assemble(grid);                   // 511² unknowns
double[] f = laplacian.Sample(p => (p.X - 0.5) * (p.Y - 0.5) > 0 ? 1 : -1);
double[] u = new double[f.Length];

var a = new EllipticOperator(laplacian.Stiffness);                  // checks, orders, and proves spectral bounds
using var solver = a.Fractional(Bura.Q000.D8.A50.K6.Approximation); // factors six shifted matrices at once
SolveReport report = solver.Solve(f, u);                            // allocates nothing

double[] exact = SineTransform.Apply(eigenvalue => 1 / Math.Sqrt(eigenvalue), f, side: 511);
double error = a.Norm([.. u.Zip(exact, (x, y) => x - y)]) / a.Norm(exact);

Console.WriteLine($"{a.Size} unknowns, {solver.Degree} shifts, {Simd.VectorBits}-bit vectors");
Console.WriteLine($"Spectrum within [{a.Spectrum.Low:G4}, {a.Spectrum.High:G4}]");
Console.WriteLine($"Relative error: measured {error:0.00e+0}, stated bound {report.ErrorBound:0.00e+0}");
var plot = new FieldPanel("(−Δ)^½ u = ±1 on a checkerboard", grid.Triangulate(), laplacian.ToVertexValues(u));
Picture.Write("checkerboard.png", plot);
Console.WriteLine("Wrote checkerboard.png");
return error <= report.ErrorBound ? 0 : 1;
