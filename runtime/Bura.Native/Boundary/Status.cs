namespace Bura.Native.Boundary;

/// <summary>The values of <c>bura_status</c> that an engine gives.</summary>
internal enum Status
{
    Ok = 0,
    InvalidInput = 1,
    NotConverged = 2,
    OutOfMemory = 3,
    Interrupted = 4,
    InternalError = 6,
}
