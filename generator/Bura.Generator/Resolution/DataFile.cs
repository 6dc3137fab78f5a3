using Bura.Generator.Diagnostics;
using Bura.Generator.Models;
using Bura.Precompute;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator.Resolution;

/// <summary>One of the project's own data files: its certified coefficients, or why it has none.</summary>
internal sealed record DataFile(Coefficients? Coefficients, Problem? Problem)
{
    // Only the name decides: asking for the text of some other generator's binary file would fail the build.
    public static bool IsOne(AdditionalText file) =>
        file.Path.EndsWith(EntryFile.Extension, StringComparison.OrdinalIgnoreCase);

    public static DataFile Read(AdditionalText file, CancellationToken cancellation)
    {
        var text = file.GetText(cancellation);
        try
        {
            var entry = EntryFile.Read(text?.ToString() ?? throw new PrecomputeException(
                PrecomputeFault.DamagedFile,
                "It cannot be read. Restore it, or remove it from AdditionalFiles."));

            // Anyone can recompute a checksum, but only a true approximation passes its certificate.
            Certificate.Check(entry, cancellation);
            return new DataFile(new Coefficients(entry), null);
        }
        catch (PrecomputeException damage)
        {
            var place = PlaceOf(damage.Line ?? 1, file.Path, text ?? SourceText.From(""));
            string name = PrecomputeException.Quote(Path.GetFileName(file.Path));
            return new DataFile(null, new Problem(Rules.DamagedFile, place, name, damage.Message));
        }
    }

    private static Place PlaceOf(int line, string path, SourceText text)
    {
        var span = text.Lines[Math.Min(line, text.Lines.Count) - 1].Span;
        return new Place(path, span, text.Lines.GetLinePositionSpan(span));
    }
}
