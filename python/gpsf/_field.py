"""Sums of the functions of a span."""

import math
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from gpsf._columns import columns_of
from gpsf._inputs import Numbers
from gpsf._native import PointQuantity
from gpsf._outside import writer
from gpsf._pickles import sealed_call

if TYPE_CHECKING:
    from gpsf._span import Span


class Field:
    """A sum of the functions of a `Span`, from `Span.field`, `Span.project`, `Span.concentrate` or a fit.

    Each point takes one pass over the field's Zernike coefficients, so its cost grows as ``c^D``. Large arrays of
    points are evaluated on every core.

    Examples
    --------
    >>> import numpy as np
    >>> import gpsf
    >>> wave = gpsf.Basis(2, 10).span().project(lambda x: np.sin(x @ [3, 4]))
    >>> wave.gradient([0.0, 0.0]).round(5).tolist()
    [3.0, 4.0]
    """

    def __init__(self, span: "Span", coefficients: ArrayLike) -> None:
        self._span = span
        self._columns = columns_of(coefficients, (span.count,), "coefficients", "function")
        self._natives = [span._native.field(np.ascontiguousarray(column)) for column in self._columns.matrix.T]

    def __reduce__(self) -> tuple[Any, ...]:
        return sealed_call(Field, (self.span,), self.coefficients)

    def __repr__(self) -> str:
        return f"<Field of {self.span}>"

    @property
    def span(self) -> "Span":
        """The functions that it is a sum of."""
        return self._span

    @property
    def coefficients(self) -> Numbers:
        """A copy of the coefficients, with shape ``(count,)`` and then any axes of the components."""
        return self._columns.restored(self._columns.matrix.copy())

    def __call__(self, points: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Numbers:
        """Evaluate the field.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        extend : bool, optional
            If true, accept points outside the ball too. There each function grows to about ``1 / |nu|`` times its size
            inside, and so does any error in its coefficient.
        fill : float, optional
            The value to return outside the ball. It cannot be combined with ``extend``.

        Returns
        -------
        numpy.ndarray
            The values, with shape ``(...)`` and then any axes of the components.

        Raises
        ------
        ValueError
            If the last axis does not have length D, or if a point is NaN or out of range.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> wave = gpsf.Basis(2, 10).span().project(lambda x: np.cos(x @ [3, 4]))
        >>> wave([[0.0, 0.0], [1.0, 1.0]], fill=0).round(6).tolist()
        [1.0, 0.0]
        """
        return self._evaluate(PointQuantity.VALUE, points, extend, fill, ())

    def gradient(self, points: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Numbers:
        """Evaluate the Cartesian gradient of the field.

        It takes the same arguments as a call of the field.

        Returns
        -------
        numpy.ndarray
            The gradients. They have the shape of the values, and then an axis of length D.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> span = gpsf.Basis(3, 5).span()
        >>> span.field(span.abs_nu).gradient(np.zeros((7, 3))).shape
        (7, 3)
        """
        return self._evaluate(PointQuantity.GRADIENT, points, extend, fill, (self.span.dimension,))

    def _evaluate(
        self, wanted: PointQuantity, points: ArrayLike, extend: bool, fill: float | None, each: tuple[int, ...]
    ) -> Numbers:
        given, stack = self.span._points(points, extend=extend)
        results = np.empty((len(self._natives), math.prod(stack) * math.prod(each)))
        for at, (native, result) in enumerate(zip(self._natives, results, strict=True)):
            is_imaginary = self._columns.is_complex and 2 * at >= len(results)
            constant = 0.0 if is_imaginary and fill is not None else fill
            write = writer(partial(native.evaluate, wanted), extend, constant, coordinates=self.span.dimension)
            write(given.doubles.reshape(-1), result)
        by_point = np.moveaxis(results.reshape(len(results), *stack, *each), 0, len(stack))
        return self._columns.restored(by_point, given.dtype, trailing=len(each))
