"""Approximations that cost constant time."""

from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gpsf import _native as native
from gpsf._inputs import Doubles, Floats, Numbers, real
from gpsf._outputs import SCALARS, narrowed, points_of, written
from gpsf._outside import writer
from gpsf._pickles import sealed_call


class Pieces(NamedTuple):
    """The polynomials of one curve, in the layout that the properties of the fits describe."""

    breaks: Doubles
    coefficients: Doubles
    is_odd: bool
    edge_power: float


def _refit(kind: Any, native_kind: Any, *recipe: Any) -> Any:
    """Makes a pickled fit again. Pickles refer to this function by name."""
    return kind(native_kind(*recipe))


class Fit:
    """What the two kinds of fit share."""

    _native: native.Piecewise | native.Stencil

    def __reduce__(self) -> tuple[Any, ...]:
        radial, *recipe = self._native.__getnewargs__()
        return sealed_call(_refit, (type(self), type(self._native), radial), *recipe)

    @cached_property
    def _pieces(self) -> list[Pieces]:
        """Those of the value, and those of the derivative."""

        def read(breaks: bytes, coefficients: bytes, is_odd: bool, edge_power: float) -> Pieces:
            ends = np.frombuffer(breaks)
            return Pieces(ends, np.frombuffer(coefficients).reshape(len(ends) - 1, -1), is_odd, edge_power)

        return [read(*self._native.pieces(derivative)) for derivative in (False, True)]

    def _fitted(self, derivative: bool, given: ArrayLike, name: str, row: tuple[int, ...]) -> Floats:
        """A `row` of values for each input. Only radii, which have no row, may round past their interval."""
        inputs = real(given, name)
        shape = (*inputs.shape, *row)
        if inputs.dtype == np.float32 and getattr(given, "dtype", None) != np.float16:
            values = np.empty(shape, np.float32)
            if self._native.evaluate_single(derivative, inputs.reshape(-1), values.reshape(-1)):
                return values[()]
        points = points_of(given if inputs.dtype == np.float32 else inputs, name, extend=bool(row))
        return written(partial(self._native.evaluate, derivative), points, shape)


