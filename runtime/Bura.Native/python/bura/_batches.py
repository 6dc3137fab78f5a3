"""SciPy's layouts for the products of a LinearOperator, which from version 1.18 include batches of any shape."""

from typing import Any, Callable

import numpy as np

from ._inputs import Floats, floats

# Takes a matrix, and gives the solution for each of its columns.
SolveColumns = Callable[[Floats], Floats]


def for_vectors(solve: SolveColumns, size: int, x: Any) -> Floats:
    """For matvec, which passes rows (..., size), or the one column (size, 1)."""
    vectors = floats(x, "x")
    return _along(solve, size, vectors, axis=0 if vectors.shape == (size, 1) else -1)


def for_matrices(solve: SolveColumns, size: int, x: Any) -> Floats:
    """For matmat, which passes columns (..., size, k)."""
    return _along(solve, size, floats(x, "x"), axis=-2)


def _along(solve: SolveColumns, size: int, array: Floats, axis: int) -> Floats:
    leading = np.moveaxis(array, axis, 0)
    if leading.shape[0] != size:
        raise ValueError(f"x has the shape {array.shape}, but its axis {axis} must have the operator's {size} rows.")
    solutions = solve(leading.reshape(size, array.size // size))
    return np.moveaxis(solutions.reshape(leading.shape), 0, axis)
