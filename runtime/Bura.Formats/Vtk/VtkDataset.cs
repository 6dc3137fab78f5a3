using Bura.Discretization.Geometry;
using Bura.Formats.Input;
using Bura.Formats.Meshes;

namespace Bura.Formats.Vtk;

/// <summary>Checks the pieces of a VTK file, and adds them to a draft. Numbers run on from piece to piece.</summary>
internal sealed class VtkDataset(MeshDraft draft)
{
    private readonly Scanner at = new(draft.File, Array.Empty<byte>()) { Part = "in its points and cells" };

    // The parts of each point array that every piece so far has.
    private Dictionary<string, List<double[]>>? arrays;
    private int[] room = [];
    private long cellCount;
    private long hiddenCount;

    public static void Add(MeshDraft draft, IEnumerable<VtkPiece> pieces)
    {
        draft.Names = new MeshNames(new("cell", "cells"), new("point", "points"));
        var dataset = new VtkDataset(draft);
        foreach (VtkPiece piece in pieces)
        {
            dataset.AddPiece(piece);
        }

        dataset.Finish();
    }

    private void AddPiece(VtkPiece piece)
    {
        int firstPoint = draft.Points.Count;
        for (int i = 0; i + 2 < piece.Points.Length; i += 3)
        {
            draft.AddPoint(new(piece.Points[i], piece.Points[i + 1], piece.Points[i + 2]), at);
        }

        if (piece.PointCount > 0)
        {
            AddPointArrays(piece);
        }

        AddCells(piece, firstPoint);
    }

    private void AddPointArrays(VtkPiece piece)
    {
        arrays ??= piece.PointArrays.Keys.ToDictionary(name => name, _ => new List<double[]>());
        arrays = arrays
            .Where(array => piece.PointArrays.GetValueOrDefault(array.Key)?.Length == piece.PointCount)
            .ToDictionary();
        foreach (var (name, parts) in arrays)
        {
            parts.Add(piece.PointArrays[name].ToArray(draft.File));
        }
    }

    private void AddCells(VtkPiece piece, int firstPoint)
    {
        StoredNumbers? groups = piece.FindGroups();
        var isHidden = piece.FindHidden();
        int inPiece = 0;
        foreach (VtkCells cells in piece.Cells)
        {
            if (!cells.IsSound)
            {
                throw at.Error($"the cells' types, offsets and vertices do not go together. Write the file again.");
            }

            for (int cell = 0; cell < cells.Count; cell++, inPiece++, cellCount++)
            {
                Span<int> points = PointsOf(cells, cell, piece.PointCount);
                if (isHidden?.Invoke(inPiece, points) == true)
                {
                    hiddenCount++;
                    continue;
                }

                foreach (ref int point in points)
                {
                    point += firstPoint;
                }

                int type = cells.CommonType ?? (int)at.ToWhole(cells.Types[cell]);
                VtkCellTypes.Add(draft, type, points, new CellMark(LabelOf(groups?[inPiece]), cellCount), at);
            }
        }
    }

    private int LabelOf(double? group) => group is { } number && BinaryNumbers.IsIndex(number, int.MaxValue)
        ? draft.LabelOf((int)number)
        : MeshDraft.NoGroups;

    private Span<int> PointsOf(VtkCells cells, int cell, int pointCount)
    {
        int start = cell == 0 ? 0 : (int)cells.Ends[cell - 1];
        double length = cells.Ends[cell] - start;
        if (!BinaryNumbers.IsIndex(length, cells.Nodes.Length - start + 1))
        {
            throw at.Error($"cell {cellCount} ends at offset {cells.Ends[cell]}, out of order. Write the file again.");
        }

        if (length > room.Length)
        {
            room = new int[draft.File.Allow(2 * sizeof(int) * length) / sizeof(int)];
        }

        for (int i = 0; i < length; i++)
        {
            double point = cells.Nodes[start + i];
            if (!BinaryNumbers.IsIndex(point, pointCount))
            {
                throw at.Error($"cell {cellCount} uses point {point} of {pointCount}. Write it again.");
            }

            room[i] = (int)point;
        }

        return room.AsSpan(0, (int)length);
    }

    private void Finish()
    {
        foreach (var (name, parts) in arrays ?? [])
        {
            // The flags are VTK's own, and no value that a user could mean.
            if (name != VtkPiece.GhostType)
            {
                draft.PointArrays[name] = parts is [var only] ? only : [.. parts.SelectMany(part => part)];
            }
        }

        if (hiddenCount > 0 && hiddenCount == cellCount)
        {
            throw draft.File.Error($"every cell is hidden or a ghost. Save the cells that are to be used.");
        }

        if (hiddenCount > 0)
        {
            draft.Warn(WarningCause.CellsDropped, $"{hiddenCount} cells are hidden or ghosts, and are left out.");
        }
    }
}