class Piecewise(Fit):
    """A fast approximation of a radial function Phi and its derivative by piecewise polynomials.

    Get one from `Radial.piecewise`. If that call had ``tapered`` or ``unit_at_origin``, Phi below stands for the
    tapered or scaled function. Input in float32 gives float32 output. It is also computed in float32, which is
    faster, if that precision can meet the tolerance.

    Examples
    --------
    >>> import numpy as np
    >>> import gpsf
    >>> fast = gpsf.Basis(2, 10).radial(0, 1).piecewise(1e-9)
    >>> fast(np.linspace(0, 1, 5, dtype=np.float32)).dtype.name
    'float32'
    """

    _native: native.Piecewise

    def __init__(self, fit: native.Piecewise) -> None:
        self._native = fit

    def __repr__(self) -> str:
        return "<Piecewise>"

    @property
    def breaks(self) -> Doubles:
        """The ends of the pieces, which ascend from 0 to 1. The array is read-only."""
        return self._pieces[0].breaks

    @property
    def coefficients(self) -> Doubles:
        """A read-only array with a row for each piece, from the constant term up.

        For ``breaks[i] <= r <= breaks[i + 1]``, Phi(r) is the sum of ``coefficients[i, k] * (r - breaks[i])**k``.
        For a negative r, it is ``parity * Phi(-r)``.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> fast = gpsf.Basis(2, 10).radial(0, 1).piecewise(1e-9)
        >>> i = np.searchsorted(fast.breaks[1:-1], 0.5, side="right")
        >>> round(float(np.polyval(fast.coefficients[i, ::-1], 0.5 - fast.breaks[i])), 4)
        -1.9196
        """
        return self._pieces[0].coefficients

    @property
    def parity(self) -> int:
        """It is 1 if Phi is even, and -1 if it is odd. The derivative has the opposite parity."""
        return -1 if self._pieces[0].is_odd else 1

    @property
    def derivative_breaks(self) -> Doubles:
        """The same as `breaks` for Phi', which has a fit of its own."""
        return self._pieces[1].breaks

    @property
    def derivative_coefficients(self) -> Doubles:
        """The same as `coefficients` for Phi'."""
        return self._pieces[1].coefficients

    def __call__(self, r: ArrayLike, *, fill: float | None = None) -> Floats:
        """Evaluate Phi(r), to within ``tolerance * max|Phi|``.

        Parameters
        ----------
        r : array_like
            Radii in [-1, 1].
        fill : float, optional
            If given, the result at any radius outside [-1, 1], in place of an error.

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Raises
        ------
        ValueError
            If a radius is NaN or out of range.

        Examples
        --------
        >>> import gpsf
        >>> fast = gpsf.Basis(2, 10).radial(0, 1).piecewise(1e-9)
        >>> round(float(fast(0.5)), 4)
        -1.9196
        """
        return self._evaluate(False, r, fill)

    def derivative(self, r: ArrayLike, *, fill: float | None = None) -> Floats:
        """Evaluate the derivative Phi'(r).

        The error is at most ``max(tolerance, 30 E) * max|Phi'|``, where E is the error bound given under `Radial`.

        Parameters
        ----------
        r : array_like
            Radii in [-1, 1].
        fill : float, optional
            If given, the result at any radius outside [-1, 1], in place of an error.

        Returns
        -------
        numpy.ndarray or scalar
            The values, in the shape of ``r``.

        Examples
        --------
        >>> import gpsf
        >>> fast = gpsf.Basis(2, 10).radial(0, 1).piecewise(1e-9)
        >>> round(float(fast.derivative(0.5)), 4)
        -4.8522
        """
        return self._evaluate(True, r, fill)

    def _evaluate(self, derivative: bool, r: Any, fill: float | None) -> Floats:
        if fill is not None:
            return self._filled(derivative, r, fill)
        if type(r) in SCALARS and (value := self._native.at(derivative, r)) is not None:
            return value
        return self._fitted(derivative, r, "r", ())

    def _filled(self, derivative: bool, r: ArrayLike, fill: float) -> Floats:
        points = points_of(r, "r")

        # A radius inside goes the same way as with no fill, and so has the same bits.
        def evaluate(_: native.Reach, radii: Doubles, values: Doubles) -> None:
            values[:] = self._fitted(derivative, radii.astype(points.dtype, copy=False), "r", ())

        return written(writer(evaluate, False, fill), points, points.doubles.shape)


