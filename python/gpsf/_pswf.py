"""Slepian's classic functions."""

import numpy as np
from numpy.typing import ArrayLike

from gpsf import _native
from gpsf._inputs import Floats, flat_for_each_point, real
from gpsf._outputs import narrowed


def pswf(j: ArrayLike, c: ArrayLike, x: ArrayLike, derivative: bool = False, *, weight: float = 0.0) -> Floats:
    """Slepian's prolate spheroidal wave function psi_j of bandlimit c, or its derivative, at any real x.

    It has unit norm on [-1, 1], has j zeros there, and is positive at 1. It equals (-1)^n Phi / sqrt(2), where Phi
    is `Basis(1, c).radial(j % 2, j // 2)`. Values keep their relative precision in the tails and outside the interval.

    The three arguments broadcast. The result is float32 if x is, and otherwise float64. Each distinct (j, c) of a call
    is solved once, so pass arrays and not one point at a time.

    With a `weight` mu, the norm and the integral equation have the factor (1 - x^2)^mu, as in `Basis`.

    j is a whole number from 0 to 39,999, c is from 1e-8 to 10,000, and |x| is at most 1e12. Anything else, or a NaN,
    raises ValueError. Outside the interval a high j can be too large for the result, which raises OverflowError.

        >>> pswf(np.arange(4)[:, None], 10, np.linspace(-1, 1, 201)).shape
        (4, 201)
    """
    indices, bandlimits, points = real(j, "j"), real(c, "c"), real(x, "x")
    shape = np.broadcast_shapes(indices.shape, bandlimits.shape, points.shape)
    values = _native.pswf(*flat_for_each_point(indices, bandlimits, points, shape), bool(derivative), float(weight))
    return narrowed(values.reshape(shape), points.dtype)
