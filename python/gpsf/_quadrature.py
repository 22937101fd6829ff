"""Rules that integrate bandlimited functions."""

import numpy as np
from numpy.typing import NDArray

from gpsf import _native
from gpsf._inputs import whole


def quadrature(
    dimension: int, bandlimit: float, *, nodes: int | None = None, tolerance: float | None = None, ball: bool = False
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Radii and weights for the integral of f(r) r^(D-1) over [0, 1], where f has this bandlimit.

    Give the number of `nodes`, or the absolute `tolerance` on plane waves in the band. With `ball`, for
    D = 1, 2 or 3, the rule is on the whole ball, and its points have the shape (count, D).
    """
    if (nodes is None) == (tolerance is None):
        raise TypeError("give either nodes or tolerance")
    count = None if nodes is None else whole(nodes, "nodes")
    points, weights = _native.quadrature(whole(dimension, "dimension"), bandlimit, count, tolerance or 0.0, ball)
    return points.reshape(-1, dimension) if ball else points, weights
