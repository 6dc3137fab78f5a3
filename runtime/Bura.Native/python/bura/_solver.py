"""Solves for one right-hand side or many."""

from ctypes import byref
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from ._batches import for_matrices, for_vectors
from ._inputs import LARGEST_INT32, Floats, floats, packed
from ._layouts import Report, SolverInfo
from ._library import call, call_interruptibly
from ._resource import Handle, Problem


class Solution(NamedTuple):
    """A solution, with bounds on its error in the M-norm. For many columns, the bounds hold for each."""

    u: Floats
    error_bound: float
    absolute_error_bound: float


class Solver(Problem, LinearOperator):  # type: ignore[misc]
    """Solves one equation for any right-hand side. Made by Operator.fractional or Operator.sum_of_powers.

    It is also SciPy's LinearOperator from f to u. Threads may share it, and their calls then run one at a time.
    """

    def __init__(self, handle: Handle, size: int, has_mass: bool) -> None:
        LinearOperator.__init__(self, dtype=np.float64, shape=(size, size))
        self._handle = handle
        self._size = size
        self._has_mass = has_mass

    @property
    def error_bound(self) -> float:
        """Bounds the relative error of every solve so far: the tolerance, unless a warning says that it was missed."""
        return float(self._describe().error_bound)

    @property
    def degree(self) -> int:
        """The degree of the rational approximation, which is its number of shifted systems; 0 for a whole exponent."""
        return int(self._describe().degree)

    def solve(self, f: ArrayLike, *, load: bool = False) -> Floats:
        """The solution for a vector, or for each column of a matrix. With `load`, f is the load vector M f."""
        return self._solve(f, load).u

    def solve_with_bounds(self, f: ArrayLike, *, load: bool = False) -> Solution:
        """As solve, with the bounds that this one call met. They are often far below the tolerance."""
        return self._solve(f, load)

    def as_linear_operator(self, *, load: bool = False) -> LinearOperator:
        """The map from f, or from the load vector, to u. With a mass matrix, only the second is symmetric."""
        if not load:
            return self

        solve = partial(self.solve, load=True)
        matvec = partial(for_vectors, solve, self._size)
        matmat = partial(for_matrices, solve, self._size)
        return LinearOperator(self.shape, matvec, rmatvec=matvec, matmat=matmat, rmatmat=matmat, dtype=np.float64)

    def __repr__(self) -> str:
        return f"<bura.Solver of {self._size} rows, {'closed' if self.closed else f'degree {self.degree}'}>"

    def _solve(self, f: ArrayLike, load: bool) -> Solution:
        given = floats(f, "f")
        size = self._size
        if given.ndim not in (1, 2) or given.shape[0] != size:
            raise ValueError(
                f"f has the shape {given.shape}, but the operator has {size} rows. Give ({size},) or ({size}, k)."
            )
        if given.size > LARGEST_INT32:
            raise ValueError(f"f has {given.size} values, and one call takes {LARGEST_INT32}. Give fewer columns.")

        # The library wants one whole vector after another.
        vectors = packed(given.T)
        solutions = np.empty(vectors.shape)
        report = Report()
        arguments = size, given.size // size, vectors.ctypes.data, solutions.ctypes.data, byref(report)
        call_interruptibly("solve_loads" if load else "solve_many", self._open(), *arguments)
        self._issue_new_warnings()
        return Solution(solutions.T, report.error_bound, report.absolute_error_bound)

    def _describe(self) -> SolverInfo:
        info = SolverInfo()
        call("solver_describe", self._open(), byref(info))
        return info

    # LinearOperator builds its products and transposes on these three.

    def _matvec(self, x: Any) -> Floats:
        return for_vectors(self.solve, self._size, x)

    def _matmat(self, x: Any) -> Floats:
        return for_matrices(self.solve, self._size, x)

    def _adjoint(self) -> "Solver":
        if self._has_mass:
            raise NotImplementedError("With a mass matrix this has no transpose. Use as_linear_operator(load=True).")
        return self
