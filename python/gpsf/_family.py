"""The functions of one order, evaluated together."""

import operator
from functools import partial

from numpy.typing import ArrayLike

from gpsf import _native
from gpsf._inputs import Doubles, Floats, real
from gpsf._native import Quantity, Reach
from gpsf._outputs import written
from gpsf._outside import writer
from gpsf._radial import Radial


class Family:
    """The functions of one (D, c, N), for n from 0, from `Basis.family`. `family[n]` is a `Radial`.

    Its methods take the same arguments as those of a `Radial`, and add a first axis for n. For many functions
    that is about three times as fast as a call for each, and as accurate, though the last bits may differ.
    With `extend=True` it is no faster than those calls.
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

    def __call__(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Phi_n(r)."""
        return self._evaluate(Quantity.VALUE, r, extend, fill)

    def derivative(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Phi_n'(r)."""
        return self._evaluate(Quantity.DERIVATIVE, r, extend, fill)

    def weighted(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """|r|^((D-1)/2) Phi_n(r)."""
        return self._evaluate(Quantity.WEIGHTED, r, extend, fill)

    def weighted_derivative(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """The derivative of `weighted`."""
        return self._evaluate(Quantity.WEIGHTED_DERIVATIVE, r, extend, fill)

    def _evaluate(self, quantity: Quantity, r: ArrayLike, extend: bool, fill: float | None) -> Floats:
        radii = real(r, "r")
        write = writer(partial(self._rows, quantity), extend, fill, functions=len(self))
        return written(write, radii, (len(self), *radii.shape))

    def _rows(self, quantity: Quantity, reach: Reach, radii: Doubles, rows: Doubles) -> None:
        if reach is Reach.BALL:
            self._native.evaluate(quantity, radii, rows)
            return
        for index, row in enumerate(rows.reshape(len(self), radii.size)):
            self._native.radial(index).evaluate(quantity, reach, radii, row)
