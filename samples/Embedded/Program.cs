// The paper's Example 1, (−(a u′)′)^¼ u = f on (0, 1) with h = 0.001, on the stack alone. Publish it with Native AOT.
using Bura;
using Embedded;

const int Size = 999;
const double H = 1.0 / (Size + 1), Least = 0.25 / (Math.PI * Math.PI);

long allocated = GC.GetAllocatedBytesForCurrentThread();
Span<double> diagonal = stackalloc double[Size], offDiagonal = stackalloc double[Size - 1];
Span<double> f = stackalloc double[Size], u = stackalloc double[Size];
for (int i = 0; i < Size; i++)
{
    diagonal[i] = Conductance(i) + Conductance(i + 1);
    f[i] = 1;
    if (i > 0)
    {
        offDiagonal[i - 1] = -Conductance(i);
    }
}

ApproximationView approximation = Bura.Q000.D0.A25.K7.View;
Span<double> workspace = stackalloc double[TridiagonalSolver.WorkspaceLength(Size, approximation.Degree)];
var solver = new TridiagonalSolver(approximation, diagonal, offDiagonal, workspace);
SolveReport report = solver.Solve(f, u);
allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;

Output.Print("u(1/2), in millionths: "u8, (long)(1e6 * u[Size / 2]));
Output.Print("relative error bound, in millionths: "u8, (long)Math.Ceiling(1e6 * report.ErrorBound));
Output.Print("vector bits: "u8, Simd.VectorBits);
Output.Print("heap bytes allocated: "u8, allocated);
return allocated == 0 ? 0 : 1;

// a/h² on the cell to the left of an unknown, with a rising from 0.25/π² to 1.
static double Conductance(int cell) => (Least + ((1 - Least) * (cell + 0.5) * H)) / (H * H);
