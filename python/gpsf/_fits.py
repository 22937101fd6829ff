"""Approximations that cost constant time."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gpsf import _native
from gpsf._inputs import Floats, real
from gpsf._native import Quantity
from gpsf._outputs import SCALARS, written


def _fitted(
    fit: _native.Piecewise | _native.Stencil, quantity: Quantity, inputs: Floats, shape: tuple[int, ...]
) -> Floats:
    if inputs.dtype == np.float32:
        values = np.empty(shape, np.float32)
        if fit.evaluate_single(quantity, inputs.reshape(-1), values.reshape(-1)):
            return values[()]
    return written(partial(fit.evaluate, quantity), inputs, shape)


class Piecewise:
    """Phi and Phi' as piecewise polynomials, from `Radial.piecewise`.

    It takes radii in [-1, 1] and returns what a `Radial` does. float32 is computed in float32, which is
    quicker, if that can keep the tolerance.
    """

    def __init__(self, native: _native.Piecewise) -> None:
        self._native = native

    def __repr__(self) -> str:
        return "<Piecewise>"

    def __call__(self, r: ArrayLike) -> Floats:
        """Phi(r)."""
        return self._evaluate(Quantity.VALUE, r)

    def derivative(self, r: ArrayLike) -> Floats:
        """Phi'(r), within tolerance * max|Phi'|."""
        return self._evaluate(Quantity.DERIVATIVE, r)

    def _evaluate(self, quantity: Quantity, r: Any) -> Floats:
        if type(r) in SCALARS and (value := self._native.at(quantity, r)) is not None:
            return value
        radii = real(r, "r")
        return _fitted(self._native, quantity, radii, radii.shape)


class Stencil:
    """The weights that a point gives to `width` cells of a grid, from `Radial.stencil`.

    It takes offsets t in [0, 1], of any shape, and adds a last axis of the length `width`. float32 gives
    float32, and is computed in it if that can keep the tolerance.
    """

    def __init__(self, native: _native.Stencil) -> None:
        self._native = native

    def __repr__(self) -> str:
        return f"<Stencil of width {self.width}>"

    @property
    def width(self) -> int:
        """w."""
        return self._native.width

    def __call__(self, t: ArrayLike) -> Floats:
        """Phi(-1 + 2 (j + t) / w), for j from 0 to w - 1."""
        return self._evaluate(Quantity.VALUE, t)

    def derivative(self, t: ArrayLike) -> Floats:
        """Phi' at the same points. The derivative in t is 2 / w times this."""
        return self._evaluate(Quantity.DERIVATIVE, t)

    def _evaluate(self, quantity: Quantity, t: ArrayLike) -> Floats:
        offsets = real(t, "t")
        return _fitted(self._native, quantity, offsets, (*offsets.shape, self.width))
