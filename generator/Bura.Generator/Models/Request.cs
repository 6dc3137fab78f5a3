using Bura.Precompute;

namespace Bura.Generator.Models;

/// <summary>Which approximation a user wants.</summary>
/// <param name="Specification">Its degree counts only when there is no tolerance.</param>
/// <param name="Tolerance">Asks for the least degree that meets it.</param>
internal sealed record Request(EntrySpecification Specification, ExactNumber? Tolerance = null)
{
    public bool IsMetBy(EntrySpecification offered, double error) => Tolerance is null
        ? offered == Specification
        : offered == Specification.WithDegree(offered.Degree) && error <= Tolerance.ToDouble();
}
