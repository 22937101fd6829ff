"""One radial function."""

from functools import partial
from os import PathLike
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _native
from gpsf._fits import Piecewise, Stencil
from gpsf._inputs import Floats, leading_shape, real, whole
from gpsf._native import Quantity, Side
from gpsf._outputs import SCALARS, each, written
from gpsf._outside import writer

_VALUE, _DERIVATIVE = Quantity.VALUE, Quantity.DERIVATIVE


class Radial:
    """The radial function Phi of one (D, c, N, n), from `Basis.radial`.

    Its methods take a number or an array of any shape, and return the same shape: float32 for
    float32, and otherwise float64. Radii lie in [-1, 1], or with `extend=True` anywhere up to 1e12.
    Any other, or a NaN, raises ValueError. With `fill`, a point outside the ball gets that value
    instead, which suits a square grid.

    The error is about 1e-15 of the largest value, so the far tails are rounding noise. `extend=True` is
    slower, and keeps relative precision everywhere.
    """

    def __init__(self, native: _native.Radial) -> None:
        self._native = native

    def __repr__(self) -> str:
        weight = f", weight={self.weight}" if self.weight else ""
        indices = f"order={self.order}, index={self.index}"
        return f"Radial(dimension={self.dimension}, bandlimit={self.bandlimit}, {indices}{weight})"

    def __call__(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Phi(r)."""
        return self._evaluate(_VALUE, r, extend, fill)

    def derivative(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Phi'(r)."""
        return self._evaluate(_DERIVATIVE, r, extend, fill)

    def second_derivative(self, r: ArrayLike) -> Floats:
        """Phi''(r), for r in [-1, 1]."""
        return each(self._native.second_derivative, r, "r")

    def weighted(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """|r|^((D-1)/2) Phi(r)."""
        return self._evaluate(Quantity.WEIGHTED, r, extend, fill)

    def weighted_derivative(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """The derivative of `weighted`."""
        return self._evaluate(Quantity.WEIGHTED_DERIVATIVE, r, extend, fill)

    def profile(self, r: ArrayLike, *, tapered: bool = False, unit_at_origin: bool = False) -> Floats:
        """Phi(r), times its weight (1 - r^2)^mu if `tapered`, and divided by Phi(0) if `unit_at_origin`."""
        return each(partial(self._native.profile, (bool(tapered), bool(unit_at_origin))), r, "r")

    def roots(self) -> NDArray[np.float64]:
        """The n zeros of Phi between 0 and 1, ascending."""
        return self._native.roots()

    def integral(self, r: ArrayLike) -> Floats:
        """The integral of Phi(t) |t|^(D-1) from 0 to r."""
        return each(self._native.integral, r, "r")

    def fourier_transform(self, k: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """alpha Phi(k/c) / i^N: the radial factor of the transform of psi cut off at the rim, for |k| <= c."""
        return each(writer(self._native.fourier_transform, extend, fill, unit=self.bandlimit), k, "k")

    def psi(
        self, points: ArrayLike, *, extend: bool = False, fourier_side: bool = False, fill: float | None = None
    ) -> Floats:
        """The whole function at Cartesian points: (..., D) -> (..., harmonics).

        In D = 2 the harmonics are the cosine and the sine. In D = 3 they are m = 0, and then the cosine
        and the sine of each m up to N. `fourier_side` gives c^(-D/2) psi(points / c) instead.
        """
        array = real(points, "points")
        stack = leading_shape(array, (self.dimension,), "points")
        harmonics = _native.harmonic_count(self.dimension, self.order)
        side, unit = (Side.FOURIER, self.bandlimit) if fourier_side else (Side.SPACE, 1.0)
        write = writer(partial(self._native.psi, side), extend, fill, unit=unit, coordinates=self.dimension)
        return written(write, array, (*stack, harmonics))

    def piecewise(self, tolerance: float) -> Piecewise:
        """A fit that costs a few nanoseconds a point for any function, with an error below tolerance * max|Phi|."""
        return Piecewise(_native.Piecewise(self._native, tolerance))

    def stencil(self, width: int, tolerance: float, *, tapered: bool = False, unit_at_origin: bool = False) -> Stencil:
        """The function as a kernel over `width` cells of a grid, from 2 to 32, within tolerance * max|Phi|."""
        flags = bool(tapered), bool(unit_at_origin)
        return Stencil(_native.Stencil(self._native, whole(width, "width"), tolerance, flags))

    def export(
        self,
        path: str | PathLike[str],
        *,
        name: str,
        tolerance: float,
        form: Literal["piecewise", "polynomial", "stencil"] = "piecewise",
        width: int | None = None,
        precision: Literal["f64", "f32"] = "f64",
        quantity: Literal["value", "derivative", "integral"] = "value",
        tapered: bool = False,
        unit_at_origin: bool = False,
    ) -> None:
        """Writes the function as source code that needs nothing else, as the command `gpsf export` does.

        `path` ends in .h for C, C++ and CUDA, or in .rs, .f90 or .json. A stencil takes a `width`.
        """
        arguments = {
            "name": name,
            "tolerance": tolerance,
            "form": form,
            "width": None if width is None else whole(width, "width"),
            "precision": precision,
            "quantity": quantity,
            "tapered": bool(tapered),
            "unit_at_origin": bool(unit_at_origin),
        }
        _native.export(self._native, arguments, path)

    def _evaluate(self, quantity: Quantity, r: Any, extend: bool, fill: float | None) -> Floats:
        if type(r) in SCALARS and not extend and fill is None and (value := self._native.at(quantity, r)) is not None:
            return value
        return each(writer(partial(self._native.evaluate, quantity), extend, fill), r, "r")

    @property
    def dimension(self) -> int:
        """D."""
        return self._native.dimension

    @property
    def bandlimit(self) -> float:
        """c."""
        return self._native.bandlimit

    @property
    def weight(self) -> float:
        """The exponent mu of the weight (1 - r^2)^mu."""
        return self._native.weight

    @property
    def order(self) -> int:
        """N."""
        return self._native.order

    @property
    def index(self) -> int:
        """n: the number of zeros in (0, 1)."""
        return self._native.index

    @property
    def coefficients(self) -> NDArray[np.float64]:
        """The expansion h in normalised Zernike polynomials, from k = 0. Negligible entries are zero."""
        return self._native.coefficients()

    @property
    def chi(self) -> float:
        """The eigenvalue of the differential operator, which is negative."""
        return self._native.chi

    @property
    def gamma(self) -> float:
        """The eigenvalue of the finite Hankel transform, of the sign (-1)^n."""
        return self._native.gamma

    @property
    def beta(self) -> float:
        """gamma c^(-(D-1)/2)."""
        return self._native.beta

    @property
    def alpha(self) -> complex:
        """i^N (2 pi)^(D/2) beta: the eigenvalue of the Fourier transform on the ball."""
        return self._native.alpha

    @property
    def nu(self) -> complex:
        """i^N sqrt(c) gamma. |nu|^2 is the share of the energy inside the band."""
        return self._native.nu

    @property
    def leakage(self) -> float:
        """1 - |nu|^2, to 1e-10 of itself."""
        return self._native.leakage

    @property
    def log10_gamma(self) -> float:
        """log10 |gamma|, even where gamma underflows."""
        return self._native.log10_gamma

    @property
    def log10_nu(self) -> float:
        """log10 |nu|, even where nu underflows."""
        return self._native.log10_nu

    @property
    def log10_leakage(self) -> float:
        """log10 of the leakage, even where that underflows."""
        return self._native.log10_leakage

    @property
    def rim_value(self) -> float:
        """Phi(1), to relative precision however small."""
        return self._native.rim_value

    @property
    def log10_rim_value(self) -> float:
        """log10 |Phi(1)|, even where that underflows."""
        return self._native.log10_rim_value
