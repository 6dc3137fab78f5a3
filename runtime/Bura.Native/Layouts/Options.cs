using Bura.Native.Boundary;

namespace Bura.Native.Layouts;

/// <summary><c>bura_options</c>, in which zero stands for each default.</summary>
internal unsafe struct Options
{
    private const int ReservedCount = 4;

    public SolverMethod Method;
    public int Threads;
    public int ExpectedSolves;
    public int MaxIterations;
    public int RequireProof;
    public NullSpace NullSpace;
    public double* NullVector;
    public long MemoryLimit;
    public double SpectrumLow;
    public double SpectrumHigh;
    public fixed long Reserved[ReservedCount];

    public readonly SolverOptions For(int size)
    {
        for (int i = 0; i < ReservedCount; i++)
        {
            if (Reserved[i] != 0)
            {
                throw Arguments.Bad($"A reserved option is not zero. Start from 'bura_options options = {{0}};'.");
            }
        }

        var defaults = new SolverOptions();
        return new SolverOptions
        {
            Method = Method,
            Threads = Threads == 0 ? null : Threads,
            ExpectedSolves = ExpectedSolves == 0 ? defaults.ExpectedSolves : ExpectedSolves,
            MaxIterations = MaxIterations == 0 ? defaults.MaxIterations : MaxIterations,
            RequireProof = Arguments.Flag(RequireProof, "require_proof"),
            NullSpace = NullSpace,
            NullVector = Arguments.Optional(NullVector, size).ToArray(),
            MemoryLimit = MemoryLimit == 0 ? null : MemoryLimit,
            Spectrum = SpectrumLow == 0 && SpectrumHigh == 0 ? null : new SpectralBounds(SpectrumLow, SpectrumHigh),
            Progress = Interruption.Listener,
        };
    }
}
