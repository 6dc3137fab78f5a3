using Bura.RandomFields.Fronts;
using Bura.RandomFields.Inputs;
using Bura.RandomFields.Model;
using Bura.Vectorization;

namespace Bura.RandomFields.Inference;

/// <summary>
/// The posterior precision P = diag(Q) + HᵀH/noise² of the components, given observations at fixed sites, for σ = 1.
/// It is factored anew for each set of parameters, on patterns that are analysed once. V is the data's covariance.
/// </summary>
internal sealed class LatentSystem(Laplacian laplacian, Sites sites) : IDisposable
{
    /// <summary>The share of a tolerance that the approximation leaves for rounding.</summary>
    public const double RoundingShare = 0.05;

    /// <summary>With more rounding than this, its estimate is itself in doubt.</summary>
    public const double MostRounding = 0.1;

    // A probe sees the rounding in one direction only, so what it sees is multiplied by this.
    private const double ProbeMargin = 10;

    // Where even the worst case of rounding is below this, a search needs no probe.
    private const double HarmlessRounding = 1e-5;

    private static readonly double[] CheckedQuantiles = [0, 0.01, 0.1, 0.5];

    private readonly Determinants determinants = new(laplacian);
    private BlockFactor? factor;
    private double[] gram = [];
    private LatentForm form = null!;
    private double precision;
    private bool needsSum;
    private double probedCancellation;
    private bool joinsAllCorners;
    private Stencil? aroundSites;
    private double[]? covariances;

    public Laplacian Laplacian => laplacian;

    public Sites Sites => sites;

    public FrontTree Tree => factor!.Tree;

    public BlockMatrix Matrix { get; private set; } = null!;

    public Covariance Covariance => form.Covariance;

    /// <summary>An estimate of the relative error that rounding leaves in a variance.</summary>
    public double RoundingError { get; private set; }

    /// <summary>Factors P in the cheapest form that rounding allows.</summary>
    /// <param name="covariance">The field's.</param>
    /// <param name="noise">The noise's standard deviation.</param>
    /// <param name="wanted">A form whose rounding is below this is taken at once.</param>
    /// <param name="allowed">The most rounding that is of any use.</param>
    public bool TryFactor(Covariance covariance, double noise, double wanted, double allowed)
    {
        if (!(FactorCheapest(covariance, noise, wanted) <= allowed))
        {
            return false;
        }

        needsSum = form.Rings > covariance.Power && covariance.Power > 0;
        probedCancellation = form.Cancellation;
        return true;
    }

    /// <summary>
    /// Very near the last success, the same form serves, and needs no probe. But just below a whole exponent the poles
    /// meet, and a small step can cancel far more.
    /// </summary>
    public bool TryFactorNearby(Covariance covariance, double noise, double allowed)
    {
        LatentForm same = (needsSum ? null : LatentForm.Difference(covariance)) ?? LatentForm.Sum(covariance);
        return same.Cancellation <= ProbeMargin * probedCancellation
            ? Eliminate(same, noise)
            : FactorCheapest(covariance, noise, allowed) <= allowed;
    }

    /// <returns>The rounding error, which is infinite if the factorisation broke down.</returns>
    public double Factor(LatentForm form, double noise)
    {
        if (!Eliminate(form, noise))
        {
            return RoundingError = double.PositiveInfinity;
        }

        double worst = WorstRounding(form, noise);
        return RoundingError = worst < HarmlessRounding ? worst : Math.Min(worst, Probe());
    }

    /// <returns>False if the factorisation broke down.</returns>
    public bool Eliminate(LatentForm form, double noise)
    {
        (this.form, precision, covariances) = (form, 1 / (noise * noise), null);
        Stencil stencil = StencilOf(form);
        if (factor?.Tree != stencil.Tree)
        {
            factor?.Dispose();
            (factor, gram) = (stencil.NewFactor(), sites.Gram(stencil.Tree));
        }

        var coupling = new double[gram.Length];
        Vectors.Combine(precision, gram, 1, coupling, coupling);
        double[] high = stencil.Entries(form.Rings, Covariance.Diffusivity);
        double[] low = stencil.Entries(form.Rings - 1, Covariance.Diffusivity);
        Matrix = new(form.Components, high, low, coupling);
        return factor.Factor(Matrix);
    }

    /// <summary>P⁻¹ times a load on the components.</summary>
    public double[] Solve(double[] load) => Matrix.Solve(load, factor!.Solve);

    /// <summary>log det V = log |det P| − log |det Q| + n log noise².</summary>
    public double LogDeterminant() =>
        factor!.LogDeterminant - determinants.Of(form) - (sites.Count * Math.Log(precision));

    /// <summary>Refining makes the field as accurate as the products are without it. Safe on several threads.</summary>
    public LatentSolution Smooth(double[] data, bool refines)
    {
        LatentSolution first = Describe(Solve(form.Lift(sites.Spread(data, precision))), data);
        if (!refines)
        {
            return first;
        }

        Vectors.Combine(1, Solve(Residual(first)), 1, first.Latent, first.Latent);
        return Describe(first.Latent, data);
    }

    /// <summary>aᵀV⁻¹b, in the form that is stationary, so that the solves' errors enter only squared.</summary>
    public double Product(LatentSolution a, LatentSolution b) =>
        (precision * Vectors.Dot(a.Misfit, b.Misfit)) + Vectors.Dot(a.Latent, b.Force);

    /// <summary>Widens the pattern of later factors to what variances at points like these need.</summary>
    public void ExpectVariancesAt(Sites points) => joinsAllCorners |= !points.AreOnVertices;

