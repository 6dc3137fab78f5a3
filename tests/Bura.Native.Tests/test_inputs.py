"""Any format and layout gives the same answer, and bad input a ValueError that names the cause."""

from fractions import Fraction
from typing import Any

import numpy as np
import scipy.sparse

import bura
from problems import Case, laplacian


class LayoutTests(Case):
    def solve_with(self, stiffness: Any, **options: Any) -> Any:
        return bura.Operator(stiffness, **options).fractional(0.5).solve(self.f)

    def test_every_format_and_type_of_matrix(self) -> None:
        s = self.stiffness
        forms = [s.asformat(name) for name in ["csc", "coo", "lil", "dok", "dia", "bsr"]]
        forms += [s.astype(kind) for kind in [np.int8, np.int64, np.float32, np.longdouble]]
        forms += [scipy.sparse.csr_array(s), scipy.sparse.coo_array(s), s.toarray(), s.todense(), s.toarray().tolist()]
        for form in forms:
            self.assertLess(abs(self.solve_with(form) - self.u).max(), 1e-7)
        self.assert_same(self.solve_with(scipy.sparse.triu(s), one_triangle=True), self.u)

    def test_unsorted_and_repeated_entries_with_wide_indices_are_left_as_they_are(self) -> None:
        s = self.stiffness
        order = np.concatenate([np.tile(np.arange(a, b)[::-1], 2) for a, b in zip(s.indptr, s.indptr[1:])])
        messy = scipy.sparse.csr_matrix((s.data[order] / 2, s.indices[order], 2 * s.indptr))
        messy.indices, messy.indptr = messy.indices.astype(np.int64), messy.indptr.astype(np.int64)
        self.assert_same(self.solve_with(messy), self.u)
        self.assert_same(self.solve_with(messy.tocoo()), self.u)
        self.assert_same(messy.indices, s.indices[order])

    def test_every_layout_and_type_of_vector(self) -> None:
        f = np.round(10 * self.f)
        unaligned = np.frombuffer(b"." + f.tobytes(), offset=1)
        forms: list[Any] = [f.tolist(), unaligned, np.repeat(f, 3)[::3], f[::-1].copy()[::-1]]
        forms += [f.astype(kind) for kind in [">f8", "f2", "f4", "i1", "i8", "g"]]
        for form in forms:
            self.assert_same(self.solver.solve(form), self.solver.solve(f))

        columns = np.column_stack([f, self.f, 2 * f])
        for form in [np.asfortranarray(columns), np.repeat(columns, 2, 1)[:, ::2], scipy.sparse.csc_matrix(columns)]:
            self.assert_same(self.solver.solve(form), self.solver.solve(columns))

    def test_any_real_number_is_a_setting(self) -> None:
        halves: list[Any] = [Fraction(1, 2), np.float32(0.5), np.array(0.5)]
        for half in halves:
            self.assert_same(self.a.fractional(half).solve(self.f), self.u)

    def test_the_matrix_is_copied(self) -> None:
        self.stiffness.data[:] = np.nan
        self.assert_same(self.a.fractional(0.5).solve(self.f), self.u)


class RefusalTests(Case):
    def assert_refused(self, cause: str, function: Any, *arguments: Any, **options: Any) -> None:
        with self.subTest(cause), self.assertRaisesRegex(ValueError, cause):
            function(*arguments, **options)

    def changed(self, row: int, column: int, value: float) -> Any:
        matrix = self.stiffness.tolil()
        matrix[row, column] = value
        return matrix

    def test_bad_matrices(self) -> None:
        s = self.stiffness
        wrapped, outside, short = s.copy(), s.copy(), s.copy()
        wrapped.indices = s.indices.astype(np.int64) + 2**32
        outside.indices[-1] = self.SIZE
        short.data = s.data[:5]
        for cause, matrix in [
            ("square", s[:, 1:]),
            ("square", np.ones(3)),
            ("real numbers", None),
            ("real numbers", "a.mtx"),
            ("real numbers", self.solver),
            ("complex", s * 1j),
            ("not 0", scipy.sparse.csr_matrix((0, 0))),
            (r"stiffness: .*not symmetric.*one_triangle", self.changed(0, 1, -2)),
            ("NaN", self.changed(3, 3, np.nan)),
            ("Infinity", self.changed(3, 3, np.inf)),
            ("indefinite", s - scipy.sparse.identity(self.SIZE)),
            ("null_space", s - scipy.sparse.diags(s @ np.ones(self.SIZE))),
            ("32 bits", wrapped),
            ("outside", outside),
            ("damaged", short),
        ]:
            self.assert_refused(cause, bura.Operator, matrix)

    def test_bad_options(self) -> None:
        for cause, name, value in [
            ("mass.*9", "mass", laplacian(3)),
            ("mass", "mass", -np.ones(self.SIZE)),
            ("mass: .*not symmetric", "mass", self.changed(0, 1, -2)),
            ("'direct'", "method", "lu"),
            ("'constant'", "null_space", True),
            ("null_vector has the shape", "null_vector", [1, 2]),
            ("threads", "threads", 0),
            ("threads", "threads", 2**32 + 1),
            ("threads", "threads", 1.5),
            ("memory_limit", "memory_limit", np.nan),
            ("spectrum", "spectrum", (0, 0)),
            ("spectrum", "spectrum", 1),
            ("bound", "spectrum", (1, 8)),
        ]:
            self.assert_refused(cause, bura.Operator, self.stiffness, **{name: value})

    def test_bad_settings(self) -> None:
        self.assert_refused("NaN", self.a.fractional, np.nan)
        self.assert_refused("alpha", self.a.fractional, "0.5")
        self.assert_refused("reaction", self.a.fractional, 0.5, reaction=-1)
        self.assert_refused("tolerance", self.a.fractional, 0.5, tolerance=0)
        self.assert_refused("time", self.a.evolution, 0.5, [])
        self.assert_refused("time", self.a.evolution, 0.5, [1, -1])
        self.assert_refused("shape", self.a.evolution, 0.5, [[1]])

    def test_bad_vectors_leave_the_solver_usable(self) -> None:
        f = self.f
        for function in [self.solver.solve, self.a.evolution(0.5, 1).evolve, self.a.norm]:
            for shaped in [f[1:], np.tile(f, 2), f[None], f.reshape(self.SIDE, -1), f[:, None, None], 1.0]:
                self.assert_refused("shape", function, shaped)
            self.assert_refused("complex", function, f * 1j)
            self.assert_refused("real numbers", function, f.astype(str))
            self.assert_refused("masked", function, f.view(np.ma.MaskedArray) / (f > 0))
            self.assert_refused("NaN at index 143", function, np.append(f[1:], np.nan))
        self.assert_same(self.solver.solve(f), self.u)

    def test_other_failures_have_their_own_exceptions(self) -> None:
        with self.assertRaisesRegex(MemoryError, "limit"):
            bura.Operator(self.stiffness, method="direct", memory_limit=100).fractional(0.5)
        with self.assertRaisesRegex(bura.ConvergenceError, "max_iterations"):
            bura.Operator(self.stiffness, method="cg", max_iterations=2).fractional(0.5).solve(self.f)
