using Bura.Discretization;

namespace Bura.RandomFields;

/// <summary>Settings of a <see cref="MaternField"/> or a <see cref="Kriging"/> beyond the field's parameters.</summary>
public sealed record FieldOptions
{
    internal const double DefaultTolerance = 1e-2;

    // Below this, rounding is the larger error on all but the smallest meshes. Above it, a variance says nothing.
    private const double TightestTolerance = 1e-8, LoosestTolerance = 0.5;

    /// <summary>
    /// How far, as a share, each variance may be from that of the exact model on the mesh: from 1e-8 to 0.5, and 1e-2
    /// by default. The degree follows from it, and the work grows as the cube of the degree.
    /// </summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>
    /// The diffusion, which is the identity by default. Where it is a along some direction, the range along it is √a
    /// times as long. A small one makes a barrier.
    /// </summary>
    public Func<Position, DiffusionTensor>? Diffusion { get; init; }

    /// <summary>The most threads; by default, one for each processor. Results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told of each step of a fit, on the calling thread.</summary>
    public IProgress<FitStep>? Progress { get; init; }

    /// <summary>Ends any of the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Makes the checks of a fit at once, before any data need be read.</summary>
    /// <exception cref="InvalidInputException">The tolerance or the number of threads is out of range.</exception>
    public void Validate()
    {
        if (Tolerance is not (>= TightestTolerance and <= LoosestTolerance))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"The tolerance is {Tolerance}. Give one from 1e-8 to {LoosestTolerance}.");
        }

        if (Threads < 1)
        {
            throw InvalidInputException.Because(InputFault.BadSetting, $"Threads is {Threads}. Give 1 or more.");
        }
    }
}
