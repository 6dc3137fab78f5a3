using Bura.Discretization.Elements;
using Bura.Shifted;
using Bura.Sparse;
using Bura.Spectrum;
using Bura.Vectorization;

namespace Bura.Discretization.Bounds;

/// <summary>Proves bounds on the spectrum from the elements of a mesh, with no solve.</summary>
internal sealed class ElementBounds(Mesh mesh, Unknowns unknowns, SymmetricMatrix mass, bool lumped, double sumRounding)
{
    // A lower bound may be this far too low, at two or three shifts for each decade. Beyond that, searching pays.
    private const double LargestLoss = 1e3;

    // Far above the rounding of the masses, the conductances and these formulas.
    private readonly double slack = 32 * sumRounding;

    /// <summary>Against its diagonal, a cell's consistent mass has the eigenvalues 1/2 and (d + 2)/2.</summary>
    public MassBounds Mass =>
        lumped ? MassBounds.Diagonal : new(0.5 * (1 - slack), 0.5 * (mesh.Dimension + 2) * (1 + slack));

    /// <param name="stiffness">S.</param>
    /// <param name="network">Conductances that hold at most the energy of S, with the ground's on the diagonal.</param>
    /// <param name="diffusion">Its range over the mesh.</param>
    /// <param name="leastAbsorption">Likewise.</param>
    public KnownBounds Find(
        SymmetricMatrix stiffness, Lazy<SymmetricMatrix> network, Extremes diffusion, double leastAbsorption)
    {
        double box = BoxEigenvalue();
        double fromBox = (1 - slack) * (leastAbsorption + (diffusion.Least * box));
        bool isBoxClose = box > 0
            ? diffusion.Greatest <= LargestLoss * diffusion.Least
            : fromBox > 0 && IsClose(fromBox, stiffness, Pencil.Ones(stiffness.Size));

        // In fewer dimensions the runtime proves a sharper bound from the entries alone.
        double low = isBoxClose ? fromBox : mesh.Dimension == 3 ? LowFromFlow(stiffness, network.Value) : 0;
        return new KnownBounds(low > 0 ? low : null, High(stiffness), Mass.Floor, Mass.Ceiling) { CrudeLow = fromBox };
    }

    /// <summary>Gershgorin's theorem bounds S against the diagonal of the mass.</summary>
    private double High(SymmetricMatrix stiffness)
    {
        double high = 0;
        ReadOnlySpan<int> starts = stiffness.RowStarts;
        for (int row = 0; row < stiffness.Size; row++)
        {
            double sum = 0;
            foreach (double entry in stiffness.Values[starts[row]..starts[row + 1]])
            {
                sum += Math.Abs(entry);
            }

            high = Math.Max(high, sum / mass[row, row]);
        }

        return high * (1 + slack) / Mass.Floor;
    }

    /// <summary>For any boundary conditions and coefficients that leave no null space.</summary>
    private double LowFromFlow(SymmetricMatrix stiffness, SymmetricMatrix network)
    {
        double[] masses = [.. Enumerable.Range(0, mass.Size).Select(row => Mass.Ceiling * mass[row, row])];
        var descent = new Descent(network, Array.ConvertAll(masses, volume => Math.Cbrt(volume * volume)));
        double low = (1 - slack) * FlowBound.Find(descent, masses);
        return low > 0 && IsClose(low, stiffness, descent.Heights) ? low : 0;
    }

    // Any Rayleigh quotient is at least the lowest eigenvalue, and so limits what a bound has lost.
    private bool IsClose(double low, SymmetricMatrix stiffness, double[] trial) =>
        Energy(stiffness, trial) <= LargestLoss * low * Energy(mass, trial);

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
}
