"""Measures the set-up time, the time of one analysis, and the peak memory of large bases, each in a process of its own."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import gpsf

# The number of dimensions, the size, and the precision.
CASES = [(2, 256, "float64"), (2, 512, "float64"), (2, 1025, "float64"), (3, 256, "float64"), (3, 512, "float32")]


def measure(dimension: int, size: int, dtype: str) -> str:
    item = np.random.default_rng(1).random((size,) * dimension, dtype=dtype)
    start = time.perf_counter()
    basis = (gpsf.DiskBasis if dimension == 2 else gpsf.BallBasis)(size)
    functions = basis.analyze(item).size
    first = time.perf_counter()
    basis.analyze(item)
    analysis = time.perf_counter() - first

    # The first analysis makes tables that later ones use, so those count as set-up.
    set_up = first - start - analysis
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    name = f"{type(basis).__name__}({size}), {dtype}"
    return f"| {name} | {functions:,} | {set_up:.2g} s | {analysis:.2g} s | {memory:.2f} GiB |"


if __name__ == "__main__":
    print("| basis | functions | set-up | analysis | peak memory |\n|---|---|---|---|---|")
    for case in CASES:
        with ProcessPoolExecutor(1) as process:
            print(process.submit(measure, *case).result(), flush=True)
