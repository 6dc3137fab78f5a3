namespace Bura.RandomFields.Fronts;

/// <summary>One of the unknowns at a vertex, as <see cref="BlockMatrix"/> uses it. Its pivots have its sign.</summary>
internal readonly record struct Component(double Sign, double High, double Low, double Weight);
