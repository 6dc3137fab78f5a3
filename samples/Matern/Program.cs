// Simulates a Matérn field, observes it with noise, fits all four parameters, predicts, and draws.
// Usage: Matern [ν]
using System.Globalization;
using Bura.Discretization;
using Bura.Formats;
using Bura.RandomFields;
using MathNet.Numerics.Distributions;

double nu = 0.6;
if (args.Length > 0 && !(double.TryParse(args[0], CultureInfo.InvariantCulture, out nu) && nu is >= 0.05 and <= 3))
{
    Console.Error.WriteLine($"The smoothness is '{args[0]}'. Give a number from 0.05 to 3, such as 0.8.");
    return 2;
}

var random = new Random(1);
Position[] Scatter(int count) =>
    [.. Enumerable.Range(0, count).Select(_ => new Position(random.NextDouble(), random.NextDouble()))];
Position[] stations = Scatter(1000), targets = Scatter(1000);

Mesh mesh = FieldMesh.Around(stations, alsoCover: targets, resolution: 0.03);
using var field = new MaternField(mesh, smoothness: nu, range: 0.3, sigma: 2);
double[] truth = field.Sample(seed: 1);
double[] values = [.. mesh.Locate(stations).Interpolate(truth).Select(u => Normal.Sample(random, 10 + u, 0.3))];

using var kriging = Kriging.Fit(mesh, new Observations(stations, values));
Console.WriteLine($"Fitted: {kriging.Smoothness}, {kriging.Range}, {kriging.Sigma}, {kriging.Noise}");
Prediction prediction = kriging.Predict(targets);

double[] hidden = mesh.Locate(targets).Interpolate(truth);
double covered = hidden.Select((u, i) => Math.Abs(10 + u - prediction.Mean[i]) / prediction.StandardDeviation[i])
    .Average(score => score < 1.96 ? 1 : 0);
Console.WriteLine($"Truth:  smoothness {nu}, range 0.3, sigma 2, noise 0.3");
Console.WriteLine($"The 95% intervals cover {100 * covered:F1}% of the hidden values.");

Prediction map = kriging.Predict([.. Enumerable.Range(0, mesh.VertexCount).Select(mesh.GetVertex)]);
FieldPanel Plot(string title, double[] shown) => new(title, mesh, shown) { Window = (new(0, 0), new(1, 1)) };
Picture.Write(
    "matern.png",
    Plot($"Truth, ν = {nu}", [.. truth.Select(u => 10 + u)]),
    Plot("Kriging mean", map.Mean),
    Plot("Standard deviation", map.StandardDeviation));
Console.WriteLine("Wrote matern.png");
bool isRecovered = Math.Abs(kriging.Smoothness.Value - nu) < 3 * kriging.Smoothness.StandardError;
return isRecovered && covered is > 0.92 and < 0.98 ? 0 : 1;
