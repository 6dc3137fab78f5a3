using Bura.Generator.Models;

namespace Bura.Generator.Resolution;

/// <summary>An order with its coefficients, or with the reason why there are none.</summary>
internal sealed record ResolvedOrder(Order Order, Coefficients? Coefficients, string? Failure);
