"""Times SciPy for the benchmarks: a JSON request on stdin, the least seconds on stdout."""

import json
import sys
import timeit

import numpy as np
from scipy import linalg, special


def pro_ang1_cv(j: int, c: float, x: list[float]) -> float:
    points, eigenvalue = np.array(x), special.pro_cv(0, j, c)
    return min(timeit.repeat(lambda: special.pro_ang1_cv(0, j, c, eigenvalue, points), number=1, repeat=3))


def sph_harm_y(order: int, points: list[float]) -> float:
    """The faster of two ways to get every harmonic of one degree. Finding the angles is not timed."""
    x, y, z = np.reshape(points, (-1, 3)).T
    theta, phi, m = np.arctan2(np.hypot(x, y), z), np.arctan2(y, x), np.arange(-order, order + 1)[:, None]
    ways = [lambda: special.sph_harm_y(order, m, theta, phi), lambda: special.sph_harm_y_all(order, order, theta, phi)]
    return min(min(timeit.repeat(way, number=1, repeat=5)) for way in ways)


def matrix(a: float, c: float, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The diagonal and off-diagonal of -B, for a > 0."""
    k = np.arange(size)
    s = 2 * k + a
    diagonal = c * c * ((s + 1) * a + 2 * k * (k + 1)) / (s * (s + 2)) + (s + 0.5) * (s + 1.5)
    return diagonal, c * c * (k * (k + a) / s)[1:] / np.sqrt(s[1:] ** 2 - 1)


def eigh_tridiagonal(c: float, families: list[tuple[float, int, int]]) -> float:
    """The fastest of three ways to get the first vectors of each family. Making the matrices is not timed."""
    problems = [(matrix(a, c, size), count) for a, count, size in families]

    def solve(driver: str, subset: bool) -> None:
        for (diagonal, off), count in problems:
            which = {"select": "i", "select_range": (0, count - 1)} if subset else {}
            linalg.eigh_tridiagonal(diagonal, off, lapack_driver=driver, check_finite=False, **which)

    ways = [lambda: solve("stemr", True), lambda: solve("stebz", True), lambda: solve("auto", False)]
    return min(min(timeit.repeat(way, number=1, repeat=2)) for way in ways)


if __name__ == "__main__":
    request = json.load(sys.stdin)
    job = {job.__name__: job for job in (pro_ang1_cv, sph_harm_y, eigh_tridiagonal)}[request.pop("job")]
    print(job(**request))
