namespace Bura.Discretization.Tests;

/// <summary>A small seeded problem and its exact answer: tiny or huge, thin, with jumps, or nearly singular.</summary>
internal sealed class HardMesh
{
    private readonly Random random;
    private readonly QuadAssembly exact;
    private readonly double[] fixedValues;
    private readonly int[] free;
    private readonly int nullity;
    private readonly QuadSpectrum spectrum;

    public HardMesh(int seed)
    {
        random = new Random(seed);
        int dimension = 1 + (seed % 3), condition = seed / 3 % 5;
        Size = Either(1, Power(-9, 6));
        double thinness = dimension > 1 ? Either(1, Either(1, Power(-4, 0))) : 1;
        Mesh box = Shapes.Shaken(dimension, new[] { 10, 3, 2 }[dimension - 1], seed);
        int space = dimension < 3 && random.Next(3) == 0 ? 3 : dimension;
        Mesh = Place(box, space, thinness);
        Mass = random.Next(3) == 0 ? MassMatrix.Lumped : MassMatrix.Consistent;

        // The last half of the cells is another material. Only one thing at a time is pushed to the limit of doubles.
        bool isWeak = condition is 1 or 2;
        double decades = thinness < 1 ? 1 : isWeak ? 3 : condition == 4 ? 6 : 10;
        double jump = Either(1, Power(-decades, decades));
        IsThin = thinness < 1;
        double weakness = Math.Min(1, jump) * Power(thinness < 1 || jump != 1 ? -10 : -16, 0);
        double absorption = condition == 1 ? weakness / Size / Size : condition == 0 ? Either(0, Power(-3, 9)) : 0;
        double transfer = condition == 2 ? weakness / Size : condition == 3 ? Power(0, 9) / Size : 0;
        double flux = condition == 0 ? 0 : Either(0, transfer > 0 ? transfer : 1 / Size);
        DiffusionTensor tensor = random.Next(3) == 0 ? new(2, 1, 3, XY: 0.9, XZ: 0.3, YZ: -0.4) : new(1, 1, 1);
        double source = 1 / Size / Size, innerSource = source * Either(-1, 2);
        double innerAbsorption = Either(absorption, condition == 1 ? 0 : 3 * absorption);

        int half = Mesh.CellCount / 2;
        var inner = Enumerable.Range(half, Mesh.CellCount - half).Select(cell => Mesh.CentreOf(Mesh.GetCell(cell)));
        Mesh = Mesh.WithRegion("inner", inner.ToHashSet().Contains);
        Problem = new MeshProblem(Mesh)
            .Diffusion(_ => jump, "inner")
            .Absorption(_ => absorption)
            .Absorption(_ => innerAbsorption, "inner")
            .Source(_ => source)
            .Source(_ => innerSource, "inner");
        _ = tensor.XX == 1 ? Problem : Problem.AnisotropicDiffusion(_ => tensor);

        exact = new QuadAssembly(Mesh, Mass == MassMatrix.Lumped);
        for (int cell = 0; cell < Mesh.CellCount; cell++)
        {
            bool isInner = cell >= half;
            exact.AddCell(
                Mesh.GetCell(cell).ToArray(),
                isInner ? new(jump, jump, jump) : tensor,
                isInner ? innerAbsorption : absorption,
                isInner ? innerSource : source);
        }

        fixedValues = new double[Mesh.VertexCount];
        int[] held = condition == 0 ? FixFirstFace() : [];
        if (condition > 0)
        {
            Problem.Robin(_ => transfer).Neumann(_ => flux);
            Array.ForEach([.. Mesh.Rim.Faces.Chunk(dimension)], face => exact.AddFace(face, transfer, flux));
        }

        free = [.. Enumerable.Range(0, Mesh.VertexCount).Except(held)];
        nullity = condition == 4 ? 1 : 0;
        spectrum = new QuadSpectrum(Restricted(exact.Stiffness), Restricted(exact.Mass));
        Eigenvalues = [.. spectrum.Eigenvalues.Select(value => value.High).Order().Skip(nullity)];
    }

