"""Rules that integrate bandlimited functions."""

import numpy as np
from numpy.typing import NDArray

from gpsf import _native
from gpsf._inputs import whole


def quadrature(
    dimension: int,
    bandlimit: float,
    *,
    nodes: int | None = None,
    tolerance: float | None = None,
    ball: bool = False,
    interval: bool = False,
    lobatto: bool = False,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Radii and weights for the integral of f(r) r^(D-1) over [0, 1], where f has this bandlimit.

    Give the number of `nodes`, or the absolute `tolerance` on plane waves in the band. With `ball`, for
    D = 1, 2 or 3, the rule is on the whole ball, and its points have the shape (count, D). With `interval`, for
    D = 1, it is the Gaussian rule on [-1, 1], and with `lobatto` it has nodes at -1 and 1.
    """
    dimension = whole(dimension, "dimension")
    nodes = None if nodes is None else whole(nodes, "nodes")
    flags = bool(ball), bool(interval), bool(lobatto)
    points, weights = _native.quadrature(dimension, bandlimit, nodes, tolerance, flags)
    return (points.reshape(-1, dimension) if ball else points), weights
