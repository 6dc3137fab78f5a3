namespace Bura.Discretization;

/// <summary>How far the search for an accuracy has come.</summary>
/// <param name="Vertices">Of the mesh that was just solved on.</param>
/// <param name="Steps">Its time steps, or 0.</param>
/// <param name="Estimate">The estimated relative error of the mesh and the steps together.</param>
public readonly record struct RefinementStep(int Vertices, int Steps, double Estimate);
