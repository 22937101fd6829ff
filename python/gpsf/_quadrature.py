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
    dimension = whole(dimension, "dimension")
    nodes = None if nodes is None else whole(nodes, "nodes")
    if ball:
        rule = _native.ball_rule(dimension, bandlimit, nodes, tolerance)
        return rule.nodes.reshape(-1, dimension), rule.weights
    rule = _native.radial_rule(dimension, bandlimit, nodes, tolerance)
    return rule.nodes, rule.weights
