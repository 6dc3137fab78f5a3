namespace Bura.Discretization.Elements;

/// <summary>The diffusion in one region: exactly one of the two is set.</summary>
internal sealed record Diffusivity(Func<Position, double>? Scalar, Func<Position, DiffusionTensor>? Tensor)
{
    /// <summary>The diffusion at a point, as a tensor either way.</summary>
    public DiffusionTensor At(Position place, int spaceDimension)
    {
        if (Scalar is null)
        {
            return Field.Tensor(Tensor!, place, spaceDimension);
        }

        double a = Field.Diffusion(Scalar, place);
        return new DiffusionTensor(a, a, a);
    }
}
