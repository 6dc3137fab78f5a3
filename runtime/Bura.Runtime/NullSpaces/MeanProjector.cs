using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.NullSpaces;

/// <summary>
/// Splits vectors into their means and the rest, which is M-orthogonal to the constants. For one thread.
/// </summary>
internal sealed class MeanProjector(ConstantModes modes)
{
    /// <summary>Removing a mean rounds each entry of the rest at most this often, relative to that entry.</summary>
    public const int RestRoundings = 3;

    // The total, the component's mass and their quotient.
    private const int MeanRoundings = 4;

    private readonly TwofoldSum[] totals = new TwofoldSum[modes.Count];
    private readonly double[] magnitudes = new double[modes.Count];
    private readonly bool[] varies = new bool[modes.Count];
    private readonly double[] found = new double[modes.Count];

    /// <summary>Removes the means from nodal values or from a load vector. A constant leaves exactly nothing.</summary>
    /// <param name="x">The vector.</param>
    /// <param name="isLoad">Whether it is M times nodal values.</param>
    /// <param name="means">Receives the nodal mean of each component, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RemovedMeans RemoveMeans(Span<double> x, bool isLoad, Span<double> means = default)
    {
        AddUp(x, isLoad);
        double squares = 0;
        double errorSquares = 0;
        for (int component = 0; component < found.Length; component++)
        {
            double mass = modes.ComponentMass[component];
            double mean = totals[component].Value / mass;
            double totalError = totals[component].ErrorBound + (modes.RowMassError * magnitudes[component]);
            double error = (MeanRoundings * Rounding.Unit * Math.Abs(mean)) + (totalError / mass);
            found[component] = mean;
            squares += mean * mass * mean;
            errorSquares += error * mass * error;
        }

        for (int row = 0; row < x.Length; row++)
        {
            int component = modes.ComponentOf(row);
            if (component != ConstantModes.Anchored)
            {
                x[row] = varies[component] ? Less(x[row], found[component], row, isLoad) : 0;
            }
        }

        found.AsSpan(0, means.Length).CopyTo(means);
        return new RemovedMeans(Math.Sqrt(squares), Math.Sqrt(errorSquares));
    }

    public void AddMeans(ReadOnlySpan<double> means, Span<double> x)
    {
        for (int row = 0; row < x.Length; row++)
        {
            int component = modes.ComponentOf(row);
            x[row] += component == ConstantModes.Anchored ? 0 : means[component];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUp(ReadOnlySpan<double> x, bool isLoad)
    {
        Array.Clear(totals);
        Array.Clear(magnitudes);
        Array.Clear(varies);
        for (int row = 0; row < x.Length; row++)
        {
            int component = modes.ComponentOf(row);
            if (component == ConstantModes.Anchored)
            {
                continue;
            }

            if (isLoad)
            {
                totals[component].Add(x[row]);
            }
            else
            {
                totals[component].AddProduct(x[row], modes.RowMass[row]);
                totals[component].AddProduct(x[row], modes.RowMassRemainder[row]);
                magnitudes[component] += Math.Abs(x[row]) * modes.MassDiagonal[row];
            }

            varies[component] = varies[component] || !HaveOneValue(x, row, modes.FirstRowOf(component), isLoad);
        }
    }

    /// <summary>True only if two rows hold exactly the same nodal value.</summary>
    private bool HaveOneValue(ReadOnlySpan<double> x, int row, int other, bool isLoad)
    {
        if (!isLoad || row == other)
        {
            return x[row] == x[other];
        }

        // Compares the two quotients by their cross products, exactly.
        var (mass, otherMass) = (modes.RowMass[row], modes.RowMass[other]);
        bool areMassesExact = modes.RowMassError == 0
            && modes.RowMassRemainder[row] == 0
            && modes.RowMassRemainder[other] == 0;
        return areMassesExact
            && x[row] * otherMass == x[other] * mass
            && TwofoldSum.ProductRemainder(x[row], otherMass) == TwofoldSum.ProductRemainder(x[other], mass);
    }

    // In twice the precision, so that the error is relative to what is left and not to the mean.
    private double Less(double value, double mean, int row, bool isLoad)
    {
        if (!isLoad)
        {
            return value - mean;
        }

        double mass = modes.RowMass[row];
        double small = TwofoldSum.ProductRemainder(mean, mass) + (mean * modes.RowMassRemainder[row]);
        return value - (mean * mass) - small;
    }
}
