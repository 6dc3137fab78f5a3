namespace Bura.Platforms;

/// <summary>Prints each comparison, and counts those that fail.</summary>
internal sealed class Verdict
{
    public int Failures { get; private set; }

    /// <summary>The error must be within the bound that was stated, and that within what was asked for.</summary>
    public void Require(string subject, double error, double bound, double promised)
    {
        bool isRight = error <= bound && bound <= promised;
        Failures += isRight ? 0 : 1;
        Console.WriteLine($"{(isRight ? "ok" : "WRONG")}: {subject}: error {error:0.0e+0}, bound {bound:0.0e+0}");
    }
}
