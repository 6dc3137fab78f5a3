namespace Bura.Precompute;

/// <summary>The compact form of the families, which a user's program carries and the runtime reads.</summary>
public static class FamilyPack
{
    private const byte Version = 1;

    // Each byte of a term carries seven bits, and its top bit says that more follow.
    private const int BitsInByte = 7;
    private const byte MoreFollows = 1 << BitsInByte;

    /// <summary>Packs the texts of family files (<c>*.family</c>), given in any order.</summary>
    /// <exception cref="PrecomputeException">A file is damaged.</exception>
    public static byte[] Pack(IEnumerable<string> familyFileTexts)
    {
        IEnumerable<Family> unordered = familyFileTexts.Select(FamilyFile.Read);
        Family[] families = [.. unordered.OrderBy(family => family.Decades).ThenBy(family => family.Degree)];
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write([(byte)'B', (byte)'F', Version]);
        writer.Write((ushort)families.Length);
        foreach (Family family in families)
        {
            var terms = family.Shifts.SelectMany((shift, j) => new[] { shift, family.Weights[j] });
            byte[] body = [.. terms.Prepend(family.Constant).Prepend(family.Error).SelectMany(Encode)];
            writer.Write((byte)family.Decades);
            writer.Write((byte)family.Degree);
            writer.Write(body.Length);
            writer.Write(body);
        }

        return stream.ToArray();
    }

    /// <summary>
    /// The count, then each term in as few bytes as it needs, highest first as Clenshaw's recurrence reads them.
    /// </summary>
    private static IEnumerable<byte> Encode(IReadOnlyList<long> series)
    {
        yield return (byte)series.Count;
        foreach (long term in series.Reverse())
        {
            // The sign moves to the lowest bit, so that a small negative term is short too.
            ulong zigzag = (ulong)((term << 1) ^ (term >> 63));
            for (; zigzag >= MoreFollows; zigzag >>= BitsInByte)
            {
                yield return (byte)(zigzag | MoreFollows);
            }

            yield return (byte)zigzag;
        }
    }
}