class Stencil(Fit):
    """A gridding kernel, which gives the weights with which a point is spread over the nearest cells of a grid.

    Get one from `Radial.stencil`. If that call had ``tapered`` or ``unit_at_origin``, Phi below stands for the
    tapered or scaled function. Input in float32 gives float32 output. It is also computed in float32 if that
    precision can meet the tolerance.

    Examples
    --------
    Spread a point at x = 7.3, measured in cells, over a grid:

    >>> import numpy as np
    >>> import gpsf
    >>> kernel = gpsf.Basis(1, 10).radial(0, 0).stencil(6, 1e-9)
    >>> grid, left = np.zeros(16), 7.3 - kernel.width / 2
    >>> first = int(np.ceil(left))
    >>> grid[first : first + kernel.width] += kernel(first - left)
    >>> int(grid.argmax())
    7
    """

    _native: native.Stencil

    def __init__(self, fit: native.Stencil) -> None:
        self._native = fit

    def __repr__(self) -> str:
        return f"<Stencil of width {self.width}>"

    @property
    def width(self) -> int:
        """The number of grid cells that the kernel covers."""
        return self._native.width

    @property
    def coefficients(self) -> Doubles:
        """A read-only array with a row for each cell, from the constant term up.

        Weight j is the sum of ``coefficients[j, k] * (2 t - 1)**k``. The first weight is then multiplied by
        ``t**edge_power``, and the last by ``(1 - t)**edge_power``.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> kernel = gpsf.Basis(1, 10).radial(0, 0).stencil(6, 1e-9)
        >>> np.polynomial.polynomial.polyval(2 * 0.5 - 1, kernel.coefficients.T).round(3).tolist()
        [0.033, 0.547, 1.643, 1.643, 0.547, 0.033]
        """
        return self._pieces[0].coefficients

    @property
    def edge_power(self) -> float:
        """It is 0.5 for a tapered kernel whose weight mu is not a whole number, and otherwise 0."""
        return self._pieces[0].edge_power

    @property
    def derivative_coefficients(self) -> Doubles:
        """The same as `coefficients` for Phi'."""
        return self._pieces[1].coefficients

    @property
    def derivative_edge_power(self) -> float:
        """The same as `edge_power` for Phi', except that it is -0.5 for mu = 0.5."""
        return self._pieces[1].edge_power

    def __call__(self, t: ArrayLike, *, out: Floats | None = None) -> Floats:
        """Evaluate the weights ``Phi(-1 + 2 (j + t) / width)`` for j from 0 to ``width - 1``.

        Parameters
        ----------
        t : array_like
            Offsets in [0, 1]. Each is the distance, in cells, from the left end of the kernel to the first grid
            point.
        out : numpy.ndarray, optional
            An array for the result, of float64 or float32. After an error it is unchanged.

        Returns
        -------
        numpy.ndarray
            The weights, with shape ``(*t.shape, width)``.

        Raises
        ------
        ValueError
            If an offset is NaN or out of range.

        Examples
        --------
        >>> import gpsf
        >>> kernel = gpsf.Basis(1, 10).radial(0, 0).stencil(6, 1e-9)
        >>> kernel(0.5).round(3).tolist()
        [0.033, 0.547, 1.643, 1.643, 0.547, 0.033]
        """
        return self._evaluate(False, t, out)

    def derivative(self, t: ArrayLike, *, out: Floats | None = None) -> Floats:
        """Evaluate Phi' at the points ``-1 + 2 (j + t) / width``.

        Multiply the result by ``2 / width`` to get the derivative of the weights with respect to t.

        Parameters
        ----------
        t : array_like
            Offsets in [0, 1].
        out : numpy.ndarray, optional
            An array for the result, of float64 or float32. After an error it is unchanged.

        Returns
        -------
        numpy.ndarray
            The derivatives, with shape ``(*t.shape, width)``.

        Examples
        --------
        >>> import gpsf
        >>> kernel = gpsf.Basis(1, 10).radial(0, 0).stencil(6, 1e-9)
        >>> kernel.derivative(0.5).round(3).tolist()
        [0.435, 2.88, 2.561, -2.561, -2.88, -0.435]
        """
        return self._evaluate(True, t, out)

    def _evaluate(self, derivative: bool, t: ArrayLike, out: Floats | None) -> Floats:
        if out is None:
            return self._fitted(derivative, t, "t", (self.width,))
        offsets = real(t, "t")
        _check_output(out, (*offsets.shape, self.width))
        if out.dtype == offsets.dtype and out.flags.c_contiguous and out.flags.aligned:
            inputs: Numbers = (offsets.copy() if np.may_share_memory(offsets, out) else offsets).reshape(-1)
            outputs: Numbers = out.reshape(-1)
            if out.dtype == np.float64:
                self._native.evaluate(derivative, inputs, outputs)
                return out
            if self._native.evaluate_single(derivative, inputs, outputs):
                return out
        weights: Numbers = self._fitted(derivative, offsets.astype(np.float64), "t", (self.width,))
        out[...] = narrowed(weights, out.dtype)
        return out


def _check_output(out: object, shape: tuple[int, ...]) -> None:
    if not isinstance(out, np.ndarray) or out.dtype not in (np.float32, np.float64) or np.ma.isMA(out):
        raise TypeError(f"out must be a NumPy array of float64 or float32, not {getattr(out, 'dtype', type(out))}")
    if out.shape != shape:
        raise ValueError(f"out has the shape {out.shape}, and must have {shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
