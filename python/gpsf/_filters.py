"""Samples a caller's radial filters."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _native
from gpsf._inputs import Floats, real

Response = Callable[[NDArray[np.float64]], ArrayLike]


def _values(h: Response, k: NDArray[np.float64]) -> Floats:
    values = real(h(k), "the filter's values")
    if values.shape[-1:] != k.shape:
        raise ValueError(
            f"for {k.size} frequencies the filter gave the shape {values.shape}, and must give (..., {k.size})"
        )
    return values


def filter_shape(h: Response, highest: float) -> tuple[int, ...]:
    """The leading axes of what `h` returns."""
    return _values(h, np.linspace(highest / 7, highest, 7)).shape[:-1]


def sampled(
    grid: _native.Grid, h: Response, own: tuple[int, ...], shape: tuple[int, ...], tolerance: float
) -> _native.Filter:
    """The filters of `h`, whose leading axes are `own`, broadcast to `shape`."""

    def evaluate(k: NDArray[np.float64]) -> NDArray[np.float64]:
        values = _values(h, k)
        if values.shape[:-1] != own:
            raise ValueError(f"the filter gave the leading shape {own} at first, and then {values.shape[:-1]}")
        return np.broadcast_to(values, (*shape, k.size)).astype(np.float64).ravel()

    return grid.sample_filters(math.prod(shape), tolerance, evaluate)
