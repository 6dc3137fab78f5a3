using System.Runtime.CompilerServices;
using Bura.Discretization.Geometry;
using Bura.Discretization.Solving;
using Bura.Vectorization;

namespace Bura.Discretization.Estimates;

/// <summary>
/// Estimates the error of a mesh in two parts. The bubbles of u show what the cells cannot follow. But a mesh is also
/// too stiff, most of all at a re-entrant corner, and that shrinks the smooth part of u everywhere. Its share is the
/// energy of the bubbles of z = A⁻¹u, which takes one rough solve, times the equation's sensitivity to an eigenvalue.
/// </summary>
internal sealed class MeshErrorEstimator(
    Mesh mesh,
    Coefficients coefficients,
    DiscreteOperator discrete,
    bool lumped,
    EllipticOperator a,
    FractionalEquation equation)
{
    // The solver's bound is by the residual, which is the error of z's curvature. It is far above the true error.
    private const double RoughTolerance = 0.5;

    // The constants of a weakly held part would drown the rest of z, unless it is shifted by this share of the
    // spectrum.
    private const double ShiftOfWeakParts = 1e-10;

    // Each bubble is found without its neighbours, which misses a part of their energy.
    private const double EnergyMissed = 1.15;
    private const double LeftByLumping = 0.65;

    // Of the energy that the softer side has in a cell of that size, at each corner.
    private const double LostInCutCell = 0.06;

    // Fitted to exact solutions in one to three dimensions, so that the ratio to the truth is centred on 1.
    private const double LocalFactor = 1.15;

    public MeshEstimate Estimate(SolvedState state)
    {
        double largest = Vectors.MaxMagnitude(state.Values);
        if (largest == 0)
        {
            return new MeshEstimate(0, () => new double[mesh.CellCount], null);
        }

        // In units of the largest value, so that no square overflows or underflows.
        double scale = 1 / Math.Max(largest, Rounding.SmallestNormal);
        double[] inner = Scaled(scale, discrete.FromVertexValues(state.Values));
        double shift = discrete.Facts.WeakPartOf is null ? 0 : ShiftOfWeakParts * a.Spectrum.High;
        double[] z = SolveRoughly(inner, isLoad: false, shift);
        double zNorm = discrete.Norm(z);
        z = Scaled(zNorm > 0 ? 1 / zNorm : 0, z);

        var edges = new MeshEdges(mesh);
        var u = new BubbleField(Scaled(scale, state.Values), scale, edges.Count);
        var smooth = new BubbleField(discrete.ToVertexValues(z), 0, edges.Count);
        var lift = state.Lift is null ? null : new BubbleField(Scaled(scale, state.Lift), scale, edges.Count);
        BubbleField[] fields = lift is null ? [u, smooth] : [u, smooth, lift];
        var bubbles = new Bubbles(mesh, edges, coefficients, discrete.UnknownOfVertex, lumped, fields);

        var far = new FarError(mesh);
        double sensitivity = 1;
        if (zNorm > 0)
        {
            double eigenvalue = Math.Max(Vectors.Dot(TimesMass(inner), z) / zNorm, a.Spectrum.Low);
            sensitivity = AddStiffness(far, state, scale, z, eigenvalue, bubbles, smooth, lift);
        }

        AddMeansOfDefects(far, state, scale);
        double meanWeight = lumped || lift is not null ? 1 : Math.Min(1, Math.Abs(sensitivity));
        var layers = new HiddenLayers(mesh, edges, coefficients, discrete, equation, bubbles);
        return Combine(bubbles, u, lift, meanWeight, far, layers);
    }

    private static double[] Scaled(double factor, double[] values)
    {
        var scaled = new double[values.Length];
        Vectors.Scale(factor, values, scaled);
        return scaled;
    }

    /// <summary>Adds the errors along z, which has the norm 1, and returns the sensitivity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddStiffness(
        FarError far,
        SolvedState state,
        double scale,
        double[] z,
        double eigenvalue,
        Bubbles bubbles,
        BubbleField smooth,
        BubbleField? lift)
    {
        double[] weighted = TimesMass(z);
        var mode = new ModeResponse(equation, eigenvalue);
        double along = scale * Vectors.Dot(weighted, state.Rest);
        double left = state.Start.Length == 0 ? 0 : scale * mode.Survival * Vectors.Dot(weighted, state.Start);
        double sensitivity = mode.Sensitivity(along == 0 ? 0 : Math.Clamp(left / along, 0, 1));

        // A lumped mass is too heavy, which offsets a part of that stiffness.
        double offset = lumped ? LeftByLumping : 1;
        double ofRest = EnergyMissed * offset * sensitivity * along / eigenvalue;
        double ofLift = EnergyMissed * mode.ShareOfDiffusion * (1 - mode.Survival) / eigenvalue;
        for (int lower = 0, edge = 0; lower < smooth.Values.Length; lower++)
        {
            foreach (int higher in bubbles.Edges.Above(lower))
            {
                double partner = (ofRest * smooth.Heights[edge]) + (ofLift * (lift?.Heights[edge] ?? 0));
                double half = bubbles.Energies[edge] * smooth.Heights[edge++] * partner / 2;
                far.AddAtVertex(lower, half);
                far.AddAtVertex(higher, half);
            }
        }

        foreach (var (cell, logarithms) in coefficients.Jumps.Where(j => j.IsOfDiffusion).SelectMany(j => j.CutCells()))
        {
            // A cell that a jump passes through takes the stiffer side's diffusion, and so moves the interface.
            double contrast = 1 - Math.Exp(logarithms.Least - logarithms.Greatest);
            double lost = LostInCutCell * Math.Exp(logarithms.Least) * contrast * contrast;
            double size = Math.Pow(bubbles.Volumes[cell], 1 - (2.0 / mesh.Dimension));
            foreach (int vertex in mesh.VerticesOf(cell))
            {
                double partner = (Math.Abs(ofRest) * smooth.Steps[vertex]) + (ofLift * (lift?.Steps[vertex] ?? 0));
                far.AddAtVertex(vertex, Math.CopySign(lost * size * smooth.Steps[vertex] * partner, ofRest));
            }
        }

        for (int row = 0; state.SourceDefect is { } defect && row < z.Length; row++)
        {
            far.AddAtVertex(discrete.VertexOfUnknown[row], scale * mode.OfSource * defect[row] * z[row]);
        }

        if (state.InitialDefect is { } initial)
        {
            AddInitialDefect(far, Scaled(scale, initial), z, eigenvalue, mode.Survival);
        }

        return sensitivity;
    }

    /// <summary>On a floating part, what the data's integrals miss stays in the mean, of which z has none.</summary>
    private void AddMeansOfDefects(FarError far, SolvedState state, double scale)
    {
        var atZero = new ModeResponse(equation, eigenvalue: 0);
        foreach (
            var (defect, gain) in new[]
            {
                (state.SourceDefect, atZero.OfSource),
                (state.InitialDefect, atZero.Survival),
            })
        {
            if (defect is not null && discrete.Parts.IsAnyFloating && double.IsFinite(gain))
            {
                double[] means = discrete.Parts.MeanOf(defect, TimesMass([.. defect.Select(_ => 1.0)]));
                far.AddEverywhere(0, across: scale * gain * discrete.Norm(means));
            }
        }
    }

    /// <summary>One implicit step spreads an error in the initial state about as far as the evolution has.</summary>
    private void AddInitialDefect(FarError far, double[] defect, double[] z, double eigenvalue, double survival)
    {
        double reach = Math.Pow(equation.Time!.End, -equation.Time.Order / equation.Alpha);
        double shift = Math.Clamp(reach, a.Spectrum.Low, a.Spectrum.High);
        double factor = Math.Min(shift, survival * (shift + eigenvalue));
        double[] spread = Scaled(factor, SolveRoughly(defect, isLoad: true, shift));
        double[] masses = TimesMass([.. defect.Select(_ => 1.0)]);
        Vectors.Combine(1, spread, -1, discrete.Parts.MeanOf(TimesMass(spread), masses), spread);
        double along = Vectors.Dot(TimesMass(z), spread);
        Vectors.Combine(1, spread, -along, z, spread);
        far.AddEverywhere(along, across: discrete.Norm(spread));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MeshEstimate Combine(
        Bubbles bubbles, BubbleField u, BubbleField? lift, double meanWeight, FarError far, HiddenLayers layers)
    {
        var squares = new double[mesh.CellCount];
        double means = 0, normSquared = 0;
        for (int cell = 0; cell < squares.Length; cell++)
        {
            // The vertices move to take up the bubbles' mean, unless the operator holds them in place.
            var (whole, ofMean) = bubbles.SquaredNorms(u, cell);
            double seen = whole - ((1 - (meanWeight * meanWeight)) * ofMean);
            squares[cell] = LocalFactor * LocalFactor * (seen + layers.Beyond(cell, seen, u, lift));
            means += LocalFactor * LocalFactor * meanWeight * meanWeight * ofMean;
            normSquared += bubbles.Volumes[cell] * MeanSquare(u.Values, mesh.VerticesOf(cell));
        }

        // On a smooth solution, those means and the far error are the same thing.
        double beyond = Math.Max(0, far.Square - means);
        double relative = Math.Sqrt((squares.Sum() + beyond) / normSquared);
        ResultWarning? doubt = MeshDoubts.Find(relative, mesh, coefficients, bubbles.FlatShare);
        return new MeshEstimate(
            relative, far.SharedOut(beyond, squares, 1 / normSquared), doubt);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MeanSquare(double[] values, ReadOnlySpan<int> vertices)
    {
        double sum = 0, squares = 0;
        foreach (int vertex in vertices)
        {
            sum += values[vertex];
            squares += values[vertex] * values[vertex];
        }

        return ((sum * sum) + squares) / (vertices.Length * (vertices.Length + 1));
    }

    private double[] TimesMass(double[] values)
    {
        var product = new double[values.Length];
        discrete.Mass!.Multiply(values, product);
        return product;
    }

    private double[] SolveRoughly(double[] source, bool isLoad, double shift)
    {
        using FractionalSolver solver = a.Fractional(equation.Families, alpha: 1, shift, RoughTolerance);
        var solution = new double[source.Length];
        _ = isLoad ? solver.SolveLoad(source, solution) : solver.Solve(source, solution);
        return solution;
    }
}
