namespace Bura.Discretization.Elements;

/// <summary>The diffusion in one region: exactly one of the two is set.</summary>
internal sealed record Diffusivity(Func<Position, double>? Scalar, Func<Position, DiffusionTensor>? Tensor);
