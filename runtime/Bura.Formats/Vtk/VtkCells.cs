namespace Bura.Formats.Vtk;

/// <summary>Cells as VTK lists them: the nodes of all, where each cell's nodes end, and each cell's type.</summary>
internal sealed record VtkCells(double[] Nodes, double[] Ends, double[] Types);
