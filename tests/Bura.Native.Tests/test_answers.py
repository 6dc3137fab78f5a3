"""Every answer is within its bound of the one from dense algebra."""

import itertools
import warnings

import numpy as np
import scipy.sparse
import scipy.sparse.csgraph
import scipy.sparse.linalg
import scipy.special

import bura
from problems import METHODS, Case, Dense, consistent_mass, laplacian, noise


class AnswerTests(Case):
    def test_every_method_and_mass_solves_and_evolves_within_its_bound(self) -> None:
        masses = [None, scipy.sparse.diags(2 + np.sin(np.arange(self.SIZE))), consistent_mass(self.SIDE)]
        for method, mass in itertools.product(METHODS, masses):
            with self.subTest(method=method, mass=mass):
                dense, a = Dense(self.stiffness, mass), bura.Operator(self.stiffness, mass=mass, method=method)
                self.assertIn(method, ["auto", a.method])
                self.assertAlmostEqual(a.norm(self.f), dense.norm(self.f), 12)

                solver = a.fractional(0.37, reaction=50, tolerance=1e-8)
                for given, load in [(self.f, False), (dense.mass @ self.f, True)]:
                    u, bound, _ = solver.solve_with_bounds(given, load=load)
                    self.assertLessEqual(dense.error(u, lambda x: 1 / (x**0.37 + 50), self.f), bound)
                    self.assertLessEqual(bound, solver.error_bound)
                self.assertEqual(solver.error_bound, 1e-8)

                times = [2.0, 0.1]
                states = a.evolution(0.6, times, reaction=0.5).evolve_with_bounds(self.f)
                for time, state, bound in zip(times, states.u, states.error_bounds):
                    self.assertLessEqual(dense.error(state, lambda x: np.exp(-time * (x**0.6 + 0.5)), self.f), bound)
                    self.assertLessEqual(bound, 1e-8)

    def test_a_caputo_derivative_with_a_load(self) -> None:
        mass = consistent_mass(self.SIDE)
        evolution = bura.Operator(self.stiffness, mass).evolution(0.7, 1.0, time_order=0.5)
        state = evolution.evolve(f=mass @ self.f, load=True)
        self.assertEqual(state.shape, (self.SIZE,))
        error = Dense(self.stiffness, mass).error(state, lambda x: (1 - scipy.special.erfcx(x**0.7)) / x**0.7, self.f)
        self.assertLessEqual(error, 1e-8)

    def test_a_sum_of_powers(self) -> None:
        u = self.a.sum_of_powers(-0.5, 0.25, 0.3).solve(self.f)
        self.assertLessEqual(Dense(self.stiffness).error(u, lambda x: 1 / (x**-0.5 + 0.25 * x**0.3), self.f), 1e-8)

    def test_each_column_is_solved(self) -> None:
        # Square, so that rows and columns could be confused.
        f = noise(self.SIZE, self.SIZE)
        dense = Dense(self.stiffness)
        for u, column in zip(self.solver.solve(f).T, f.T):
            self.assertLessEqual(dense.error(u, lambda x: x**-0.5, column), 1e-8)
        self.assertEqual(self.solver.solve(f[:, :0]).shape, (self.SIZE, 0))
        self.assertEqual(self.solver.solve(f[:, :1]).shape, (self.SIZE, 1))

    def test_the_spectrum_is_enclosed_and_proved_on_request(self) -> None:
        eigenvalues = Dense(self.stiffness).eigenvalues
        for method in METHODS:
            low, high, is_proved = bura.Operator(self.stiffness, method=method, require_proof=True).spectrum
            self.assertTrue(is_proved and low <= eigenvalues[0] and eigenvalues[-1] <= high)
        self.assertEqual(bura.Operator(self.stiffness, spectrum=(0.1, 9)).spectrum[:2], (0.1, 9))

    def test_a_removed_mean_is_warned_of_once(self) -> None:
        graph = scipy.sparse.csgraph.laplacian(abs(self.stiffness))
        solver = bura.Operator(graph, null_space="constant", method="direct").fractional(0.5)
        with warnings.catch_warnings(record=True) as issued:
            warnings.simplefilter("always")
            u = solver.solve(self.f)
            solver.solve(self.f)
        self.assertEqual([(__file__, solver.warnings[0])], [(each.filename, str(each.message)) for each in issued])
        self.assertLessEqual(Dense(graph).error(u, lambda x: np.append(0, x[1:] ** -0.5), self.f), 1e-8)

    def test_a_null_vector(self) -> None:
        links = scipy.sparse.diags(self.stiffness.diagonal()) - self.stiffness
        graph, roots = scipy.sparse.csgraph.laplacian(links, normed=True, return_diag=True)
        u = bura.Operator(graph, null_vector=roots).fractional(0.5, reaction=1).solve(self.f)
        self.assertLessEqual(Dense(graph).error(u, lambda x: 1 / (np.append(0, x[1:]) ** 0.5 + 1), self.f), 1e-8)

    def test_a_solver_is_a_linear_operator(self) -> None:
        self.assertIsInstance(self.solver, scipy.sparse.linalg.LinearOperator)
        self.assert_same(self.solver @ self.f, self.u)
        self.assert_same(self.solver.T @ self.f, self.u)
        self.assert_same(self.solver.rmatvec(self.f), self.u)

    def test_with_a_mass_the_map_from_loads_is_the_symmetric_one(self) -> None:
        solver = bura.Operator(laplacian(3), np.arange(1, 10)).fractional(0.5)
        matrix = solver.as_linear_operator(load=True) @ np.eye(9)
        self.assertLess(abs(matrix - matrix.T).max(), 1e-8)
        with self.assertRaisesRegex(NotImplementedError, "load=True"):
            solver.rmatvec(np.ones(9))
