using Bura.Formats.Pictures;

namespace Bura.Formats;

/// <summary>One plot of a <see cref="Picture"/>: a <see cref="FieldPanel"/> or a <see cref="CurvePanel"/>.</summary>
public abstract class Panel
{
    private protected Panel(string title) => Title = title ?? throw new ArgumentNullException(nameof(title));

    /// <summary>The line above the plot.</summary>
    public string Title { get; }

    /// <summary>The name of the first coordinate; "x" by default.</summary>
    public string XLabel { get; init; } = "x";

    /// <summary>What the values are; "u" by default.</summary>
    public string ValueLabel { get; init; } = "u";

    /// <summary>The ends of the scale; by default, the extreme values. Give panels the same to compare them.</summary>
    public (double Low, double High)? ValueRange { get; init; }

    internal abstract void Draw(Chart chart);
}
