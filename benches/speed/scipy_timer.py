"""Times SciPy for the benchmarks: a JSON request on stdin, the least seconds on stdout."""

import json
import sys
import timeit

import numpy as np
from scipy import special


def pro_ang1_cv(j: int, c: float, x: list[float]) -> float:
    points, eigenvalue = np.array(x), special.pro_cv(0, j, c)
    return min(timeit.repeat(lambda: special.pro_ang1_cv(0, j, c, eigenvalue, points), number=1, repeat=3))


if __name__ == "__main__":
    request = json.load(sys.stdin)
    job = {"pro_ang1_cv": pro_ang1_cv}[request.pop("job")]
    json.dump({"seconds": job(**request)}, sys.stdout)