    /// <summary>The field's posterior variance at some points. The first call inverts the factor.</summary>
    public double[] Variances(Sites points)
    {
        ExpectVariancesAt(points);
        if (StencilOf(form).Tree != Tree && !Eliminate(form, 1 / Math.Sqrt(precision)))
        {
            throw FieldChecks.BeyondDoubles();
        }

        if (covariances is null)
        {
            covariances = Covariances();
            RoundingError = Math.Max(RoundingError, ProbeMargin * InverseError(covariances));
        }

        return points.Variances(Tree, covariances);
    }

    /// <summary>Factors again as a sum, whose inverse is stable, unless that rounds no less than at present.</summary>
    public void PreferSum()
    {
        LatentForm present = form, sum = LatentForm.Sum(Covariance);
        double noise = 1 / Math.Sqrt(precision), rounding = RoundingError;
        if (present.Rings < sum.Rings && Factor(sum, noise) >= rounding)
        {
            Factor(present, noise);
        }
    }

    /// <summary>The field's posterior covariance, for each entry of <see cref="Tree"/>.</summary>
    public double[] Covariances()
    {
        double[] entries = factor!.WeightedInverse(Matrix.Weights);
        factor!.Trim();
        return entries;
    }

    public void Dispose()
    {
        factor?.Dispose();
        determinants.Dispose();
    }

    /// <returns>The rounding error.</returns>
    private double FactorCheapest(Covariance covariance, double noise, double wanted)
    {
        LatentForm sum = LatentForm.Sum(covariance);
        if (LatentForm.Difference(covariance) is not { } difference)
        {
            return Factor(sum, noise);
        }

        double rounding = Factor(difference, noise);
        if (rounding > wanted && WorstRounding(sum, noise) < WorstRounding(difference, noise))
        {
            rounding = Factor(sum, noise) <= rounding ? RoundingError : Factor(difference, noise);
        }

        return rounding;
    }

    // A likelihood needs the corners joined only in the cells that hold data, which are often few.
    private Stencil StencilOf(LatentForm form) => form.Rings > 1 || joinsAllCorners || sites.AreOnVertices
        ? laplacian.StencilOf(form.Rings, joinsAllCorners)
        : aroundSites ??= new Stencil(laplacian, rings: 1, sites.Cells.ToHashSet().Contains);

    /// <summary>Entries are rounded at the size of the prior's largest eigenvalue, or of the data's term.</summary>
    private double WorstRounding(LatentForm form, double noise)
    {
        double prior = Math.Pow(1 + form.Covariance.Diffusivity, form.Rings), data = sites.Count / (noise * noise);
        double cancellation = form.Cancellation;

        // A negative pivot is what the signal and the noise leave of the components' variances.
        double shrinkage = Math.Min(Math.Pow(1 + form.Covariance.Diffusivity, form.SparedRings), 1 / (noise * noise));
        double growth = form.Components[^1].Sign > 0 || sites.Count == 0 ? 1 : 1 + (cancellation * shrinkage);
        return ProbeMargin * Rounding.Unit * cancellation * ((growth * prior) + data);
    }

    /// <summary>Solves for a rough load, and measures what a step of refinement would change.</summary>
    private double Probe()
    {
        double[] uneven = Noise.Vector(laplacian.Size, mean: 1);
        double[] load = form.Lift([.. uneven.Zip(laplacian.Masses, (value, mass) => value * Math.Sqrt(mass))]);
        LatentSolution answer = Describe(Solve(load), new double[sites.Count]);
        Vectors.Combine(1, Residual(answer), 1, load, load);
        double change = form.Combine(Solve(load)).Max(Math.Abs) / answer.Field.Max(Math.Abs);

        // The variance at an observation is near noise², and is what is left of the components' own.
        double cancelled = sites.Count == 0 ? 0 : Rounding.Unit * form.Cancellation * precision;
        return double.IsNaN(change) ? double.PositiveInfinity : ProbeMargin * (change + cancelled);
    }

    /// <summary>Compares with solves at a few nodes, those with the least variance first: they suffer most.</summary>
    private double InverseError(double[] entries)
    {
        double VarianceAt(int node) => entries[Tree.EntryOf(node, node)];
        int[] nodes = [.. Enumerable.Range(0, laplacian.Size).OrderBy(VarianceAt)];
        return laplacian.Loop.MapParts(CheckedQuantiles.Length, i =>
        {
            int node = nodes[(int)(CheckedQuantiles[i] * nodes.Length)];
            var unit = new double[laplacian.Size];
            unit[node] = 1;

            // In the stationary form, as in Product.
            LatentSolution answer = Describe(Solve(form.Lift(unit)), new double[sites.Count]);
            double error = Math.Abs((VarianceAt(node) / ((2 * answer.Field[node]) - Product(answer, answer))) - 1);
            return double.IsNaN(error) ? double.PositiveInfinity : error;
        }).Max();
    }

    private double[] Residual(LatentSolution smoothed)
    {
        double[] residual = form.Lift(sites.Spread(smoothed.Misfit, precision));
        Vectors.Combine(-1, smoothed.Force, 1, residual, residual);
        return residual;
    }

    private LatentSolution Describe(double[] latent, double[] data)
    {
        double[] field = form.Combine(latent), misfit = [.. data];
        Vectors.Combine(-1, sites.Interpolate(field), 1, misfit, misfit);
        return new(latent, form.Force(laplacian, latent), field, misfit);
    }
}
