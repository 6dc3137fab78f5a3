// Follows u′ + (−Δ)^0.6 u = 0 from a spot of heat in an L-shaped room, with linear finite elements.
using Bura;
using Bura.Discretization;
using Bura.Samples;

const double Alpha = 0.6, Step = 0.025;
const int Cells = 128;

var grid = new Grid(new(-1, -1), new(1, 1), Cells, Cells);
Mesh mesh = grid.Triangulate(keep: p => p.X < 0 || p.Y < 0);
var room = FiniteElements.Assemble(mesh);
var a = new EllipticOperator(room.Stiffness, room.Mass, new SolverOptions { ExpectedSolves = 400 });
using var stepper = a.Evolution(Bura.AnyAlpha.Families, Alpha, Step, TimeScheme.SecondOrder, tolerance: 1e-7);

double[] u = room.Sample(p => Math.Exp(-60 * (Math.Pow(p.X + 0.5, 2) + Math.Pow(p.Y - 0.5, 2))));
List<double[]> frames = [];
double rate = 0;
while (stepper.Steps < 200)
{
    double before = a.Norm(u);
    stepper.Step(u);
    rate = Math.Log(before / a.Norm(u)) / Step;
    if (stepper.Steps is 2 or 16 or 200)
    {
        frames.Add(Frame());
    }
}

// In the end only the lowest mode is left. Its eigenvalue on this domain is 9.6397238 (Fox, Henrici and Moler, 1967).
double theory = Math.Pow(9.6397238, Alpha);
Console.WriteLine($"Rate of decay at t = {stepper.Time}: measured {rate:F3}, theory {theory:F3}");
Console.WriteLine($"Bound on the error from approximating A^{Alpha} in {stepper.Steps} steps: {stepper.ErrorBound:0.0e+0}");
Picture.Fields("subdiffusion.png", [.. frames]);
return Math.Abs((rate / theory) - 1) < 0.01 ? 0 : 1;

double[] Frame()
{
    double[] pixels = [.. Enumerable.Repeat(double.NaN, grid.VertexCount)], values = room.ToVertexValues(u);
    for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
    {
        Position p = mesh.GetVertex(vertex);
        pixels[(int)Math.Round((((p.Y + 1) * (Cells + 1)) + p.X + 1) * Cells / 2)] = values[vertex];
    }

    return pixels;
}
