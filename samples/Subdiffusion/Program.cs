// Follows D^½ u + (−Δ)^0.6 u = 0 from a spot of heat in an L-shaped room, with linear finite elements. The time
// derivative is Caputo's, so the heat lingers: it decays as 1/√t and not exponentially.
using Bura;
using Bura.Discretization;
using Bura.Formats;
using MathNet.Numerics;

const double Alpha = 0.6, Beta = 0.5;
const int Cells = 128;

Mesh mesh = new Grid(new(-1, -1), new(1, 1), Cells, Cells).Triangulate(keep: p => p.X < 0 || p.Y < 0);
var room = FiniteElements.Assemble(mesh);
var a = room.ToEllipticOperator(new SolverOptions { ExpectedSolves = ExactEvolution.TypicalSolves });
double[] spot = room.Sample(p => Math.Exp(-60 * (Math.Pow(p.X + 0.5, 2) + Math.Pow(p.Y - 0.5, 2))));

// All the times come from one set of factors and one pass.
double[] times = [.. Enumerable.Range(0, 101).Select(i => 0.05 * i)], all = new double[times.Length * a.Size];
using var evolution = a.EvolutionAt(Bura.AnyAlpha.Families, Alpha, times, timeOrder: Beta);
SolveReport report = evolution.Evolve(spot, source: [], all);
double[][] states = [.. all.Chunk(a.Size)];
Console.WriteLine($"{times.Length} states from {evolution.Solves} solves, each within {report.ErrorBound:0.0e+0}");

// With an ordinary derivative, only the lowest mode is left in the end.
double[] mode = new double[a.Size], weights = new double[a.Size];
using var ordinary = a.EvolutionAt(Bura.AnyAlpha.Families, alpha: 1, times: [2], tolerance: 1e-5);
ordinary.Evolve(spot, source: [], mode);
room.Mass!.Multiply(mode, weights);
double Amplitude(double[] u) => u.Zip(weights, (x, y) => x * y).Sum();
double[] measured = [.. states.Select(u => Amplitude(u) / Amplitude(spot))];

// That mode's eigenvalue is 9.6397238 (Fox, Henrici and Moler, 1967), and E_½(−z) = exp(z²) erfc(z).
double rate = Math.Pow(9.6397238, Alpha);
double[] theory = [.. times.Select(t => Math.Exp(rate * rate * t) * SpecialFunctions.Erfc(rate * Math.Sqrt(t)))];
Console.WriteLine($"The lowest mode at t = {times[^1]}: measured {measured[^1]:F4}, theory {theory[^1]:F4}");

var decay = new CurvePanel("The lowest mode") { XLabel = "t", ValueLabel = "amplitude", IsLogarithmic = true }
    .Add("computed", times, measured)
    .Add("Mittag-Leffler", times, theory);
Panel Field(int i) => new FieldPanel($"t = {times[i]:G3}", mesh, room.ToVertexValues(states[i]));
Picture.Write("subdiffusion.png", [Field(1), Field(times.Length - 1), decay]);
Console.WriteLine("Wrote subdiffusion.png");
return measured.Zip(theory).All(pair => Math.Abs((pair.First / pair.Second) - 1) < 0.01) ? 0 : 1;
