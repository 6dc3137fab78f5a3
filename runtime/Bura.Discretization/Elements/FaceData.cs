namespace Bura.Discretization.Elements;

/// <summary>A face of the boundary, or an edge or a point, with the function that a condition has on it.</summary>
internal readonly record struct FaceData(int[] Vertices, Func<Position, double> Function);
