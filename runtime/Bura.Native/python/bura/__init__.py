"""Equations with fractional powers of a sparse symmetric positive definite matrix, with a true error bound.

    solver = bura.Operator(stiffness, mass=mass).fractional(0.37, reaction=50, tolerance=1e-8)
    u = solver.solve(f)
    print(solver.error_bound)

Bad input raises ValueError, too little memory MemoryError, and an iteration that stops short ConvergenceError.
"""

from ._evolution import Evolution, States
from ._library import ConvergenceError, vector_bits
from ._operator import Operator, Spectrum
from ._resource import BuraWarning
from ._solver import Solution, Solver

__all__ = [
    "BuraWarning",
    "ConvergenceError",
    "Evolution",
    "Operator",
    "Solution",
    "Solver",
    "Spectrum",
    "States",
    "vector_bits",
]
