using Bura.RandomFields.Model;
using Bura.Vectorization;

namespace Bura.RandomFields.Inference;

/// <summary>The data under one factored system, with the trend by generalised least squares.</summary>
internal sealed class ConditionedData
{
    private readonly LatentSystem system;
    private readonly LatentSolution[] basis;
    private readonly double logDeterminant;
    private readonly double squares;

    private ConditionedData(LatentSystem system, LatentSolution[] columns, SmallCholesky information)
    {
        (this.system, basis, Information) = (system, columns[..^1], information);
        (Coefficients, Field) = Separate(columns[^1]);
        logDeterminant = system.LogDeterminant();
        squares = system.Product(columns[^1], columns[^1]) - information.InverseForm(Loads(columns[^1]));
    }

    /// <summary>XᵀV⁻¹X, for σ = 1.</summary>
    public SmallCholesky Information { get; }

    /// <summary>What generalised least squares add to the ordinary coefficients.</summary>
    public double[] Coefficients { get; }

    /// <summary>The field's mean at the nodes.</summary>
    public double[] Field { get; }

    /// <summary>The σ of greatest likelihood, if the noise keeps its ratio to it.</summary>
    public double BestSigma => Math.Sqrt(squares / system.Sites.Count);

    /// <summary>What the field would take up of each column of the trend.</summary>
    public IEnumerable<double[]> TrendFields => basis.Select(column => column.Field);

    /// <summary>Null if rounding has spoilt it.</summary>
    public static ConditionedData? Of(LatentSystem system, Regression regression, bool refines)
    {
        double[][] data = [.. regression.Basis, regression.Rest];
        LatentSolution[] columns = system.Laplacian.Loop.MapParts(data.Length, i => system.Smooth(data[i], refines));
        var information = SmallCholesky.Of(regression.Count, (i, j) => system.Product(columns[i], columns[j]));
        ConditionedData? result = information is null ? null : new(system, columns, information);
        return result is not null && double.IsFinite(result.LogLikelihood(1)) ? result : null;
    }

    public double LogLikelihood(double sigma)
    {
        double variance = sigma * sigma;
        return -(logDeterminant + (system.Sites.Count * Math.Log(2 * Math.PI * variance)) + (squares / variance)) / 2;
    }

    /// <summary>Divides any data between the trend and the field.</summary>
    public (double[] Coefficients, double[] Field) Separate(LatentSolution data)
    {
        double[] coefficients = Information.Solve(Loads(data)), field = [.. data.Field];
        for (int j = 0; j < basis.Length; j++)
        {
            Vectors.Combine(-coefficients[j], basis[j].Field, 1, field, field);
        }

        return (coefficients, field);
    }

    private double[] Loads(LatentSolution data) => Array.ConvertAll(basis, column => system.Product(column, data));
}
