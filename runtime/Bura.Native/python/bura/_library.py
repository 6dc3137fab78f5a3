"""Calls into libbura.so: its statuses become exceptions, and Ctrl-C gets through."""

import ctypes
import itertools
import threading
from pathlib import Path
from typing import Any, Generator

from ._layouts import PARAMETERS, ShouldStop

# Soon enough for a person, and seldom enough that waiting for the interpreter's lock costs little.
_SECONDS_BETWEEN_POLLS = 0.1


class ConvergenceError(RuntimeError):
    """An iteration stopped short of its tolerance. The message says how far it got."""


# By bura_status. Any other failure is a RuntimeError.
_ERRORS: dict[int, type[Exception]] = {1: ValueError, 2: ConvergenceError, 3: MemoryError}


def _load() -> dict[str, Any]:
    library = ctypes.CDLL(str(Path(__file__).with_name("libbura.so")))
    functions = {name: library[f"bura_{name}"] for name in [*PARAMETERS, "last_error"]}
    for name, parameters in PARAMETERS.items():
        functions[name].argtypes = parameters
    functions["last_error"].restype = ctypes.c_char_p
    return functions


functions = _load()

# The callback that the library was last given. It must outlive even a call that a signal cuts short of clearing it.
_callback: object = None


def call(name: str, *arguments: object) -> None:
    """Calls a function of bura.h, without the interpreter's lock."""
    _check(functions[name](*arguments))


def call_interruptibly(name: str, *arguments: object) -> None:
    """The same for long work, during which the handlers of signals run and may raise."""
    global _callback
    if threading.current_thread() is not threading.main_thread():
        call(name, *arguments)
        return

    raised: list[BaseException] = []
    polls = _polls(raised)
    next(polls)
    callback = ShouldStop(polls.send)
    call("set_interrupt", callback, None, _SECONDS_BETWEEN_POLLS)
    _callback = callback
    try:
        status = functions[name](*arguments)
    finally:
        functions["set_interrupt"](None, None, 0)
    if raised:
        raise raised.pop()
    _check(status)


def vector_bits() -> int:
    """The width of the vectors that the solvers use on this processor: 128, 256 or 512."""
    bits = ctypes.c_int32()
    call("vector_bits", ctypes.byref(bits))
    return bits.value


def _check(status: int) -> None:
    if status:
        raise _ERRORS.get(status, RuntimeError)(functions["last_error"]().decode(errors="replace"))


def _polls(raised: list[BaseException]) -> Generator[int, None, None]:
    """Answers 0 until a signal's handler raises, and 1 from then on.

    Python runs pending handlers as soon as it enters any code. In a function that is before a `try` can begin, and
    ctypes would discard the exception; a generator resumes inside its `try`.
    """
    try:
        for _ in itertools.count():
            yield 0
    except GeneratorExit:
        return
    except BaseException as exception:
        raised.append(exception)
    while True:
        yield 1
