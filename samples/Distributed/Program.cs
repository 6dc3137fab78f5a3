// Solves A^½ u = 1 in the unit cube, for a diffusion coefficient that jumps from 1 to 1000 between its octants.
// Run it with mpirun -n 2 dotnet Distributed.dll [unknowns along an edge]. No rank ever holds the whole matrix.
using Bura;
using Bura.Hypre;

// The cube of this is the most rows that 32-bit indices can count.
const int LargestSide = 1290;

int side = 48;
if (args.Length > 0 && !(int.TryParse(args[0], out side) && side is >= 1 and <= LargestSide))
{
    Console.Error.WriteLine($"Give the number of unknowns along an edge, from 1 to {LargestSide}.");
    return 2;
}

using var mpi = MpiSession.Start();
RowBlock rows = mpi.Together(() => Assemble(mpi.Share(side * side * side), side));
using var hypre = new HypreSolver(mpi, rows);
var a = new EllipticOperator(hypre);
using var solver = a.Fractional(AnyAlpha.Families, alpha: 0.5, tolerance: 1e-8);

double[] f = new double[hypre.Size], u = new double[hypre.Size];
Array.Fill(f, 1);
solver.Solve(f, u);

// For α = ½, u·Au equals f·f.
var product = new double[hypre.Size];
hypre.MultiplyStiffness(u, product);
double ratio = Dot(u, product) / Dot(f, f), mean = Dot(u, f) / Dot(f, f);
if (mpi.Rank == 0)
{
    Console.WriteLine($"{side}³ unknowns on {mpi.RankCount} ranks");
    Console.WriteLine($"mean of u    {mean:F8}");
    Console.WriteLine($"error bound  {solver.ErrorBound:0.0e+0}");
    Console.WriteLine($"u·Au / f·f   {ratio:F8} (theory: 1)");
}

return 0;

double Dot(double[] x, double[] y) => mpi.Sum(x.Zip(y, (s, t) => s * t).Sum());

// The seven-point scheme with u = 0 on the boundary: this rank's rows, with columns counted over the whole grid.
static RowBlock Assemble(Range own, int side)
{
    List<int> starts = [0], columns = [];
    List<double> values = [];
    int[] strides = [1, side, side * side];
    for (int row = own.Start.Value; row < own.End.Value; row++)
    {
        int[] node = [row % side, row / side % side, row / side / side];
        double diagonal = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            for (int step = -1; step <= 1; step += 2)
            {
                double flux = Diffusion(node, axis, step, side) * (side + 1) * (side + 1);
                diagonal += flux;
                if (node[axis] + step >= 0 && node[axis] + step < side)
                {
                    columns.Add(row + (step * strides[axis]));
                    values.Add(-flux);
                }
            }
        }

        columns.Add(row);
        values.Add(diagonal);
        starts.Add(columns.Count);
    }

    return new RowBlock(starts.ToArray(), columns.ToArray(), values.ToArray());
}

// The coefficient midway between a node and its neighbour. Counting in half steps gives both of them the same answer.
static double Diffusion(int[] node, int axis, int step, int side)
{
    int upperHalves = 0;
    for (int d = 0; d < 3; d++)
    {
        upperHalves += (2 * node[d]) + (d == axis ? step : 0) >= side ? 1 : 0;
    }

    return upperHalves % 2 == 0 ? 1 : 1000;
}
