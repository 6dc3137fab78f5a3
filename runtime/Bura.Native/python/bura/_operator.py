"""The operator, from which solvers and evolutions are made."""

from ctypes import byref, c_double
from typing import Any, Literal, NamedTuple, Optional, get_args

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from ._evolution import Evolution
from ._inputs import LARGEST_INT64, CompressedRows, choice, count, floats, packed, real, vector
from ._layouts import OperatorInfo, Options
from ._library import call
from ._resource import Handle, Resource
from ._solver import Solver

# Both are in the order of their numbers in bura.h.
Method = Literal["auto", "direct", "cg", "multigrid"]
_NULL_SPACES = (None, "constant")


class Spectrum(NamedTuple):
    """Bounds on the eigenvalues of A. Every error bound rests on them."""

    low: float
    high: float
    is_proved: bool


class Operator(Resource):
    """A = inv(M) S, checked, ordered and bounded once for any number of solvers. Threads may share it.

    Args:
        stiffness: S, symmetric positive definite, in any SciPy sparse format or dense. It is copied.
        mass: M likewise, or a vector that holds its diagonal. The identity by default.
        method: How the shifted systems are solved. "auto" takes what is predicted to be fastest.
        null_space: "constant" for pure Neumann conditions or a graph Laplacian.
        null_vector: A positive vector that spans the null space of S on each connected component.
        spectrum: Known bounds (low, high) on the eigenvalues. They are checked. By default they are found.
        require_proof: Insists on proved spectral bounds, where the method would estimate them.
        expected_solves: The right-hand sides for each solver, 10 by default. It guides "auto".
        threads: The most threads; by default one for each processor. Results do not depend on it.
        memory_limit: The most bytes for one solver; by default three quarters of the machine's memory.
        max_iterations: When an iteration gives up; 100,000 by default.
        one_triangle: The matrices store each pair of entries once.
    """

    def __init__(
        self,
        stiffness: Any,
        mass: Any = None,
        *,
        method: Method = "auto",
        null_space: Optional[Literal["constant"]] = None,
        null_vector: Optional[ArrayLike] = None,
        spectrum: Optional[tuple[float, float]] = None,
        require_proof: bool = False,
        expected_solves: Optional[int] = None,
        threads: Optional[int] = None,
        memory_limit: Optional[int] = None,
        max_iterations: Optional[int] = None,
        one_triangle: bool = False,
    ) -> None:
        options = Options(
            method=choice(method, "method", get_args(Method)),
            null_space=choice(null_space, "null_space", _NULL_SPACES),
            require_proof=bool(require_proof),
            expected_solves=count(expected_solves, "expected_solves"),
            threads=count(threads, "threads"),
            memory_limit=count(memory_limit, "memory_limit", LARGEST_INT64),
            max_iterations=count(max_iterations, "max_iterations"),
        )
        if spectrum is not None:
            options.spectrum_low, options.spectrum_high = _low_and_high(spectrum)

        s = CompressedRows(stiffness, "stiffness", one_triangle)
        m = None if mass is None else CompressedRows(_as_matrix(mass), "mass", one_triangle)
        if null_vector is not None:
            spanning = vector(null_vector, "null_vector", s.size)
            options.null_vector = spanning.ctypes.data

        self._size = s.size
        self._has_mass = m is not None
        self._handle = Handle("operator", "operator_create", byref(s.layout), m and byref(m.layout), byref(options))

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the matrices."""
        return self._size, self._size

    @property
    def method(self) -> str:
        """The method in use: "direct", "cg" or "multigrid"."""
        return str(get_args(Method)[self._describe().method])

    @property
    def spectrum(self) -> Spectrum:
        """The bounds on the eigenvalues."""
        info = self._describe()
        return Spectrum(info.spectrum_low, info.spectrum_high, bool(info.is_proved))

    def norm(self, x: ArrayLike) -> float:
        """The M-norm sqrt(x @ M @ x), in which all errors are measured."""
        values = vector(x, "x", self._size)
        norm = c_double()
        call("operator_norm", self._open(), self._size, values.ctypes.data, byref(norm))
        return norm.value

    def fractional(self, alpha: float, reaction: float = 0.0, tolerance: float = 1e-8) -> Solver:
        """Prepares to solve (A**alpha + reaction) u = f.

        alpha is from -64 to 64, or from 0 to 2 with a reaction; a negative one applies a positive power to f.
        The tolerance is relative, from 1e-12 to below 1.
        """
        return self._solver("solver_create", alpha=alpha, reaction=reaction, tolerance=tolerance)

    def sum_of_powers(self, alpha: float, weight: float, exponent: float, tolerance: float = 1e-8) -> Solver:
        """Prepares to solve (A**alpha + weight * A**exponent) u = f, with an exponent at most 1 from alpha."""
        return self._solver("solver_create_sum", alpha=alpha, weight=weight, exponent=exponent, tolerance=tolerance)

    def evolution(
        self,
        alpha: float,
        times: ArrayLike,
        *,
        time_order: float = 1.0,
        reaction: float = 0.0,
        tolerance: float = 1e-8,
    ) -> Evolution:
        """Prepares to find the state of D u + (A**alpha + reaction) u = f at one time or many, without steps.

        alpha is from 0 to 2. D is d/dt, or Caputo's derivative for a time_order between 0 and 1.
        """
        given = floats(times, "times")
        if given.ndim > 1:
            raise ValueError(f"times has the shape {given.shape}. Give a number or a vector.")
        listed = packed(given)
        settings = _reals(alpha=alpha, reaction=reaction, tolerance=tolerance, time_order=time_order)
        handle = Handle("evolution", "evolution_create", self._open(), *settings, listed.size, listed.ctypes.data)
        return Evolution(handle, self._size, given.shape)

    def __repr__(self) -> str:
        return f"<bura.Operator of {self._size} rows, {'closed' if self.closed else self.method}>"

    def _solver(self, create: str, **settings: float) -> Solver:
        return Solver(Handle("solver", create, self._open(), *_reals(**settings)), self._size, self._has_mass)

    def _describe(self) -> OperatorInfo:
        info = OperatorInfo()
        call("operator_describe", self._open(), byref(info))
        return info


def _reals(**settings: float) -> list[float]:
    return [real(value, name) for name, value in settings.items()]


def _low_and_high(spectrum: Any) -> tuple[float, float]:
    bounds = floats(spectrum[:2] if isinstance(spectrum, Spectrum) else spectrum, "spectrum")
    # The library would take two zeros for no bounds.
    if bounds.shape != (2,) or not bounds.any():
        raise ValueError(f"spectrum is {spectrum!r}. Give (low, high), with 0 < low <= high.")
    return bounds[0], bounds[1]


def _as_matrix(mass: Any) -> Any:
    return scipy.sparse.diags(floats(mass, "mass")) if np.ndim(mass) == 1 else mass
