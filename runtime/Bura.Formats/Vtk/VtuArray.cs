using Bura.Formats.Input;

namespace Bura.Formats.Vtk;

/// <summary>A DataArray element, not yet decoded.</summary>
internal sealed record VtuArray(string Section, string Name, int Line)
{
    /// <summary>Null for strings and bits.</summary>
    public NumberType? Type { get; init; }

    public required string Format { get; init; }

    /// <summary>Where it starts in the appended data, or −1.</summary>
    public int Offset { get; init; }

    public bool IsScalar { get; init; }

    public List<string> Text { get; } = [];

    public string Place => FormattableString.Invariant($"line {Line}, array {UserText.Quote(Name)}");
}
