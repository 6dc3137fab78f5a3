"""Solves fractional problems on the unit square, and checks them with the sine transform.

Install the wheel that publishing Bura.Native leaves, and run this file.
"""

import numpy as np
import scipy.fft
import scipy.sparse
import scipy.sparse.linalg
from numpy.typing import NDArray

import bura

SIDE = 127
H = 1 / (SIDE + 1)

line = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(SIDE, SIDE)) / H**2
stiffness = scipy.sparse.kronsum(line, line)
x = H * np.arange(1, SIDE + 1)
f = np.where(np.outer(x - 0.5, x - 0.5) > 0, 1.0, -1.0).ravel()

on_line = (2 / H * np.sin(np.pi * x / 2)) ** 2
eigenvalues = np.add.outer(on_line, on_line)


def check(what: str, u: NDArray[np.float64], gains: NDArray[np.float64], bound: float) -> None:
    exact = scipy.fft.idstn(gains * scipy.fft.dstn(f.reshape(SIDE, SIDE), type=1), type=1).ravel()
    error = np.linalg.norm(u - exact) / np.linalg.norm(exact)
    print(f"{what}: error {error:.1e}, bound {bound:.1e}")
    assert error <= bound


a = bura.Operator(stiffness)

# (A^0.37 + 50) u = f.
solver = a.fractional(0.37, reaction=50, tolerance=1e-8)
check("steady", solver.solve(f), 1 / (eigenvalues**0.37 + 50), solver.error_bound)

# du/dt + A^0.5 u = 0 from u = f, at three times and without steps.
times = [0.001, 0.01, 0.1]
states = a.evolution(0.5, times).evolve_with_bounds(initial=f)
for time, state, bound in zip(times, states.u, states.error_bounds):
    check(f"t = {time}", state, np.exp(-time * eigenvalues**0.5), bound)

# (A^0.5 + c(x)) u = f by SciPy's iteration: one solver applies A^0.5, and a rough one preconditions.
c = 10 + 5 * f
root = a.fractional(-0.5, tolerance=1e-10)
system = root + scipy.sparse.linalg.aslinearoperator(scipy.sparse.diags(c))
iterates: list[object] = []
preconditioner = a.fractional(0.5, reaction=10, tolerance=1e-2)
u, failure = scipy.sparse.linalg.cg(system, f, M=preconditioner, atol=0, callback=iterates.append)
print(f"variable reaction: {len(iterates)} iterations of CG")
assert not failure and len(iterates) < 10
