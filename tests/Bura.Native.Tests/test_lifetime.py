"""Closing, collecting, threads, forks and signals."""

import copy
import gc
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable
from unittest import mock

import numpy as np

import bura
from problems import METHODS, Case, consistent_mass, laplacian, noise

MEBIBYTE = 2**20


def resident_bytes() -> int:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")


class ClosingTests(Case):
    def test_a_solver_outlives_its_operator(self) -> None:
        solver = bura.Operator(self.stiffness).fractional(0.5)
        self.a.close()
        gc.collect()
        self.assert_same(solver.solve(self.f), self.u)
        self.assert_same(self.solver.solve(self.f), self.u)

    def test_use_after_close_is_an_error(self) -> None:
        with self.a as a, self.solver as solver, a.evolution(0.5, 1) as evolution:
            twin = copy.copy(solver)
        solver.close()
        uses: list[Callable[[], object]] = [
            lambda: a.fractional(0.5),
            lambda: a.spectrum,
            lambda: solver.error_bound,
            lambda: twin.solve(self.f),
            lambda: evolution.evolve(self.f),
        ]
        for use in uses:
            self.assertRaisesRegex(ValueError, "closed", use)
        self.assertIn("closed", repr(solver))

    def test_a_handle_is_never_duplicated(self) -> None:
        self.assertRaisesRegex(TypeError, "make another", pickle.dumps, self.solver)
        self.assertRaisesRegex(TypeError, "make another", copy.deepcopy, self.a)

    def test_dropping_a_solver_gives_its_memory_back(self) -> None:
        stiffness = laplacian(300)
        allowed = resident_bytes() + 64 * MEBIBYTE
        for _ in range(2):
            solver = bura.Operator(stiffness, method="direct").fractional(0.5)
            self.assertGreater(resident_bytes(), allowed + 128 * MEBIBYTE)
            del solver

            # While other handles live, it is kept for a moment in case another solver follows.
            deadline = time.monotonic() + 60
            while resident_bytes() > allowed and time.monotonic() < deadline:
                time.sleep(0.05)
            self.assertLess(resident_bytes(), allowed)


class ThreadTests(Case):
    SIDE = 60
    SIZE = SIDE**2

    def test_threads_share_everything(self) -> None:
        evolution = self.a.evolution(0.5, [0.1, 1])
        states = evolution.evolve(self.f)

        def work(index: int) -> None:
            self.assert_same((self.solver if index % 2 else self.a.fractional(0.5)).solve(self.f), self.u)
            self.assert_same(evolution.evolve(self.f), states)
            with self.assertRaisesRegex(ValueError, f"index {index}\\."):
                self.solver.solve(np.where(np.arange(self.SIZE) == index, np.nan, 1))

        with ThreadPoolExecutor(4) as pool:
            list(pool.map(work, range(16)))

    def test_closing_under_other_threads_lets_each_finish_or_fail(self) -> None:
        started = threading.Barrier(4)

        def work() -> None:
            started.wait()
            while True:
                self.assert_same(self.solver.solve(self.f), self.u)

        with ThreadPoolExecutor(3) as pool:
            running = [pool.submit(work) for _ in range(3)]
            started.wait()
            self.solver.solve(self.f)
            self.solver.close()
            for each in running:
                self.assertRaisesRegex(ValueError, "closed|freed", each.result)

    def test_a_fork_is_refused_with_its_cure(self) -> None:
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assertRaisesRegex(RuntimeError, "spawn", pool.apply, bura.vector_bits)

    def test_a_fork_before_the_first_call_works_and_a_daemon_does_not_hold_up_the_exit(self) -> None:
        program = """if True:
            import bura, multiprocessing, problems, threading
            with multiprocessing.get_context("fork").Pool(1) as pool:
                pool.apply(bura.vector_bits)
            solver = bura.Operator(problems.laplacian(60)).fractional(0.5)
            def work():
                while True:
                    solver.solve(problems.noise(3600))
            threading.Thread(target=work, daemon=True).start()
            solver.solve(problems.noise(3600))
        """
        subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parent, check=True, timeout=120)


class SignalTests(Case):
    def alarm(self, handler: Any, seconds: float) -> None:
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, handler))
        self.addCleanup(signal.setitimer, signal.ITIMER_REAL, 0)
        signal.setitimer(signal.ITIMER_REAL, seconds)

    def test_ctrl_c_ends_a_long_call(self) -> None:
        solver = bura.Operator(laplacian(100), method="direct", threads=1).fractional(63.5)
        f = np.ones((100**2, 1000), order="F")
        expected = solver.solve(f[:, 0])
        interrupted_in: list[str] = []

        def ctrl_c(number: int, frame: Any) -> None:
            interrupted_in.extend(each.name for each in traceback.extract_stack(frame))
            signal.default_int_handler(number, frame)

        self.alarm(ctrl_c, 1)
        self.assertRaises(KeyboardInterrupt, solver.solve, f)
        self.assertIn("_polls", interrupted_in)
        self.assert_same(solver.solve(f[:, 0]), expected)

    def test_a_handler_may_close_the_solver_that_it_interrupted(self) -> None:
        f = np.ones((self.SIZE, 40_000), order="F")
        self.alarm(lambda *_: self.solver.close(), 0.01)
        self.assertRaisesRegex(ValueError, "closed", self.solver.solve, f)

    def test_a_solver_is_sound_wherever_it_was_stopped(self) -> None:
        stiffness, mass, f = laplacian(40), consistent_mass(40), noise(1600)
        settings: list[dict[str, Any]] = [{"method": method} for method in METHODS[1:]]
        settings += [{"method": "cg", "mass": mass}, {"method": "direct", "memory_limit": MEBIBYTE}]
        for options in settings:
            a = bura.Operator(stiffness, **options)
            solver, evolution = a.fractional(0.5), a.evolution(0.5, 1, tolerance=1e-3)
            uses: list[tuple[object, Any]] = [(solver, solver.solve), (evolution, evolution.evolve)]
            for problem, use in uses:
                with self.subTest(problem=problem, **options), mock.patch.object(problem, "_issue_new_warnings"):
                    expected = use(f)
                    for polls in [0, 1, 2, 3, 5, 8, 13, 21, 34]:
                        was_stopped = self.stop_after(polls, use, f)
                        self.assertTrue(was_stopped or polls > 0)
                        self.assert_same(use(f), expected)

    @staticmethod
    def stop_after(polls: int, use: Any, f: Any) -> bool:
        # The first answer is taken before the call.
        answers = (int(asked > polls) for asked in range(polls + 2))
        with mock.patch.multiple("bura._library", _SECONDS_BETWEEN_POLLS=0, _polls=lambda _: answers):
            try:
                use(f)
                return False
            except RuntimeError as failure:
                return "interrupted" in str(failure)
