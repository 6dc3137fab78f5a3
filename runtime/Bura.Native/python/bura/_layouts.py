"""The structures and functions of bura.h, for ctypes."""

from ctypes import CFUNCTYPE, Structure, c_double, c_int32, c_int64, c_void_p
from typing import Any

ShouldStop = CFUNCTYPE(c_int32, c_void_p)


class Matrix(Structure):
    _fields_ = [
        ("size", c_int32),
        ("entry_count", c_int32),
        ("row_starts", c_void_p),
        ("columns", c_void_p),
        ("values", c_void_p),
        ("one_triangle", c_int32),
    ]


class Options(Structure):
    _fields_ = [
        ("method", c_int32),
        ("threads", c_int32),
        ("expected_solves", c_int32),
        ("max_iterations", c_int32),
        ("require_proof", c_int32),
        ("null_space", c_int32),
        ("null_vector", c_void_p),
        ("memory_limit", c_int64),
        ("spectrum_low", c_double),
        ("spectrum_high", c_double),
        ("reserved", c_int64 * 4),
    ]


class OperatorInfo(Structure):
    _fields_ = [
        ("size", c_int32),
        ("method", c_int32),
        ("is_proved", c_int32),
        ("spectrum_low", c_double),
        ("spectrum_high", c_double),
    ]


class SolverInfo(Structure):
    _fields_ = [("size", c_int32), ("degree", c_int32), ("error_bound", c_double)]


class Report(Structure):
    _fields_ = [("error_bound", c_double), ("absolute_error_bound", c_double)]


# The parameters of each function that returns a status, less the prefix bura_.
PARAMETERS: dict[str, list[Any]] = {
    "vector_bits": [c_void_p],
    "set_interrupt": [c_void_p, c_void_p, c_double],
    "operator_create": [c_void_p] * 4,
    "operator_describe": [c_void_p] * 2,
    "operator_norm": [c_void_p, c_int32, c_void_p, c_void_p],
    "operator_free": [c_void_p],
    "solver_create": [c_void_p, *[c_double] * 3, c_void_p],
    "solver_create_sum": [c_void_p, *[c_double] * 4, c_void_p],
    "solve_many": [c_void_p, c_int32, c_int32, *[c_void_p] * 3],
    "solve_loads": [c_void_p, c_int32, c_int32, *[c_void_p] * 3],
    "solver_describe": [c_void_p] * 2,
    "solver_warnings": [c_void_p] * 2,
    "solver_free": [c_void_p],
    "evolution_create": [c_void_p, *[c_double] * 4, c_int32, c_void_p, c_void_p],
    "evolve": [c_void_p, c_int32, c_int32, *[c_void_p] * 4],
    "evolve_load": [c_void_p, c_int32, c_int32, *[c_void_p] * 4],
    "evolution_warnings": [c_void_p] * 2,
    "evolution_free": [c_void_p],
}
