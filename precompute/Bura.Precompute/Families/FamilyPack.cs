namespace Bura.Precompute;

/// <summary>The compact form of the families, which a user's program carries and the runtime reads.</summary>
public static class FamilyPack
{
    /// <summary>Packs the texts of family files (<c>*.family</c>), given in any order.</summary>
    public static byte[] Pack(IEnumerable<string> familyFileTexts) =>
        familyFileTexts.Any() ? throw new PrecomputeException("This build reads no family files.") : [0];
}
