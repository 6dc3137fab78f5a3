using Bura.Precompute;

namespace Bura.Generator.Resolution;

/// <summary>What came of computing an entry: the entry, or why there is none. Either can take many seconds.</summary>
internal sealed record Attempt(Entry? Entry, string? Failure);
