using System.Runtime.CompilerServices;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>One cycle for S + shift·M on plain vectors, as the search for spectral bounds needs it.</summary>
internal sealed unsafe class SingleCycle : IFinestLoad<Floats1>, IDisposable
{
    private readonly CycleMemory memory;
    private readonly Cycle<Floats1, Lanes1> cycle;
    private readonly RowLoop loop;
    private readonly double matrixScale;
    private readonly int size;
    private double[] load = [];
    private double loadScale;

    public SingleCycle(Hierarchy hierarchy, double shift, int threads)
    {
        var matrix = new LaneMatrix<Lanes1>(new(1), new(shift));
        var shifts = new FloatShifts<Floats1, Lanes1>(matrix, hierarchy.Units, leastShift: 0);
        memory = new CycleMemory(hierarchy, lanes: 1, threads);
        cycle = new Cycle<Floats1, Lanes1>(hierarchy, shifts, memory, new WorkerTeam(memory.Threads));
        loop = new RowLoop(threads);
        (matrixScale, size) = (shifts.Scale.Value, hierarchy.Levels[0].Size);
    }

    public void Apply(double[] load, double[] result)
    {
        double largest = loop.Max(size, (start, end) => Vectors.MaxMagnitude(load.AsSpan(start..end)));
        (this.load, loadScale) = (load, 1 / Units.PowerOfTwoNear(largest));
        cycle.Start(this);
        cycle.Correct();
        cycle.Finish(new Turn<Floats1>(new(1), default, KeepsDirection: false), measures: false);
        loop.For(size, (start, end) => Read(result, start, end));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int block, int start, int end, Floats1* scaled)
    {
        for (int row = start; row < end; row++)
        {
            scaled[row] = new Floats1((float)(loadScale * load[row]));
        }
    }

    public void Dispose() => memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(double[] result, int start, int end)
    {
        double scale = 1 / loadScale / matrixScale;
        for (int row = start; row < end; row++)
        {
            result[row] = scale * Floats1.Widen(cycle.Direction[row]).Value;
        }
    }
}
