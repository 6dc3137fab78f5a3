"""Small problems, and their answers by dense algebra."""

import unittest
import warnings
from typing import Any, Callable

import numpy as np
import scipy.linalg
import scipy.sparse
from numpy.typing import NDArray

import bura

Floats = NDArray[np.float64]
METHODS: list[Any] = ["auto", "direct", "cg", "multigrid"]


def laplacian(side: int) -> Any:
    line = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
    return scipy.sparse.kronsum(line, line, format="csr")


def consistent_mass(side: int) -> Any:
    line = scipy.sparse.diags([1.0, 4.0, 1.0], [-1, 0, 1], shape=(side, side)) / 6
    return scipy.sparse.kron(line, line, format="csr")


def noise(*shape: int) -> Floats:
    return np.random.default_rng(1).standard_normal(shape)


class Dense:
    """Any function of inv(M) S, from all its eigenvectors."""

    def __init__(self, stiffness: Any, mass: Any = None) -> None:
        self.mass = np.eye(stiffness.shape[0]) if mass is None else mass.toarray()
        self.eigenvalues, self.vectors = scipy.linalg.eigh(stiffness.toarray(), self.mass)

    def apply(self, function: Callable[[Floats], Any], f: Floats) -> Floats:
        return np.asarray(self.vectors * function(self.eigenvalues) @ (self.vectors.T @ (self.mass @ f)))

    def norm(self, x: Floats) -> float:
        return float(np.sqrt(x @ self.mass @ x))

    def error(self, u: Floats, function: Callable[[Floats], Any], f: Floats) -> float:
        exact = self.apply(function, f)
        return self.norm(u - exact) / self.norm(exact)


class Case(unittest.TestCase):
    """Has a stiffness matrix, a right-hand side and a solver for the square root."""

    SIDE = 12
    SIZE = SIDE**2

    def setUp(self) -> None:
        warnings.simplefilter("error")
        warnings.filterwarnings("ignore", "The spectral bounds are estimated", bura.BuraWarning)
        self.stiffness = laplacian(self.SIDE)
        self.f = noise(self.SIZE)
        self.a = bura.Operator(self.stiffness)
        self.solver = self.a.fractional(0.5)
        self.u = self.solver.solve(self.f)

    def assert_same(self, actual: Any, expected: Any) -> None:
        self.assertTrue(np.array_equal(actual, expected))
