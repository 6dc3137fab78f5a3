namespace Bura;

/// <summary>How an approximation r is compared with its function g.</summary>
public enum ErrorMeasure
{
    /// <summary>The largest |r − g|.</summary>
    Absolute,

    /// <summary>The largest |r/g − 1|.</summary>
    Relative,
}
