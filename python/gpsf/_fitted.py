"""A field that was fitted to samples, and how well they determine it."""

import math
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from gpsf._field import Field
from gpsf._fitting.checks import FitWarning
from gpsf._fitting.model import Model
from gpsf._fitting.regression import Regression, Uncertainty
from gpsf._fitting.samples import Samples, Scale
from gpsf._fitting.solver import Covariance
from gpsf._fitting.system import BLOCK_ROWS
from gpsf._inputs import Doubles, Floats, Numbers
from gpsf._native import Reach
from gpsf._outputs import written
from gpsf._outside import writer
from gpsf._pickles import sealed_call

if TYPE_CHECKING:
    from gpsf._span import Span


class FittedField(Field):
    """A `Field` from `Span.fit` or `Span.fit_gradients`, which also says how well it fits.

    With several sets of samples, `noise`, `scale` and `misfit` have the axes of the sets.

    Examples
    --------
    >>> import numpy as np
    >>> import gpsf
    >>> x = np.linspace(-1, 1, 2000)
    >>> samples = np.cos(5 * x) + 0.1 * np.random.default_rng(0).normal(size=2000)
    >>> fitted = gpsf.Basis(1, 10).span().fit(x[:, None], samples)
    >>> round(fitted.noise, 2), round(fitted.misfit, 1)
    (0.1, 1.0)
    """

    # Its arguments are plain arrays, because a pickle holds them.
    def __init__(
        self,
        span: "Span",
        coefficients: Numbers,
        summary: tuple[Doubles, Doubles, Doubles],
        uncertainties: list[tuple[Any, ...]] | None,
    ) -> None:
        super().__init__(span, coefficients)
        self._noise, self._scale, self._misfit = summary
        self._uncertainties = uncertainties

    def __reduce__(self) -> tuple[Any, ...]:
        summary = self._noise, self._scale, self._misfit
        return sealed_call(FittedField, (self.span,), self.coefficients, summary, self._uncertainties)

    def __repr__(self) -> str:
        return f"<FittedField of {self.span}>"

    @property
    def noise(self) -> float | Doubles:
        """The standard deviation of the noise, as it was given or estimated, and then raised to the span's floor.

        If it was given for each point, it has the axes of the points first.
        """
        return _number_or_copy(self._noise)

    @property
    def scale(self) -> float | Doubles:
        """The root mean square that the fit assumed for the field. It is infinite for plain least squares."""
        return _number_or_copy(self._scale)

    @property
    def misfit(self) -> float | Doubles:
        """The root mean square of the residuals, each over its `noise`. It is at most about 1 if the model suits the data."""
        return _number_or_copy(self._misfit)

    def std(self, points: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Floats:
        """Evaluate the error bar of the field: its standard deviation, given the samples.

        It does not include the noise of a new sample. For complex samples, it is the root mean square of the modulus
        of the error. It is only as right as the model, so check `misfit` and `noise` first.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        extend : bool, optional
            If true, accept points outside the ball too. Far from the samples, the error bar rises to `scale`.
        fill : float, optional
            The value to return outside the ball. It cannot be combined with ``extend``.

        Returns
        -------
        numpy.ndarray
            The standard deviations, with the shape of the field's values.

        Raises
        ------
        ValueError
            If the fit was made without ``covariance=True``, if the last axis does not have length D, or if a point is
            NaN or out of range.

        Examples
        --------
        >>> import gpsf
        >>> fitted = gpsf.Basis(1, 10).span().fit([[0.0]], [1.0], noise=0.01, scale=2, covariance=True)
        >>> fitted.std([[0.0], [50.0]], extend=True).round(3).tolist()
        [0.01, 2.0]
        """
        if self._uncertainties is None:
            raise ValueError("std needs the covariance of the fit; make the fit with covariance=True")
        write = writer(self._write_deviations, extend, fill, coordinates=self.span.dimension)
        given, stack = self.span._points(points, extend=extend)
        return written(write, given, (*stack, *self._scale.shape))

    def _write_deviations(self, reach: Reach, coordinates: Doubles, output: Doubles) -> None:
        self.span._native.check_points(reach, coordinates)
        points, scales = coordinates.reshape(-1, self.span.dimension), self._scale.reshape(-1)
        model = Model(self.span, has_prior=bool(np.isfinite(scales).all()))
        output[:] = 0
        for start in range(0, len(points), BLOCK_ROWS):
            block = slice(start, start + BLOCK_ROWS)
            rows = self.span._matrix_anywhere(points[block]) * model.prior
            deviations = output.reshape(len(points), len(scales))[block]
            for sets, units, *covariance in self._uncertainties or []:
                deviations[:, sets] = units * Covariance(*covariance).deviations(rows)
            if model.has_prior:
                np.hypot(deviations, np.sqrt(model.unspanned_variance(rows))[:, None] * scales, out=deviations)
        if not np.isfinite(output).all():
            raise OverflowError("an error bar is too large for float64")


def _number_or_copy(array: Doubles) -> float | Doubles:
    return array.copy() if array.ndim else float(array)


def _as_arrays(uncertainty: Uncertainty) -> tuple[Any, ...]:
    return uncertainty.sets, uncertainty.units, *uncertainty.covariance


def fit(
    span: "Span", samples: Samples, noise: Doubles | None, scale: Scale, *, is_gradient: bool, covariance: bool
) -> FittedField:
    """Warns the caller of the method that calls it, if the fit is in doubt."""
    model = Model(span, is_gradient=is_gradient, has_prior=scale != math.inf)
    with np.errstate(over="ignore", under="ignore"):
        found = Regression(model, samples.without_copies() if noise is None else samples, noise, scale, covariance)
        if not (np.isfinite(found.coefficients).all() and np.isfinite(found.least_noises).all()):
            raise OverflowError("the fit is too large for float64; divide the samples and the noise by a constant")
        doubt = found.doubt()
    if doubt:
        warnings.warn(doubt, FitWarning, stacklevel=3)

    shape = samples.layout.shape
    least_noises = found.least_noises.reshape(shape)
    noises = least_noises if noise is None else np.asarray(np.maximum.outer(noise, least_noises))
    summary = noises, found.scales.reshape(shape), found.misfits.reshape(shape)
    uncertainties = list(map(_as_arrays, found.uncertainties)) if covariance else None
    return FittedField(span, samples.layout.restored(found.coefficients), summary, uncertainties)
