"""The lifetime of what the library holds for Python."""

import ctypes
import inspect
import warnings
import weakref
from typing import NoReturn, TypeVar

from ._library import call, call_interruptibly, functions

_Self = TypeVar("_Self", bound="Resource")


class BuraWarning(RuntimeWarning):
    """Something to know about a result, such as a tolerance that rounding did not allow."""


class Handle:
    """Owns a handle of the library's, and frees it when closed or collected."""

    def __init__(self, kind: str, create: str, *arguments: object) -> None:
        self.kind = kind
        self._pointer = ctypes.c_void_p()
        self.close = weakref.finalize(self, functions[f"{kind}_free"], self._pointer)
        # At exit the system frees everything, and freeing here could wait for a daemon thread's solve.
        self.close.atexit = False
        call_interruptibly(create, *arguments, ctypes.byref(self._pointer))

    @property
    def _as_parameter_(self) -> ctypes.c_void_p:
        return self._pointer

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"A bura {self.kind} cannot be pickled or copied. Pass the matrices, and make another.")


class Resource:
    """What operators, solvers and evolutions have in common."""

    _handle: Handle

    @property
    def closed(self) -> bool:
        """Whether close has been called."""
        return not self._handle.close.alive

    def close(self) -> None:
        """Frees the memory now, and not when the object is collected. Closing twice is harmless."""
        self._handle.close()

    def __enter__(self: _Self) -> _Self:
        self._open()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _open(self) -> Handle:
        if self.closed:
            raise ValueError(f"The {self._handle.kind} is closed.")
        return self._handle


class Problem(Resource):
    """A resource that gives results, and warnings about them."""

    _issued: frozenset[str] = frozenset()

    @property
    def warnings(self) -> list[str]:
        """What to know about the results so far; usually nothing. Each is also issued once as a BuraWarning."""
        text = ctypes.c_char_p()
        call(f"{self._handle.kind}_warnings", self._open(), ctypes.byref(text))
        return (text.value or b"").decode().splitlines()

    def _issue_new_warnings(self) -> None:
        for message in self.warnings:
            if message not in self._issued:
                # A filter may make this raise. The next call must then raise too, so it is noted only afterwards.
                warnings.warn(message, BuraWarning, stacklevel=_level_of_the_user())
                self._issued |= {message}


def _level_of_the_user() -> int:
    """The stacklevel, for this function's caller, of the first code that is neither ours nor SciPy's.

    Python shows a message once for each line, so one that was put down to a line of ours would be shown for one solver
    only.
    """
    level = 0
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("bura", "scipy"):
        level += 1
        frame = frame.f_back
    return level
