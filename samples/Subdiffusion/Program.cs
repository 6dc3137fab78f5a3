// Follows u′ + (−Δ)^0.6 u = 0 from a spot of heat in an L-shaped room, with linear finite elements.
using Bura;
using Bura.Discretization;
using Bura.Formats;

const double Alpha = 0.6, Step = 0.025;
const int Cells = 128, Steps = 200;

Mesh mesh = new Grid(new(-1, -1), new(1, 1), Cells, Cells).Triangulate(keep: p => p.X < 0 || p.Y < 0);
var room = FiniteElements.Assemble(mesh);
var a = room.ToEllipticOperator(new SolverOptions { ExpectedSolves = 2 * Steps });
using var stepper = a.Evolution(Bura.AnyAlpha.Families, Alpha, Step, TimeScheme.SecondOrder, tolerance: 1e-7);

double[] u = room.Sample(p => Math.Exp(-60 * (Math.Pow(p.X + 0.5, 2) + Math.Pow(p.Y - 0.5, 2))));
List<double> times = [0], norms = [a.Norm(u)];
List<Panel> panels = [];
while (stepper.Steps < Steps)
{
    stepper.Step(u);
    times.Add(stepper.Time);
    norms.Add(a.Norm(u));
    if (stepper.Steps is 2 or Steps)
    {
        panels.Add(new FieldPanel($"t = {stepper.Time:G3}", mesh, room.ToVertexValues(u)));
    }
}

// In the end only the lowest mode is left. Its eigenvalue here is 9.6397238 (Fox, Henrici and Moler, 1967).
double rate = Math.Log(norms[^2] / norms[^1]) / Step, theory = Math.Pow(9.6397238, Alpha);
Console.WriteLine($"Rate of decay at t = {stepper.Time}: measured {rate:F3}, theory {theory:F3}");
Console.WriteLine($"Bound on the error from approximating A^{Alpha} in {Steps} steps: {stepper.ErrorBound:0.0e+0}");

var decay = new CurvePanel("The decay") { XLabel = "t", ValueLabel = "‖u‖", IsLogarithmic = true }
    .Add("computed", [.. times], [.. norms])
    .Add("the lowest mode's rate", [.. times], [.. times.Select(t => norms[0] * Math.Exp(-theory * t))]);
Picture.Write("subdiffusion.png", [.. panels, decay]);
Console.WriteLine("Wrote subdiffusion.png");
return Math.Abs((rate / theory) - 1) < 0.01 ? 0 : 1;
