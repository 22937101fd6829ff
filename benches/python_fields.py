"""Times fields and fits beside the alternatives. It needs `pip install ./python finufft`, and one thread:

RAYON_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 python benches/python_fields.py
"""

import importlib.util
from functools import partial

import numpy as np
from numpy.typing import NDArray
from python_calls import compare

import gpsf

RNG = np.random.default_rng(1)


def in_ball(count: int, dimension: int) -> NDArray[np.float64]:
    points = RNG.normal(size=(count, dimension))
    return points * RNG.random((count, 1)) ** (1 / dimension) / np.linalg.norm(points, axis=1, keepdims=True)


def beside_a_loop(dimension: int, bandlimit: float) -> None:
    basis, points = gpsf.Basis(dimension, bandlimit), in_ball(16_384, dimension)
    span = basis.span(1e-4)
    field = span.field(RNG.normal(size=span.count))
    firsts = np.flatnonzero(span.indices[:, 2] == 0)
    functions = [basis.radial(order, index) for order, index, _ in span.indices[firsts]]
    terms = list(zip(functions, np.split(field.coefficients, firsts[1:]), strict=True))

    def loop() -> object:
        return sum(phi.psi(points) @ coefficients for phi, coefficients in terms)

    compare(f"{field}; a loop of psi", partial(field, points), loop, 1, rounds=5)


def beside_lstsq() -> None:
    span, points = gpsf.Basis(2, 60).span(1e-4), in_ball(20_000, 2)
    values = np.cos(points @ [30, 40]) + 0.01 * RNG.normal(size=len(points))
    fit = partial(span.fit, points, values, 0.01)
    compare("fit; matrix and lstsq", fit, lambda: np.linalg.lstsq(span.matrix(points), values), 1, rounds=2)


def kinds_of_fit(bandlimit: float, min_nu: float) -> None:
    span, points = gpsf.Basis(2, bandlimit).span(min_nu), in_ball(20_000, 2)
    exact = np.cos(points @ [30, 30])
    values = exact + 0.01 * RNG.normal(size=len(points))
    for title, other in [
        ("both estimated", partial(span.fit, points, values)),
        ("noise 1e-7", partial(span.fit, points, exact, 1e-7)),
        ("the covariance", partial(span.fit, points, values, 0.01, covariance=True)),
    ]:
        compare(f"{span}, noise 0.01; {title}", partial(span.fit, points, values, 0.01), other, 1, rounds=2)


def projection() -> None:
    span, points = gpsf.Basis(2, 240).span(), in_ball(50_000, 2)
    project = partial(span.project, lambda x: np.cos(x @ [100, 100]))
    compare("a field at 50,000 points; project, at c=240", partial(project(), points), project, 1, rounds=3)


def beside_finufft() -> None:
    if not importlib.util.find_spec("finufft"):
        return
    span, points = gpsf.DiskBasis(256).span, in_ball(1_000_000, 2)
    field, modes = span.field(RNG.normal(size=span.count)), RNG.normal(size=(256, 256)) + 0j
    nufft = partial(importlib.import_module("finufft").nufft2d2, *points.T.copy(), modes, eps=1e-12, nthreads=1)
    compare("a field of DiskBasis(256); nufft2d2", partial(field, points), nufft, 1, rounds=1)


if __name__ == "__main__":
    print("| work | ours | theirs | theirs over ours |\n|---|---|---|---|")
    beside_a_loop(2, 60)
    beside_a_loop(3, 20)
    beside_lstsq()
    kinds_of_fit(60, 1e-4)
    kinds_of_fit(50, 1e-8)
    projection()
    beside_finufft()
