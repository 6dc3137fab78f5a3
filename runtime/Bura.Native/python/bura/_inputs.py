"""Turns what a user passes into the exact types and layouts that the library reads."""

import numbers
from typing import Any, Sequence

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from ._layouts import Matrix

Floats = NDArray[np.float64]

LARGEST_INT32 = 2**31 - 1
LARGEST_INT64 = 2**63 - 1

# NumPy's letters for booleans, integers and floats.
_REAL_KINDS = "biuf"


def floats(value: Any, name: str) -> Floats:
    """An array of doubles, in whatever layout the value has."""
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{name} has masked values. Fill them first.")
    array = np.asarray(value.toarray() if scipy.sparse.issparse(value) else value)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} is complex. Matrices must be real; solve for a vector's two parts separately.")
    if array.dtype.kind not in _REAL_KINDS:
        raise ValueError(f"{name} must hold real numbers, but is a {type(value).__name__} of dtype {array.dtype}.")
    return array.astype(np.float64, copy=False)


def packed(array: NDArray[Any], dtype: Any = np.float64) -> NDArray[Any]:
    """The same values, aligned and in C's order. It is a copy only where it has to be."""
    return np.require(array, dtype, ["C", "A"])


def vector(value: Any, name: str, size: int) -> Floats:
    array = floats(value, name)
    if array.shape not in [(size,), (size, 1)]:
        raise ValueError(f"{name} has the shape {array.shape}, but the operator has {size} rows. Give ({size},).")
    return packed(array)


def real(value: Any, name: str) -> float:
    if isinstance(value, numbers.Real):
        return float(value)
    array = np.asarray(value)
    if array.ndim or array.dtype.kind not in _REAL_KINDS:
        raise ValueError(f"{name} is {value!r}. Give a real number.")
    return float(array)


def count(value: Any, name: str, largest: int = LARGEST_INT32) -> int:
    """A positive whole number, or zero for None, as the library writes a default."""
    if value is None:
        return 0
    if not (1 <= real(value, name) <= largest and int(value) == value and int(value) <= largest):
        raise ValueError(f"{name} is {value!r}. Give a whole number from 1 to {largest}, or None.")
    return int(value)


def choice(value: Any, name: str, choices: Sequence[Any]) -> int:
    if not isinstance(value, (str, type(None))) or value not in choices:
        raise ValueError(f"{name} is {value!r}. Give one of {', '.join(map(repr, choices))}.")
    return choices.index(value)


class CompressedRows:
    """A matrix as the library takes it. The layout is valid while this object lives."""

    def __init__(self, value: Any, name: str, one_triangle: bool) -> None:
        matrix = value if scipy.sparse.issparse(value) else floats(value, name)
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"{name} has the shape {matrix.shape}. Give a square matrix.")
        if matrix.shape[0] > LARGEST_INT32:
            raise ValueError(f"{name} has {matrix.shape[0]} rows, which is more than 32-bit indices can count.")

        # Neither changes the user's matrix. The library sorts each row and sums what is repeated.
        rows = matrix.tocsr() if scipy.sparse.issparse(matrix) else scipy.sparse.csr_matrix(matrix)
        self.size: int = rows.shape[0]
        self._starts = _indices(rows.indptr, name)
        entries = int(self._starts[-1]) if self._starts.shape == (self.size + 1,) else -1
        if not 0 <= entries <= min(len(rows.indices), len(rows.data)):
            raise ValueError(f"{name} is damaged: its indptr does not fit its shape, indices and data.")

        self._columns = _indices(rows.indices[:entries], name)
        self._values = packed(floats(rows.data[:entries], name))
        addresses = [array.ctypes.data for array in (self._starts, self._columns, self._values)]
        self.layout = Matrix(self.size, entries, *addresses, bool(one_triangle))


def _indices(indices: NDArray[Any], name: str) -> NDArray[np.int32]:
    # Narrowing would wrap a wild index around to a valid one.
    if indices.dtype != np.int32 and indices.size and not 0 <= indices.min() <= indices.max() <= LARGEST_INT32:
        raise ValueError(f"{name} has an index that is negative, or too large for 32 bits.")
    return packed(indices, np.int32)
