"""Times SciPy's expm_multiply for exp(-t A) v, and prints the seconds.

Usage: expm_peer.py MATRIX.mtx TIME VECTOR RESULT, where the last two are files of raw doubles.
"""
import sys
import time

import numpy as np
import scipy.io
import scipy.sparse.linalg


def main(matrix_path: str, end: str, vector_path: str, result_path: str) -> None:
    exponent = -float(end) * scipy.io.mmread(matrix_path).tocsr()
    vector = np.fromfile(vector_path)
    start = time.perf_counter()
    result = scipy.sparse.linalg.expm_multiply(exponent, vector)
    print(time.perf_counter() - start)
    result.tofile(result_path)


if __name__ == "__main__":
    main(*sys.argv[1:])
