using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;
using Bura.Spectrum;
using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>
/// Watches the cells as they are summed, and proves bounds on the spectrum from them. Each bound holds for the exact
/// integrals, and is then widened by all that rounding can have done to the stored entries.
/// </summary>
internal sealed class BoundCollector(Mesh mesh, Unknowns unknowns, LowerPattern pattern, bool lumped)
{
    // In roundings times the cell's distortion: the volume is off by 64 at most, and a gradient by 250 of the largest.
    // So an entry of the cell's matrix is off by this many of volume × diffusion × largest gradient².
    private const double CellRounding = 1024 * Rounding.Unit;

    // That count is to first order, which is enough while it stays this small.
    private const double LargestCellError = 1e-3;

    // A lower bound may be this far too low, at two or three shifts for each decade. Beyond that, searching pays.
    private const double LargestLoss = 1e3;

    // One rounding for each term of an entry's sum, and a few for making the term.
    private readonly double sumRounding = (mesh.Topology.MostCellsAround + 32) * 2 * Rounding.Unit;

    // A bound on each row's sum of |stored − exact| in S.
    private readonly double[] rowErrors = new double[unknowns.Count];

    // In fewer dimensions the runtime proves a sharper bound from the entries alone.
    private readonly EdgeNetwork? network = mesh.Dimension == 3 ? new(pattern) : null;
    private double leastDiffusion = double.MaxValue;
    private double greatestDiffusion;
    private double leastAbsorption = double.MaxValue;
    private double greatestDistortion = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCell(Simplex cell, ReadOnlySpan<int> rows, Extremes diffusion, Extremes absorption)
    {
        leastDiffusion = Math.Min(leastDiffusion, diffusion.Least);
        greatestDiffusion = Math.Max(greatestDiffusion, diffusion.Greatest);
        leastAbsorption = Math.Min(leastAbsorption, absorption.Least);
        greatestDistortion = Math.Max(greatestDistortion, cell.Distortion);
        network?.AddDiffusion(cell, rows, diffusion.Least);
        network?.AddLoss(cell, rows, absorption.Least);
        double steepest = 0;
        foreach (Position gradient in cell.Gradients)
        {
            steepest = Math.Max(steepest, gradient.SquaredLength());
        }

        double largestEntry = cell.Volume * ((diffusion.Greatest * steepest) + absorption.Greatest);
        AddError(rows, largestEntry * ((CellRounding * cell.Distortion) + sumRounding));
    }

    public void Prefetch(int row) => Simd.Prefetch(rowErrors, row);

    public void AddFace(Simplex face, ReadOnlySpan<int> rows, Extremes transfer)
    {
        greatestDistortion = Math.Max(greatestDistortion, face.Distortion);
        network?.AddLoss(face, rows, transfer.Least);
        AddError(rows, face.Volume * transfer.Greatest * sumRounding);
    }

    public KnownBounds Finish(SymmetricMatrix stiffness, SymmetricMatrix mass)
    {
        // Against its diagonal, a cell's consistent mass has the eigenvalues 1/2 and (d + 2)/2, whatever its volume.
        double slack = 16 * sumRounding;
        double massFloor = lumped ? 1 : 0.5 * (1 - slack);
        double massCeiling = lumped ? 1 : 0.5 * (mesh.Dimension + 2) * (1 + slack);

        // Gershgorin's theorem bounds S, and its error, against that diagonal.
        double high = 0, error = 0;
        ReadOnlySpan<int> starts = stiffness.RowStarts;
        ReadOnlySpan<double> entries = stiffness.Values;
        for (int row = 0; row < rowErrors.Length; row++)
        {
            double sum = 0, diagonal = mass[row, row];
            foreach (double entry in entries[starts[row]..starts[row + 1]])
            {
                sum += Math.Abs(entry);
            }

            high = Math.Max(high, sum / diagonal);
            error = Math.Max(error, rowErrors[row] / diagonal);
        }

        double scale = (1 + slack) / massFloor;
        double? low = Widen(LowFromBox()) ?? Widen(LowFromFlow(stiffness, mass, massCeiling));
        return new KnownBounds(low, high * scale, massFloor, massCeiling);

        double? Widen(double exact)
        {
            double volumeError = CellRounding * greatestDistortion;
            double widened = (exact * (1 - volumeError - slack)) - (error * scale);
            return widened > exact / 2 && volumeError <= LargestCellError ? widened : null;
        }
    }

    private double LowFromBox() =>
        greatestDiffusion <= LargestLoss * leastDiffusion ? leastAbsorption + (leastDiffusion * BoxEigenvalue()) : 0;

    /// <summary>For any boundary conditions and coefficients that leave no null space.</summary>
    private double LowFromFlow(SymmetricMatrix stiffness, SymmetricMatrix mass, double massCeiling)
    {
        if (network is null)
        {
            return 0;
        }

        double[] masses = [.. Enumerable.Range(0, mass.Size).Select(row => massCeiling * mass[row, row])];
        var descent = new Descent(network.ToMatrix(), Array.ConvertAll(masses, volume => Math.Cbrt(volume * volume)));
        double low = FlowBound.Find(descent, masses);

        // Any Rayleigh quotient is at least the lowest eigenvalue, and so limits what the bound has lost.
        bool isUseful = low > 0
            && Energy(stiffness, descent.Heights) <= LargestLoss * low * Energy(mass, descent.Heights);
        return isUseful ? low : 0;
    }

    private static double Energy(SymmetricMatrix matrix, ReadOnlySpan<double> values)
    {
        var product = new double[values.Length];
        matrix.Multiply(values, product);
        return Vectors.Dot(values, product);
    }

    /// <summary>
    /// A function that vanishes on the whole boundary of a domain extends by zero to the box around it, so its Rayleigh
    /// quotient is at least the box's lowest eigenvalue. A lumped mass is at most d + 2 times the consistent one.
    /// </summary>
    private double BoxEigenvalue()
    {
        if (mesh.IsEmbedded || mesh.Rim.Faces.Any(vertex => unknowns.OfVertex[vertex] != Unknowns.None))
        {
            return 0;
        }

        Position sides = mesh.BoundingBox().Sides;
        double eigenvalue = Enumerable.Range(0, mesh.Dimension).Sum(axis => Math.Pow(Math.PI / sides[axis], 2));
        return lumped ? eigenvalue / (mesh.Dimension + 2) : eigenvalue;
    }

    private void AddError(ReadOnlySpan<int> rows, double errorOfEntry)
    {
        foreach (int row in rows)
        {
            if (row != Unknowns.None)
            {
                rowErrors[row] += rows.Length * errorOfEntry;
            }
        }
    }
}
