using OxyPlot;
using OxyPlot.Axes;

namespace Bura.Tool;

/// <summary>The look that all plots share.</summary>
internal static class Svg
{
    // More labels than this crowd an axis.
    private const int MostLabels = 12;

    /// <summary>Okabe and Ito's colours, which stay distinct for colour-blind readers.</summary>
    public static OxyColor[] Colours { get; } =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"], OxyColor.Parse);

    public static PlotModel Model(string title, string subtitle) => new()
    {
        Title = title,
        Subtitle = subtitle,
        TitleFontSize = 16,
        DefaultFont = "Arial, Helvetica, sans-serif",
        DefaultFontSize = 13,
        Background = OxyColors.White,
        Padding = new OxyThickness(16, 12, 28, 16),
    };

    public static LinearAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = 12,
        AxisTickToLabelDistance = 8,
        MinorTickSize = 0,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(230, 230, 230),
    };

    /// <summary>An axis whose values are powers of ten, which reaches errors below the smallest double.</summary>
    public static LinearAxis DecadeAxis(AxisPosition position, string title, double lowest, double highest)
    {
        LinearAxis axis = Axis(position, title);
        axis.Minimum = lowest;
        axis.Maximum = highest;
        axis.MajorStep = axis.MinorStep = Math.Max(1, Math.Ceiling((highest - lowest) / MostLabels));
        axis.LabelFormatter = power => Math.Round(power) == 0 ? "1" : $"1e{power:0}";
        return axis;
    }

    public static string Export(PlotModel model)
    {
        var exporter = new SvgExporter
        {
            Width = 900,
            Height = 520,
            TextMeasurer = new GenerousMeasurer(),

            // Many viewers ignore SVG's own vertical alignment of text.
            UseVerticalTextAlignmentWorkaround = true,
        };
        return exporter.ExportToString(model).TrimStart('\uFEFF').ReplaceLineEndings("\n") + "\n";
    }

    /// <summary>The viewer chooses the font, so text gets room for a wide one.</summary>
    private sealed class GenerousMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        // Both as shares of the font's size.
        private const double LetterWidth = 0.58;
        private const double LineHeight = 1.2;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(LetterWidth * fontSize * (text?.Length ?? 0), LineHeight * fontSize);
    }
}
