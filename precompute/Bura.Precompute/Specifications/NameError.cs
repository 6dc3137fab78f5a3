namespace Bura.Precompute;

/// <summary>Why a name stands for no entry.</summary>
/// <param name="Segment">
/// The index of the wrong segment; or the number of segments, if those given are right and more must follow.
/// </param>
/// <param name="Message">The cause and the cure.</param>
public sealed record NameError(int Segment, string Message);
