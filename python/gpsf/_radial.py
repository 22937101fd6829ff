"""One radial function."""

from functools import partial
from os import PathLike
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _native
from gpsf._fits import Piecewise, Stencil
from gpsf._inputs import Floats, flag, leading_shape, whole
from gpsf._native import PointQuantity, Property, Quantity, Reach, Side
from gpsf._outputs import SCALARS, each, points_of, written
from gpsf._outside import writer

_VALUE, _DERIVATIVE = Quantity.VALUE, Quantity.DERIVATIVE


def _shaping(tapered: bool, unit_at_origin: bool) -> tuple[bool, bool]:
    return flag(tapered, "tapered"), flag(unit_at_origin, "unit_at_origin")


class Radial:
    """The radial function Phi for one dimension D, bandlimit c, angular order N and radial index n.

    Get one from `Basis.radial`, and call it to evaluate Phi. The integral of ``Phi(r)^2 r^(D-1)`` over [0, 1] is 1,
    and Phi is positive for small r > 0. For negative r, ``Phi(-r) = (-1)^N Phi(r)``. If the basis has a weight
    ``(1 - r^2)^mu``, that integral includes it.

    The methods that take radii accept a number or an array, and return the same shape. The result is float32 for
    float32 or float16 input, and float64 otherwise. A radius that exceeds 1 only by the rounding of its type counts as 1.

    Notes
    -----
    The error of Phi is at most ``E = 2e-15 (1 + (c + N + 2n) / 100)`` times its largest absolute value, so values
    far out in the tails are rounding noise. Pass ``extend=True`` to keep relative precision everywhere. A function
    that is interpolated from a range of bandlimits in your own table has the bound ``max(1e-13, 2E)``. With a
    weight, add mu to ``c + N + 2n``; the bound then applies to ``(1 - r^2)^(mu/2) Phi``, and ten times it to Phi.

    Examples
    --------
    >>> import gpsf
    >>> phi = gpsf.Basis(2, 10).radial(0, 1)
    >>> phi.dimension, phi.bandlimit, phi.order, phi.index
    (2, 10.0, 0, 1)
    >>> round(phi.leakage + abs(phi.nu) ** 2, 12)
    1.0
    """

    def __init__(self, native: _native.Radial) -> None:
        self._native = native

    def __repr__(self) -> str:
        weight = f", weight={self.weight}" if self.weight else ""
        indices = f"order={self.order}, index={self.index}"
        return f"Radial(dimension={self.dimension}, bandlimit={self.bandlimit}, {indices}{weight})"

    def __call__(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Evaluate Phi(r).

        Parameters
        ----------
        r : array_like
            Radii in [-1, 1], unless ``extend`` or ``fill`` is given.
        extend : bool, optional
            If true, accept ``|r|`` up to 1e12 and keep relative precision everywhere. This is slower.
        fill : float, optional
            The value to return where ``|r| > 1``, as in the corners of a square grid.

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Raises
        ------
        ValueError
            If a radius is NaN or out of range, or if both ``extend`` and ``fill`` are given.
        OverflowError
            If a value is too large for float32, or with ``extend``, for float64.

        Examples
        --------
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> phi([0.0, 0.5, 1.5], fill=0.0).round(4).tolist()
        [4.049, -1.9196, 0.0]
        """
        return self._evaluate(_VALUE, r, extend, fill)

    def derivative(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Evaluate the derivative Phi'(r).

        Parameters
        ----------
        r : array_like
            Radii in [-1, 1], unless ``extend`` or ``fill`` is given.
        extend : bool, optional
            If true, accept ``|r|`` up to 1e12 and keep relative precision everywhere. This is slower.
        fill : float, optional
            The value to return where ``|r| > 1``. It cannot be combined with ``extend``.

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Examples
        --------
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> round(float(phi.derivative(0.5)), 4)
        -4.8522
        """
        return self._evaluate(_DERIVATIVE, r, extend, fill)

    def second_derivative(self, r: ArrayLike) -> Floats:
        """Evaluate the second derivative of Phi.

        Parameters
        ----------
        r : array_like
            Radii in [-1, 1].

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Examples
        --------
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> round(float(phi.second_derivative(0.5)), 4)
        75.8149
        """
        return each(partial(self._native.evaluate, Quantity.SECOND_DERIVATIVE, Reach.BALL), r, "r")

    def weighted(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Evaluate ``|r|^((D-1)/2) Phi(r)``, the eigenfunction of the finite Hankel transform.

        This factor is unrelated to the weight ``(1 - r^2)^mu`` of a `Basis`. To multiply by that, use `profile`.

        Parameters
        ----------
        r : array_like
            Radii in [-1, 1], unless ``extend`` or ``fill`` is given.
        extend : bool, optional
            If true, accept ``|r|`` up to 1e12 and keep relative precision everywhere. This is slower.
        fill : float, optional
            The value to return where ``|r| > 1``. It cannot be combined with ``extend``.

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> bool(np.isclose(phi.weighted(0.25), np.sqrt(0.25) * phi(0.25)))
        True
        """
        return self._evaluate(Quantity.WEIGHTED, r, extend, fill)

    def weighted_derivative(self, r: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Evaluate the derivative of ``|r|^((D-1)/2) Phi(r)``.

        For D = 2 and N = 0, it is infinite at the origin.

        Parameters
        ----------
        r : array_like
            Radii in [-1, 1], unless ``extend`` or ``fill`` is given.
        extend : bool, optional
            If true, accept ``|r|`` up to 1e12 and keep relative precision everywhere. This is slower.
        fill : float, optional
            The value to return where ``|r| > 1``. It cannot be combined with ``extend``.

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Examples
        --------
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> round(float(phi.weighted_derivative(0.5)), 4)
        -4.7884
        """
        return self._evaluate(Quantity.WEIGHTED_DERIVATIVE, r, extend, fill)

    def profile(self, r: ArrayLike, *, tapered: bool = False, unit_at_origin: bool = False) -> Floats:
        """Evaluate Phi(r), optionally multiplied by its weight or scaled to 1 at the origin.

        Parameters
        ----------
        r : array_like
            Radii in [-1, 1].
        tapered : bool, optional
            If true, multiply Phi by the weight ``(1 - r^2)^mu`` of its basis.
        unit_at_origin : bool, optional
            If true, divide Phi by Phi(0). This requires N = 0.

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Raises
        ------
        ValueError
            If a radius is NaN or out of range, or if ``unit_at_origin`` is true and N is not 0.

        Examples
        --------
        Schwab's gridding function of radio astronomy, for a support of 6 cells:

        >>> import numpy as np
        >>> import gpsf
        >>> phi = gpsf.Basis(1, 3 * np.pi, weight=1).radial(0, 0)
        >>> phi.profile([0.0, 0.75, 1.0], unit_at_origin=True).round(5).tolist()
        [1.0, 0.08203, 0.00403]
        """
        return each(partial(self._native.profile, _shaping(tapered, unit_at_origin)), r, "r")

    def roots(self) -> NDArray[np.float64]:
        """Find the n zeros of Phi in the open interval (0, 1).

        Returns
        -------
        numpy.ndarray
            The zeros in ascending order, with shape ``(n,)``.

        Examples
        --------
        >>> import gpsf
        >>> gpsf.Basis(2, 10).radial(0, 2).roots().round(4).tolist()
        [0.2616, 0.6071]
        """
        return self._native.roots()

    def integral(self, r: ArrayLike) -> Floats:
        """Integrate ``Phi(t) |t|^(D-1)`` over t from 0 to r.

        Parameters
        ----------
        r : array_like
            Upper limits in [-1, 1].

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> bool(np.isclose(2 * np.pi * phi.integral(1.0), phi.fourier_transform(0.0)))
        True
        """
        return each(self._native.integral, r, "r")

    def fourier_transform(self, k: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Evaluate the radial factor of the Fourier transform, ``alpha Phi(k/c) / i^N``.

        The integral of ``exp(i k.x) psi(x)`` over the unit ball equals this real factor times ``i^N`` times the
        spherical harmonic in the direction of k. If the basis has a weight, the integrand includes
        ``(1 - r^2)^mu``.

        Parameters
        ----------
        k : array_like
            Angular frequencies in [-c, c], unless ``extend`` or ``fill`` is given.
        extend : bool, optional
            If true, accept frequencies outside the band and keep relative precision everywhere.
        fill : float, optional
            The value to return where ``|k| > c``. It cannot be combined with ``extend``.

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``k``.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> bool(np.isclose(phi.fourier_transform(5.0), phi.alpha.real * phi(0.5)))
        True
        """
        write = writer(self._native.fourier_transform, extend, fill, unit=self.bandlimit)
        return each(write, k, "k", extend=extend, unit=self.bandlimit)

    def psi(
        self, points: ArrayLike, *, extend: bool = False, fourier_side: bool = False, fill: float | None = None
    ) -> Floats:
        """Evaluate ``psi = Phi(r) S(direction)`` at Cartesian points, for every harmonic S of order N.

        The spherical harmonics S are real and orthonormal. For D = 2 they are the cosine and then the sine, or one
        constant if N = 0. For D = 3 they are m = 0, and then the cosine and the sine for each m from 1 to N,
        without the Condon-Shortley sign.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        extend : bool, optional
            If true, accept points outside the ball and keep relative precision everywhere.
        fourier_side : bool, optional
            If true, return ``c^(-D/2) psi(points / c)``. The points are then frequencies in the ball of radius c.
        fill : float, optional
            The value to return outside the ball. It cannot be combined with ``extend``.

        Returns
        -------
        numpy.ndarray
            The values, with shape ``(..., harmonics)``.

        Raises
        ------
        ValueError
            If the last axis does not have length D, or if a point is NaN or out of range.

        Examples
        --------
        >>> import gpsf
        >>> gpsf.Basis(3, 10).radial(2, 0).psi([[0.1, 0.2, 0.3], [0.0, 0.0, 0.5]]).shape
        (2, 5)
        """
        return self._on_points(PointQuantity.VALUE, points, extend, fourier_side, fill)

    def psi_gradient(
        self, points: ArrayLike, *, extend: bool = False, fourier_side: bool = False, fill: float | None = None
    ) -> Floats:
        """Evaluate the Cartesian gradient of `psi`, for every harmonic of order N.

        It takes the same arguments as `psi`, and is accurate at the origin and on the axes too.

        Returns
        -------
        numpy.ndarray
            The gradients, with shape ``(..., harmonics, D)``.

        Examples
        --------
        >>> import gpsf
        >>> gpsf.Basis(3, 10).radial(2, 0).psi_gradient([[0.1, 0.2, 0.3], [0.0, 0.0, 0.5]]).shape
        (2, 5, 3)
        """
        return self._on_points(PointQuantity.GRADIENT, points, extend, fourier_side, fill)

    def _on_points(
        self, wanted: PointQuantity, points: ArrayLike, extend: bool, fourier_side: bool, fill: float | None
    ) -> Floats:
        side, unit = (Side.FOURIER, self.bandlimit) if flag(fourier_side, "fourier_side") else (Side.SPACE, 1.0)
        write = writer(partial(self._native.psi, wanted, side), extend, fill, unit=unit, coordinates=self.dimension)
        given = points_of(points, "points", extend=extend, unit=unit, coordinates=self.dimension)
        stack = leading_shape(given.doubles, (self.dimension,), "points")
        each = (self.dimension,) if wanted == PointQuantity.GRADIENT else ()
        return written(write, given, (*stack, _native.harmonic_count(self.dimension, self.order), *each))

    def piecewise(self, tolerance: float, *, tapered: bool = False, unit_at_origin: bool = False) -> Piecewise:
        """Fit piecewise polynomials to Phi, for evaluation in a few nanoseconds per point.

        Parameters
        ----------
        tolerance : float
            The largest error allowed, as a fraction of ``max|Phi|``. With a weight and no taper, the bound also
            holds once the error and Phi are both multiplied by ``(1 - r^2)^(mu/2)``.
        tapered : bool, optional
            If true, multiply Phi by the weight ``(1 - r^2)^mu`` of its basis.
        unit_at_origin : bool, optional
            If true, divide Phi by Phi(0). This requires N = 0.

        Returns
        -------
        Piecewise
            The fit. Its cost per point is about the same for any function.

        Raises
        ------
        ValueError
            If the tolerance is too small. The message gives the smallest tolerance that works.

        Examples
        --------
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> bool(abs(phi.piecewise(1e-12)(0.3) - phi(0.3)) < 1e-10)
        True
        """
        return Piecewise(_native.Piecewise(self._native, tolerance, _shaping(tapered, unit_at_origin)))

    def stencil(self, width: int, tolerance: float, *, tapered: bool = False, unit_at_origin: bool = False) -> Stencil:
        """Fit Phi as a gridding kernel that covers ``width`` cells of a uniform grid.

        Parameters
        ----------
        width : int
            The number of cells that [-1, 1] covers, from 2 to 32.
        tolerance : float
            The largest error allowed, as a fraction of the largest absolute value of the kernel.
        tapered : bool, optional
            If true, multiply Phi by the weight ``(1 - r^2)^mu`` of its basis.
        unit_at_origin : bool, optional
            If true, divide Phi by Phi(0). This requires N = 0.

        Returns
        -------
        Stencil
            The fit, which computes the weights of all the cells at once.

        Raises
        ------
        ValueError
            If the width is out of range or the tolerance cannot be reached.

        Examples
        --------
        >>> import gpsf
        >>> kernel = gpsf.Basis(1, 10).radial(0, 0).stencil(6, 1e-9)
        >>> kernel([0.25, 0.5]).shape
        (2, 6)
        """
        flags = _shaping(tapered, unit_at_origin)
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
        """Write the function as self-contained source code, as the command ``gpsf export`` does.

        Parameters
        ----------
        path : str or os.PathLike
            The file to write. Its extension selects the language: ``.h`` for C, C++ and CUDA, ``.rs`` for Rust,
            ``.f90`` for Fortran, or ``.json`` for the numbers and the formula.
        name : str
            The name of the generated function. It must be a valid identifier in that language.
        tolerance : float
            The largest error allowed, as a fraction of the largest absolute value.
        form : {"piecewise", "polynomial", "stencil"}, optional
            Piecewise polynomials (the default), one polynomial on [-1, 1], or a gridding kernel as in `stencil`.
        width : int, optional
            The number of grid cells. It is required for a stencil.
        precision : {"f64", "f32"}, optional
            Double precision (the default) or single precision.
        quantity : {"value", "derivative", "integral"}, optional
            Export Phi (the default), its `derivative` or its `integral`.
        tapered : bool, optional
            If true, multiply Phi by the weight ``(1 - r^2)^mu`` of its basis.
        unit_at_origin : bool, optional
            If true, divide Phi by Phi(0). This requires N = 0.

        Raises
        ------
        ValueError
            If an argument is invalid or the tolerance cannot be reached.
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> import gpsf
        >>> from pathlib import Path
        >>> gpsf.Basis(1, 10).radial(0, 0).export("kernel.h", name="kernel", tolerance=1e-9)
        >>> "double kernel(double r)" in Path("kernel.h").read_text(encoding="utf-8")
        True
        """
        arguments = {
            "name": name,
            "tolerance": tolerance,
            "form": form,
            "width": None if width is None else whole(width, "width"),
            "precision": precision,
            "quantity": quantity,
            "tapered": flag(tapered, "tapered"),
            "unit_at_origin": flag(unit_at_origin, "unit_at_origin"),
        }
        _native.export(self._native, arguments, path)

    def _evaluate(self, quantity: Quantity, r: Any, extend: bool, fill: float | None) -> Floats:
        if (
            type(r) in SCALARS
            and extend is False
            and fill is None
            and (value := self._native.at(quantity, r)) is not None
        ):
            return value
        return each(writer(partial(self._native.evaluate, quantity), extend, fill), r, "r", extend=extend)

    @property
    def dimension(self) -> int:
        """The dimension D of the ball."""
        return self._native.dimension

    @property
    def bandlimit(self) -> float:
        """The bandlimit c."""
        return self._native.bandlimit

    @property
    def weight(self) -> float:
        """The exponent mu of the weight ``(1 - r^2)^mu``. It is 0 if there is no weight."""
        return self._native.weight

    @property
    def order(self) -> int:
        """The angular order N, which is the degree of the spherical harmonics."""
        return self._native.order

    @property
    def index(self) -> int:
        """The radial index n, which is the number of zeros of Phi in (0, 1)."""
        return self._native.index

    @property
    def coefficients(self) -> NDArray[np.float64]:
        """The coefficients ``h_k`` of Phi in normalised radial Zernike polynomials of degree N + 2k, from k = 0.

        Negligible coefficients are zero, or are left off the end. With a weight, the polynomials are orthonormal
        for that weight.
        """
        return self._native.coefficients()

    @property
    def chi(self) -> float:
        """The eigenvalue chi of the prolate differential operator. It is negative, the opposite of Slepian's sign."""
        return self._native.number(Property.CHI)

    @property
    def gamma(self) -> float:
        """The eigenvalue gamma of the finite Hankel transform. Its sign is ``(-1)^n``."""
        return self._native.number(Property.GAMMA)

    @property
    def beta(self) -> float:
        """The eigenvalue ``beta = gamma c^(-(D-1)/2)`` of the radial integral equation for Phi."""
        return self._native.number(Property.BETA)

    @property
    def alpha(self) -> complex:
        """The eigenvalue ``alpha = i^N (2 pi)^(D/2) beta`` of the Fourier transform on the unit ball."""
        return self._native.alpha

    @property
    def nu(self) -> complex:
        """The eigenvalue ``nu = i^N sqrt(c) gamma`` of the unitary Fourier transform on the unit ball.

        Without a weight, ``|nu|^2`` is the fraction of the energy inside the band ``|k| <= c``.
        """
        return self._native.nu

    @property
    def leakage(self) -> float:
        """The leakage ``1 - |nu|^2``, which is the fraction of the energy outside the band ``|k| <= c``.

        Its relative error is at most 1e-10, or 1e-9 for a function interpolated from a range of bandlimits. A
        function with a weight has no leakage, and raises ValueError.
        """
        return self._native.number(Property.LEAKAGE)

    @property
    def log10_gamma(self) -> float:
        """The base-10 logarithm of ``|gamma|``. It stays accurate when gamma underflows."""
        return self._native.number(Property.LOG10_GAMMA)

    @property
    def log10_nu(self) -> float:
        """The base-10 logarithm of ``|nu|``. It stays accurate when nu underflows."""
        return self._native.number(Property.LOG10_NU)

    @property
    def log10_leakage(self) -> float:
        """The base-10 logarithm of `leakage`. It stays accurate when the leakage underflows.

        A function with a weight raises ValueError.
        """
        return self._native.number(Property.LOG10_LEAKAGE)

    @property
    def rim_value(self) -> float:
        """The value Phi(1) at the rim (the boundary, r = 1). It keeps relative precision until it underflows."""
        return self._native.number(Property.RIM_VALUE)

    @property
    def log10_rim_value(self) -> float:
        """The base-10 logarithm of ``|Phi(1)|``. It stays accurate when Phi(1) underflows."""
        return self._native.number(Property.LOG10_RIM_VALUE)
