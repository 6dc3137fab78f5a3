"""The exact state at given times."""

import math
from typing import NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike

from ._inputs import Floats, vector
from ._library import call_interruptibly
from ._resource import Handle, Problem


class States(NamedTuple):
    """The state at each time, with the bounds on the error of each in the M-norm."""

    u: Floats
    error_bounds: Floats
    absolute_error_bounds: Floats


class Evolution(Problem):
    """Gives the states at fixed times, for any initial state and steady source. Made by Operator.evolution.

    Threads may share it, and their calls then run one at a time.
    """

    def __init__(self, handle: Handle, size: int, times_shape: tuple[int, ...]) -> None:
        self._handle = handle
        self._size = size
        self._times_shape = times_shape

    def evolve(
        self, initial: Optional[ArrayLike] = None, f: Optional[ArrayLike] = None, *, load: bool = False
    ) -> Floats:
        """A row for each time, or one vector if the time was a number.

        None stands for zero. With `load`, f is the load vector M f.
        """
        return self._evolve(initial, f, load).u

    def evolve_with_bounds(
        self, initial: Optional[ArrayLike] = None, f: Optional[ArrayLike] = None, *, load: bool = False
    ) -> States:
        """As evolve, with the bounds on each state."""
        return self._evolve(initial, f, load)

    def __repr__(self) -> str:
        return f"<bura.Evolution of {self._size} rows{', closed' if self.closed else ''}>"

    def _evolve(self, initial: Optional[ArrayLike], f: Optional[ArrayLike], load: bool) -> States:
        start = None if initial is None else vector(initial, "initial", self._size)
        source = None if f is None else vector(f, "f", self._size)
        states = np.empty((*self._times_shape, self._size))

        # A bura_report is two doubles.
        reports = np.empty((*self._times_shape, 2))
        addresses = [None if array is None else array.ctypes.data for array in (start, source, states, reports)]
        times = math.prod(self._times_shape)
        call_interruptibly("evolve_load" if load else "evolve", self._open(), self._size, times, *addresses)
        self._issue_new_warnings()
        return States(states, reports[..., 0], reports[..., 1])
