using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.NullSpaces;
using Bura.Sparse;
using Bura.Threading;
using Bura.Vectorization;
using Bura.Wording;

namespace Bura.Analysis;

/// <summary>What can be seen to be wrong with two matrices before any solver is made.</summary>
internal static class PencilChecks
{
    // The constants' energy, as a share of the diagonal's: below the first it is worth summing accurately, and within
    // the second it is what assembly leaves of zero.
    private const double SuspectShare = 1e-9;
    private const double SingularShare = 8 * Rounding.Unit;

    /// <summary>The pencil that is solved: with a null space or from a mesh, with exact row sums.</summary>
    public static Pencil Checked(
        SymmetricMatrix stiffness, SymmetricMatrix? mass, bool hasNullSpace, SolverOptions options)
    {
        if (mass is not null && mass.Size != stiffness.Size)
        {
            string matrix = mass.Origin.Describe("mass matrix");
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"{matrix} has {mass.Size} rows, but the stiffness matrix has {stiffness.Size}.",
                "Give two matrices of one mesh.");
        }

        var pencil = Pencil.From(stiffness, mass, options.ThreadCount) with { Assembly = options.Assembly };
        CheckDiagonals(pencil, stiffness, mass?.Origin ?? default, hasNullSpace);
        if (pencil.Assembly is not null)
        {
            return pencil.WithExactRowSums(hasNullSpace);
        }

        if (!hasNullSpace)
        {
            RequireConstantsToHaveEnergy(pencil, stiffness.Origin);
            return pencil;
        }

        var corrected = pencil.WithExactRowSums(hasNullSpace: true);
        ConstantModes.RequireZeroRowSums(pencil, corrected, stiffness.Origin);
        return corrected;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CheckDiagonals(
        Pencil pencil, SymmetricMatrix stiffness, MatrixOrigin massOrigin, bool hasNullSpace)
    {
        for (int row = 0; row < pencil.Size; row++)
        {
            var (diagonal, mass) = (pencil.StiffnessDiagonal[row], pencil.MassDiagonal[row]);
            if (!Refusals.IsInRange(mass))
            {
                throw Refusals.BadMassDiagonal(massOrigin, row, mass);
            }

            if (diagonal > 0)
            {
                Refusals.RequireEigenvalueInRange(diagonal / mass);
                continue;
            }

            bool hasNeighbours = stiffness.RowStarts[row + 1] - stiffness.RowStarts[row] > 1;
            if (diagonal < 0 || hasNeighbours)
            {
                throw Refusals.Indefinite(stiffness.Origin, row);
            }

            if (!hasNullSpace)
            {
                throw Refusals.Singular(stiffness.Origin, row, hasNullSpace);
            }
        }
    }

    /// <summary>Refuses the commonest singular matrix at once: one whose null space was not declared.</summary>
    private static void RequireConstantsToHaveEnergy(Pencil pencil, MatrixOrigin origin)
    {
        var edges = pencil.Stiffness.AsSpan(0, pencil.Graph.EdgeEnds);
        double diagonal = Total(pencil.StiffnessDiagonal);
        if (Math.Abs(diagonal + Total(edges)) > SuspectShare * diagonal)
        {
            return;
        }

        double[] rowSums = new double[pencil.Size];
        pencil.MultiplyStiffnessAccurately(Pencil.Ones(pencil.Size), rowSums);
        if (Math.Abs(Total(rowSums)) <= SingularShare * diagonal)
        {
            throw Refusals.Singular(origin, null, hasNullSpace: false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Total(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default;
        foreach (var part in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            sums += part;
        }

        return Vector.Sum(sums) + RowBlocks.Total(values[^(values.Length % Vector<double>.Count)..]);
    }
}
