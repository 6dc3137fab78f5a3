// The two worked examples of Harizanov, Lazarov, Margenov and Marinov (arXiv:1910.13865): −(a u′)′ on (0, 1) with
// h = 0.001 and a between 0.25/π² and 1. Each looks up the least degree for an accuracy, and solves with it.
using Bura;
using Bura.Discretization;
using Bura.Formats;

const double Least = 0.25 / (Math.PI * Math.PI);
double Diffusion(Position p) => Least + ((1 - Least) * Math.Sin(Math.PI * p.X / 2));
var rod = FiniteDifferences.Assemble(Grid.UnitInterval(1000), Diffusion);
var a = new EllipticOperator(rod.Stiffness);
double[] f = rod.Sample(p => p.X < 0.5 ? 1 : -1);
var plot = new CurvePanel("The paper's examples: A^α u = ±1");

var first = Bura.Catalogue.FindLeastDegree(alpha: 0.25, tolerance: 1e-3);
var second = Bura.Catalogue.FindLeastDegree(alpha: 0.5, tolerance: 1e-4, delta: 1e-8);
bool agree = Example(1, first, accuracy: 1e-3, paperDegree: 7) & Example(2, second, accuracy: 1e-4, paperDegree: 6);
Picture.Write("paper-examples.png", plot);
Console.WriteLine("Wrote paper-examples.png");
return agree ? 0 : 1;

// The paper's estimate is ‖u − w‖ ≤ λ₁^−α E ‖f‖. A solve to 1e-11 stands in for the exact u.
bool Example(int number, RationalApproximation r, double accuracy, int paperDegree)
{
    using FractionalSolver solver = a.Fractional(r);
    using FractionalSolver reference = a.Fractional(Bura.AnyAlpha.Families, r.Alpha, tolerance: 1e-11);
    double[] u = new double[a.Size], w = new double[a.Size];
    reference.Solve(f, u);
    solver.Solve(f, w);
    plot.Add($"Example {number}: α = {r.Alpha}, degree {r.Degree}", rod.Sample(p => p.X), w);

    double error = a.Norm([.. u.Zip(w, (x, y) => x - y)]) / a.Norm(f);
    double estimate = Math.Pow(a.Spectrum.Low, -r.Alpha) * r.Error;
    Console.WriteLine($"Example {number}: α = {r.Alpha}, accuracy {accuracy:0e+0}.");
    Console.WriteLine($"  Degree {r.Degree} (the paper: {paperDegree}).");
    Console.WriteLine($"  ‖u − w‖/‖f‖ = {error:0.00e+0}, theory at most {estimate:0.00e+0}");
    return r.Degree == paperDegree && error <= estimate;
}
