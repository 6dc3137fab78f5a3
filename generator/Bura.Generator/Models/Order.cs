namespace Bura.Generator.Models;

/// <summary>A class to be filled with an approximation.</summary>
internal sealed record Order(ClassName Class, Request Request);
