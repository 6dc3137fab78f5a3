"""Reads the files that we wrote into the current folder, with meshio, NumPy and csv, and prints what they hold."""
import csv
import math
import sys

import meshio
import numpy as np


def describe(dimension: int, kind: str, name: str) -> None:
    """Prints the mesh's volume, and whether the array is x + 2y + 3z in each of the three formats."""
    mesh = meshio.read(f"{dimension}.vtu")
    values = mesh.point_data[name]
    corners = mesh.points[mesh.cells_dict[kind]][:, :, :dimension]
    volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / math.factorial(dimension)
    volume = (volumes if dimension == 3 else abs(volumes)).sum()
    with open(f"{dimension}.csv", encoding="utf-8", newline="") as table:
        column = [float(row[name]) for row in csv.DictReader(table)]
    print(
        round(volume, 9),
        np.allclose(values, mesh.points @ [1, 2, 3]),
        np.array_equal(np.load(f"{dimension}.npy"), values),
        np.array_equal(column, values))


if __name__ == "__main__":
    for index, cell_kind in enumerate(("line", "triangle", "tetra")):
        describe(index + 1, cell_kind, sys.argv[1])
