"""A solver as SciPy's LinearOperator, against the dense matrix that it stands for."""

import itertools
import unittest
import warnings
from typing import Any, Iterator

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import aslinearoperator

import bura
from problems import Dense, Floats, consistent_mass, laplacian, noise

SIDE = 3
SIZE = SIDE**2

# Square ones can be read along the wrong axis without an error.
BATCHES = [(), (1,), (2,), (SIZE,), (0,), (2, 3), (SIZE, SIZE), (SIZE, 1), (1, SIZE)]


def scipy_has_batches() -> bool:
    try:
        aslinearoperator(np.eye(2)).matvec(np.ones((3, 2)))
    except ValueError:
        return False
    return True


def symmetric_maps() -> Iterator[tuple[str, Any, Floats]]:
    stiffness, mass = laplacian(SIDE), consistent_mass(SIDE)
    plain = bura.Operator(stiffness).fractional(0.5, tolerance=1e-11)
    exact = Dense(stiffness).apply(lambda x: x**-0.5, np.eye(SIZE))
    yield "solver", plain, exact
    yield "transpose", plain.T, exact
    yield "adjoint", plain.H, exact
    yield "expression", 2 * plain + plain @ plain, 2 * exact + exact @ exact

    loads = bura.Operator(stiffness, mass).fractional(0.5, tolerance=1e-11).as_linear_operator(load=True)
    exact = Dense(stiffness, mass).apply(lambda x: x**-0.5, np.linalg.inv(mass.toarray()))
    yield "loads", loads, exact
    yield "loads, transposed", loads.T, exact


class Products(unittest.TestCase):
    def assert_close(self, actual: Any, expected: Floats) -> None:
        self.assertEqual(actual.shape, expected.shape)
        np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-9)

    def check(self, batches: list[tuple[int, ...]]) -> None:
        for (name, linear, exact), batch in itertools.product(symmetric_maps(), batches):
            with self.subTest(name, batch=batch):
                rows = noise(*batch, SIZE)
                self.assert_close(linear.matvec(rows), rows @ exact)
                self.assert_close(linear.rmatvec(rows), rows @ exact)
                for columns in (noise(*batch, SIZE, count) for count in (1, 2, SIZE)):
                    self.assert_close(linear.matmat(columns), exact @ columns)
                    self.assert_close(linear.rmatmat(columns), exact @ columns)
                    self.assert_close(linear @ columns, exact @ columns)

    def test_one_vector_or_matrix(self) -> None:
        self.check([()])

    @unittest.skipUnless(scipy_has_batches(), "Batches came with SciPy 1.18.")
    def test_batches_of_any_shape(self) -> None:
        self.check(list(BATCHES))

    @unittest.skipUnless(scipy_has_batches(), "Batches came with SciPy 1.18.")
    def test_a_batch_for_a_map_that_is_not_symmetric(self) -> None:
        stiffness, mass = laplacian(SIDE), scipy.sparse.diags(np.arange(1.0, SIZE + 1))
        solver = bura.Operator(stiffness, mass).fractional(0.5, tolerance=1e-11)
        exact = Dense(stiffness, mass).apply(lambda x: x**-0.5, np.eye(SIZE))
        rows = noise(SIZE, SIZE)
        self.assert_close(solver.matvec(rows), rows @ exact.T)
        self.assert_close(solver.matmat(rows), exact @ rows)

    def test_a_column_stays_a_column(self) -> None:
        column = noise(SIZE, 1)
        for name, linear, exact in symmetric_maps():
            with self.subTest(name), warnings.catch_warnings():
                # SciPy is phasing out both columns here and NumPy's matrix class.
                warnings.simplefilter("ignore")
                self.assert_close(linear.matvec(column), exact @ column)
                self.assert_close(linear.rmatvec(column), exact @ column)
                self.assert_close(linear.matvec(np.asmatrix(column)), exact @ column)
