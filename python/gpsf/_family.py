"""The functions of one order, evaluated together."""

import operator
from functools import partial

from numpy.typing import ArrayLike

from gpsf import _native
from gpsf._inputs import Floats, real
from gpsf._native import Quantity
from gpsf._outputs import filled
from gpsf._radial import Radial


class Family:
    """The functions of one (D, c, N), for n from 0, from `Basis.family`. `family[n]` is a `Radial`.

    Its methods take radii in [-1, 1], as a `Radial` does, and add a first axis for n. For many functions
    that is about three times as fast as a call for each, and as accurate, though the last bits may differ.
    """

    def __init__(self, native: _native.Family) -> None:
        self._native = native

    def __repr__(self) -> str:
        first = self[0]
        return f"<Family of {len(self)}: dimension={first.dimension}, bandlimit={first.bandlimit}, order={first.order}>"

    def __len__(self) -> int:
        return len(self._native)

    def __getitem__(self, index: int) -> Radial:
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"the family has no n={index}; it holds n = 0 to {len(self) - 1}")
        return Radial(self._native.radial(index % len(self)))

    def __call__(self, r: ArrayLike) -> Floats:
        """Phi_n(r)."""
        return self._evaluate(Quantity.VALUE, r)

    def derivative(self, r: ArrayLike) -> Floats:
        """Phi_n'(r)."""
        return self._evaluate(Quantity.DERIVATIVE, r)

    def weighted(self, r: ArrayLike) -> Floats:
        """|r|^((D-1)/2) Phi_n(r)."""
        return self._evaluate(Quantity.WEIGHTED, r)

    def weighted_derivative(self, r: ArrayLike) -> Floats:
        """The derivative of `weighted`."""
        return self._evaluate(Quantity.WEIGHTED_DERIVATIVE, r)

    def _evaluate(self, quantity: Quantity, r: ArrayLike) -> Floats:
        radii = real(r, "r")
        return filled(partial(self._native.evaluate, quantity), radii, (len(self), *radii.shape))
