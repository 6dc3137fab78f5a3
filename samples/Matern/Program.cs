// Samples a Matérn random field of any smoothness ν by solving (κ² − Δ)^((ν+1)/2) u = white noise (Whittle, 1954).
// Usage: Matern [ν]
using System.Globalization;
using Bura;
using Bura.Discretization;
using Bura.Formats;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

const double Kappa = 30;
const int Cells = 256, Side = Cells - 1, Samples = 48, Margin = 32, Lag = 8;
double nu = 0.8;
if (args.Length > 0 && !(double.TryParse(args[0], CultureInfo.InvariantCulture, out nu) && nu is > 0 and <= 20))
{
    Console.Error.WriteLine($"The smoothness is '{args[0]}'. Give a number above 0 and up to 20, such as 0.8.");
    return 2;
}

var square = FiniteDifferences.Assemble(Grid.UnitSquare(Cells), absorption: _ => Kappa * Kappa);
var a = new EllipticOperator(square.Stiffness, options: new SolverOptions { ExpectedSolves = Samples });
using var solver = a.Fractional(Bura.AnyAlpha.Families, alpha: (nu + 1) / 2, tolerance: 1e-6);

// White noise has variance 1/h² at each point. The factor before it gives the field variance 1.
double[] noise = new double[Samples * a.Size], fields = new double[noise.Length];
Normal.Samples(new Random(1), noise, 0, Math.Sqrt(4 * Math.PI * nu) * Math.Pow(Kappa, nu) * Cells);
solver.SolveMany(noise, fields);

// Away from the boundary, where the field is pinned to zero, the covariance is Matérn's.
int[] inner = [.. Enumerable.Range(0, fields.Length).Where(i => IsInner(i % Side) && IsInner(i / Side % Side))];
double distance = Kappa * Lag / Cells;
double theory = 2 * Math.Pow(distance / 2, nu) / SpecialFunctions.Gamma(nu) * SpecialFunctions.BesselK(nu, distance);
double variance = inner.Average(i => fields[i] * fields[i]);
double covariance = inner.Average(i => fields[i] * fields[i + Lag]);
Console.WriteLine($"ν = {nu}, {Samples} samples, each within {solver.ErrorBound:0e+0}");
Console.WriteLine($"Variance: measured {variance:F3}, theory 1");
Console.WriteLine($"Covariance at distance {(double)Lag / Cells}: measured {covariance:F3}, theory {theory:F3}");
Mesh mesh = Grid.UnitSquare(Cells).Triangulate();
Picture.Write("matern.png", Plot(0), Plot(1));
Console.WriteLine("Wrote matern.png");
return Math.Abs(covariance - theory) < 0.1 ? 0 : 1;

Panel Plot(int sample)
{
    double[] values = square.ToVertexValues(fields.AsSpan(sample * a.Size, a.Size));
    return new FieldPanel($"Matérn field, ν = {nu}: sample {sample + 1}", mesh, values) { ValueRange = (-4, 4) };
}

static bool IsInner(int index) => index is >= Margin and < Side - Margin;