    public Mesh Mesh { get; }

    public MeshProblem Problem { get; }

    public MassMatrix Mass { get; }

    public double Size { get; }

    public bool IsThin { get; }

    /// <summary>Ascending, without that of the null space.</summary>
    public double[] Eigenvalues { get; }

    /// <summary>The relative error of values against the lift plus a function of A applied to f − b v.</summary>
    public double ErrorOf(double[] values, double reaction, Func<Quad, Quad> function, Quad atZero)
    {
        Quad[] lift = [.. fixedValues.Select(value => (Quad)value)];
        Quad[] boundaryLoad = [.. free.Select(i => exact.Flux[i] - Row(exact.Stiffness, i, lift))];
        Add(lift, Apply(boundaryLoad, lambda => 1 / lambda, 0));

        // The net flux into an insulated body is a source.
        Quad[] net = Apply(boundaryLoad, _ => 0, 1);
        Quad NetFlux(int i) => nullity == 0 ? 0 : Row(exact.Mass, i, net);
        Quad[] load = [.. free.Select(i => exact.Load[i] + NetFlux(i) - (Row(exact.Mass, i, lift) * reaction))];
        Quad[] u = [.. lift];
        Add(u, Apply(load, function, atZero));
        return Norm([.. u.Zip(values, (right, found) => right - found)]) / Norm(u);
    }

    private static Quad Row(Quad[,] matrix, int i, Quad[] x) => QuadAssembly.Sum(x.Length, j => matrix[i, j] * x[j]);

    private Quad[] Apply(Quad[] load, Func<Quad, Quad> function, Quad atZero) =>
        spectrum.ApplyToLoad(lambda => lambda.High < Eigenvalues[0] / 2 ? atZero : function(lambda), load);

    private double Norm(Quad[] x) => QuadAssembly.Sum(x.Length, i => x[i] * Row(exact.Mass, i, x)).Sqrt().High;

    private void Add(Quad[] atVertices, Quad[] atUnknowns)
    {
        for (int i = 0; i < free.Length; i++)
        {
            atVertices[free[i]] += atUnknowns[i];
        }
    }

    private Quad[,] Restricted(Quad[,] whole)
    {
        var part = new Quad[free.Length, free.Length];
        for (int k = 0; k < part.Length; k++)
        {
            part[k / free.Length, k % free.Length] = whole[free[k / free.Length], free[k % free.Length]];
        }

        return part;
    }

    private int[] FixFirstFace()
    {
        int[] face = Mesh.Rim.Faces[..Mesh.Dimension];
        double level = Either(0, 1), slope = Either(0, level / Size);
        Func<Position, double> data = p => level + (slope * (p.X - Mesh.GetVertex(0).X));
        Array.ForEach(face, vertex => fixedValues[vertex] = data(Mesh.GetVertex(vertex)));
        Problem.Dirichlet(data, "first");
        return face;
    }

    private Mesh Place(Mesh box, int space, double thinness)
    {
        var (sine, cosine) = Math.SinCos(Either(0, 0.7));
        double offset = Either(0, 1000);
        Mesh mesh = Shapes.Moved(box, space, p =>
        {
            double y = thinness * p.Y, z = p.Z + (space > box.Dimension ? 0.3 * p.X * p.X : 0);
            return new Position(offset + (cosine * p.X) - (sine * y), (sine * p.X) + (cosine * y), z).Times(Size);
        });
        var first = mesh.Rim.Faces[..mesh.Dimension].Select(mesh.GetVertex).ToHashSet();
        return mesh.WithBoundaryPart("first", first.Contains);
    }

    private double Either(double x, double y) => random.Next(2) == 0 ? x : y;

    private double Power(double low, double high) => Math.Pow(10, low + ((high - low) * random.NextDouble()));
}
