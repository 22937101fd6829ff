"""What becomes of a point outside the ball: an error, the function's continuation, or a constant."""

from collections.abc import Callable
from functools import partial

import numpy as np

from gpsf import _native
from gpsf._inputs import Doubles, Floats, flag, real
from gpsf._native import Reach
from gpsf._outputs import Writer


def checked_fill(fill: float) -> Floats:
    constant = real(fill, "fill")
    if constant.ndim:
        raise TypeError("fill must be one number")
    return constant


def writer(
    evaluate: Callable[[Reach, Doubles, Doubles], None],
    extend: bool,
    fill: float | None,
    *,
    unit: float = 1.0,
    coordinates: int = 1,
    functions: int = 1,
) -> Writer:
    """`evaluate`, as the keyword arguments `extend` and `fill` ask for it.

    The ball has the radius `unit`. A point has `coordinates` numbers, and `evaluate` writes all points for each of
    `functions` in turn.
    """
    extend = flag(extend, "extend")
    if fill is None:
        return partial(evaluate, Reach.SPACE if extend else Reach.BALL)
    if extend:
        raise ValueError("give either extend or fill, and not both")
    constant = checked_fill(fill)

    def write(points: Doubles, values: Doubles) -> None:
        outside = _native.outside_ball(points, coordinates, unit)
        # The origin stands in for those points, so that an error still names the position of its own.
        evaluate(Reach.BALL, np.where(np.repeat(outside, coordinates), 0.0, points), values)
        if values.size:
            values.reshape(functions, outside.size, -1)[:, outside] = constant

    return write
