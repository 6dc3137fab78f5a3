namespace Bura.Functions;

/// <summary>
/// The most by which each tail of a chain can enlarge a vector, and the least by which the whole does.
/// </summary>
/// <remarks>
/// Each link is monotone, but their product need not be. So the spectrum is cut into cells, and in each cell every link
/// is taken at its own worse end.
/// </remarks>
internal sealed class ChainGains
{
    // Over sixteen decades a cell then spans 15%, which is all that a gain is overestimated by.
    private const int Cells = 256;

    // Covers the rounding of the links' values and of the cells' ends.
    private const double RoundedUp = 1 + 1e-9;

    private readonly double[] tails;

    /// <param name="links">Positive and monotone functions of the eigenvalue, in the order of application.</param>
    /// <param name="spectrum">Where they are applied.</param>
    /// <param name="closing">A series after those links, if there is one. Only its extremes are used.</param>
    public ChainGains(IReadOnlyList<Func<double, double>> links, SpectralBounds spectrum, ClosingSeries? closing)
    {
        tails = new double[links.Count + 1];
        tails[^1] = closing?.Most ?? 1;
        Least = double.PositiveInfinity;
        double ratio = Math.Pow(spectrum.High / spectrum.Low, 1.0 / Cells);
        double left = spectrum.Low;
        for (int cell = 0; cell < Cells; cell++, left *= ratio)
        {
            var (most, least) = (tails[^1] * RoundedUp, (closing?.Least ?? 1) / RoundedUp);
            for (int link = links.Count - 1; link >= 0; link--)
            {
                var (atLeft, atRight) = (links[link](left), links[link](left * ratio));
                most *= Math.Max(atLeft, atRight);
                least *= Math.Min(atLeft, atRight);
                tails[link] = Math.Max(tails[link], most);
            }

            Least = Math.Min(Least, least);
        }
    }

    public double Least { get; }

    /// <summary>The gain of the links from this one on.</summary>
    public double From(int link) => tails[link];
}
