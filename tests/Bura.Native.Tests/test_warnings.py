"""Each kind of warning reaches the line that asked for the result, by every way of asking."""

import unittest
import warnings
from typing import Any, Callable

import numpy as np
import scipy.sparse
import scipy.sparse.csgraph
import scipy.sparse.linalg

import bura
from problems import laplacian, noise

Use = Callable[[Any, Any], object]

SOLVES: dict[str, Use] = {
    "solve": lambda solver, f: solver.solve(f),
    "solve, columns": lambda solver, f: solver.solve(np.column_stack([f, f])),
    "solve, load": lambda solver, f: solver.solve(f, load=True),
    "solve_with_bounds": lambda solver, f: solver.solve_with_bounds(f),
    "matvec": lambda solver, f: solver.matvec(f),
    "matmat": lambda solver, f: solver.matmat(np.column_stack([f, f])),
    "@": lambda solver, f: solver @ f,
    "map from loads": lambda solver, f: solver.as_linear_operator(load=True) @ f,
    "its transpose": lambda solver, f: solver.as_linear_operator(load=True).rmatvec(f),
    "in an expression": lambda solver, f: (2 * solver) @ f,
}

EVOLUTIONS: dict[str, Use] = {
    "evolve": lambda evolution, f: evolution.evolve(f),
    "evolve, load": lambda evolution, f: evolution.evolve(f, 0 * f, load=True),
    "evolve_with_bounds": lambda evolution, f: evolution.evolve_with_bounds(f),
}


def estimated() -> bura.Operator:
    """Its entries have both signs and it is far from diagonally dominant, so only factors could prove a bound."""
    return bura.Operator(laplacian(12) @ laplacian(12) + scipy.sparse.identity(144), method="cg")


def singular() -> bura.Operator:
    return bura.Operator(scipy.sparse.csgraph.laplacian(abs(laplacian(12))), null_space="constant", method="direct")


class Warnings(unittest.TestCase):
    def assert_warned(self, words: str, make: Callable[[], Any], uses: dict[str, Use], f: Any) -> None:
        for name, use in uses.items():
            with self.subTest(name), warnings.catch_warnings(record=True) as issued:
                warnings.simplefilter("always")
                problem = make()
                use(problem, f)
                use(problem, f)
                self.assertIn(words, " ".join(problem.warnings))
                self.assertEqual(
                    [(each.category, each.filename, str(each.message)) for each in issued],
                    [(bura.BuraWarning, __file__, message) for message in problem.warnings],
                )

    def test_an_estimated_spectrum(self) -> None:
        a, f = estimated(), noise(144)
        self.assert_warned("estimated", lambda: a.fractional(0.5), SOLVES, f)
        self.assert_warned("estimated", lambda: a.sum_of_powers(0.5, 2, 0.8), SOLVES, f)
        self.assert_warned("estimated", lambda: a.evolution(0.5, 1, tolerance=1e-4), EVOLUTIONS, f)

    def test_a_removed_mean(self) -> None:
        self.assert_warned("mean was removed", lambda: singular().fractional(0.5), SOLVES, 1 + noise(144))

    def test_a_missed_tolerance(self) -> None:
        a = bura.Operator([[3e11]])
        self.assert_warned("Rounding kept", lambda: a.fractional(1), SOLVES, np.array([1e-305]))

    def test_a_bound_that_is_only_absolute(self) -> None:
        a = bura.Operator([[3e11]])
        self.assert_warned("absolute bound", lambda: a.fractional(1), SOLVES, np.array([1e-320]))
        self.assert_warned("absolute bound", lambda: a.evolution(0.5, 1), EVOLUTIONS, np.ones(1))

    def test_factors_that_take_turns(self) -> None:
        a = bura.Operator(laplacian(40), method="direct", memory_limit=1_000_000, threads=1)
        self.assert_warned("take turns", lambda: a.fractional(0.5), SOLVES, noise(1600))
        self.assert_warned("take turns", lambda: a.evolution(0.5, 1, tolerance=1e-4), EVOLUTIONS, noise(1600))

    def test_inside_an_iteration_of_scipys(self) -> None:
        system = laplacian(12) + scipy.sparse.identity(144)
        iterate: Use = lambda solver, f: scipy.sparse.linalg.cg(system, f, M=solver, maxiter=2, atol=0)
        self.assert_warned("mean was removed", lambda: singular().fractional(0.5), {"cg": iterate}, 1 + noise(144))

    def test_a_warning_that_was_made_an_error_is_not_gone_at_the_next_try(self) -> None:
        solver = estimated().fractional(0.5)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            for _ in range(2):
                with self.assertRaisesRegex(bura.BuraWarning, "estimated"):
                    solver.solve(noise(144))
