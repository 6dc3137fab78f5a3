using Bura.Generator.Models;
using Bura.Precompute;

namespace Bura.Generator.Resolution;

/// <summary>What the index and <c>Bura.Catalogue</c> need of one entry.</summary>
internal sealed record CatalogueRow(
    EntrySpecification Specification,
    double Error,
    EquatableArray<double> OperatorForm);
