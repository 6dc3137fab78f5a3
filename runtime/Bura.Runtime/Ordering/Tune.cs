namespace Bura;
internal static class Tune
{
    static double G(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : d;
    public static readonly double Balance = G("Balance", 1), LeafWork = G("LeafWork", 20), Keep = G("Keep", 1.05), Zeros = G("Zeros", 0.02);
    public static readonly int Patience = (int)G("Patience", 3), PatienceCap = (int)G("PatienceCap", 300), Lifo = (int)G("Lifo", -1), RetryShare = (int)G("RetryShare", 16), Attempts = (int)G("Attempts", 3),
      MinLeaf = (int)G("MinLeaf", 200), MinMultilevel = (int)G("MinMultilevel", 500), LevelCuts = (int)G("LevelCuts", 2), SortLeaf = (int)G("SortLeaf", 0), Width = (int)G("Width", 48);
}
