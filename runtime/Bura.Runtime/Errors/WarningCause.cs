namespace Bura;

/// <summary>What a warning is about, for a program to test. Later releases may add causes.</summary>
public enum WarningCause
{
    /// <summary>The spectral bounds are estimates, and the error bound rests on them.</summary>
    EstimatedSpectrum,

    /// <summary>The spectrum reaches below the interval of the approximation, so the bound is larger.</summary>
    SpectrumBelowDelta,

    /// <summary>The bound is true, but rounding kept it above the tolerance.</summary>
    ToleranceMissed,

    /// <summary>A part of the right-hand side lay in the null space, and was removed.</summary>
    MeanRemoved,

    /// <summary>The factors do not fit in memory together, so every solve makes them again.</summary>
    FactorsTakeTurns,

    /// <summary>The result has decayed so far that only its absolute bound says anything.</summary>
    OnlyAbsoluteBound,

    /// <summary>Collapsed, repeated or loose cells of a mesh were left out.</summary>
    CellsDropped,

    /// <summary>Only the corners of a mesh's second-order cells are used.</summary>
    CornersOnly,

    /// <summary>Vertices on the boundary of a mesh coincide, so that it has a slit.</summary>
    SlitInMesh,

    /// <summary>The periodic sides of a mesh are treated as boundaries.</summary>
    PeriodicityIgnored,

    /// <summary>A mesh's geometry has more dimensions than its cells, so only a boundary may have been saved.</summary>
    DomainNotMeshed,

    /// <summary>A random field's range is too short for the mesh to show.</summary>
    RangeBelowSpacing,

    /// <summary>A random field's range is longer than the whole mesh.</summary>
    RangeBeyondDomain,

    /// <summary>The search for the greatest likelihood stopped before it found a maximum.</summary>
    FitNotConverged,

    /// <summary>A fitted parameter ended on a limit of the search.</summary>
    FitOnLimit,

    /// <summary>The likelihood is so flat that the data do not determine the parameters.</summary>
    FitUndetermined,

    /// <summary>The noise that was given is too small for double precision, and a larger one was used.</summary>
    NoiseRaised,

    /// <summary>A line of a table was skipped, or looks suspect.</summary>
    TableRow,

    /// <summary>Every vertex is fixed, so the solution is just the boundary data.</summary>
    OnlyBoundaryData,

    /// <summary>An estimate of the mesh's or the steps' error cannot be trusted.</summary>
    DoubtfulEstimate,

    /// <summary>Refinement ended at a limit before it reached the accuracy.</summary>
    AccuracyMissed,
}
