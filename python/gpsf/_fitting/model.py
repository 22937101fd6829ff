"""The random field that a fit assumes, and the floor that the span sets for the noise.

Its coefficients are ``s p z``, where s is its root mean square, z is standard normal, and
``p = |nu| sqrt((2 pi / c)^D / V)``. V is the integral of the weight over the ball.
"""

import math
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from gpsf._fitting.system import System
from gpsf._inputs import Doubles, Floats

# The time of a dense solve grows as the cube of this.
_MAX_FUNCTIONS = 20_000
# The rounding error of an entry of the matrix, and of the sum of the shares.
_ROUNDING = 2e-16
_ROUNDING_OF_SHARES = 1e-15
# The smallest function that is kept may overstate those that are left out by this much, and no more.
_OVERSTATEMENT = 30


class Functions(Protocol):
    """What is needed of a span."""

    @property
    def dimension(self) -> int: ...
    @property
    def bandlimit(self) -> float: ...
    @property
    def weight(self) -> float: ...
    @property
    def count(self) -> int: ...
    @property
    def abs_nu(self) -> Doubles: ...
    def matrix(self, points: ArrayLike) -> Floats: ...
    def gradient_matrix(self, points: ArrayLike) -> Floats: ...


def check_size(span: Functions) -> None:
    if span.count > _MAX_FUNCTIONS:
        raise ValueError(
            f"the span has {span.count} functions, which is too large for a dense solve; the limit is {_MAX_FUNCTIONS}. "
            "For a fit, use field and adjoint inside scipy.sparse.linalg.lsqr, as the guide to scattered samples shows"
        )


class Model:
    """The field, as its values or its gradients show it. Without a prior, p is 1 and the fit is plain least squares."""

    def __init__(self, span: Functions, *, is_gradient: bool = False, has_prior: bool = True) -> None:
        self.span, self.is_gradient, self.has_prior = span, is_gradient, has_prior
        half, mu = span.dimension / 2, span.weight
        log_volume = half * math.log(math.pi) + math.lgamma(mu + 1) - math.lgamma(half + mu + 1)
        deviations = span.abs_nu * math.exp(half * math.log(2 * math.pi / span.bandlimit) - log_volume / 2)
        self.prior = deviations if has_prior else np.ones(span.count)
        # The share of the field's mean square that each function has. Those of the whole basis add up to 1.
        self._shares = (deviations * math.exp(-log_volume / 2)) ** 2
        self._least_rms = float(deviations.min()) * math.exp(-log_volume / 2)
        # The root mean square of a sample, if that of the field is 1.
        self.gain = span.bandlimit / math.sqrt(span.dimension + 2 * mu + 2) if is_gradient else 1.0
        # What rounding alone may leave of a sample, as a share of their root mean square.
        self.rounding = 2e-14 * (1 + span.bandlimit / 30)

    def rows(self, points: Doubles) -> Doubles:
        """``A diag(p)``, where A has a row for each point, or for each coordinate of each point."""
        if self.is_gradient:
            matrix = np.moveaxis(self.span.gradient_matrix(points), -1, -2).reshape(-1, self.span.count)
        else:
            matrix = self.span.matrix(points)
        rows = np.asarray(matrix, np.float64)
        rows *= self.prior
        return rows

    def system(self, points: Doubles, weights: Doubles, values: Doubles, sizes: Doubles) -> System:
        share = float(self._shares.max())
        return System(self.span.count, self.rows, points, weights, values, sizes, self.gain, share).merged()

    def _left_out(self) -> tuple[float, float]:
        """Two bounds on the root mean square of the functions that the span leaves out, if that of the field is 1.

        The first is from the smallest function that is kept. The second is from the shares of all, and is the smaller
        one where the eigenvalues fall steeply, as they do for a small bandlimit.
        """
        missing = max(1 - math.fsum(self._shares), 0.0) + _ROUNDING_OF_SHARES
        return self._least_rms * math.sqrt(self.span.count), _OVERSTATEMENT * math.sqrt(missing)

    def least_nu(self) -> float:
        """A bound on the eigenvalues that the span leaves out."""
        return float(self.span.abs_nu.min()) * min(1.0, self._left_out()[1] / max(self._least_rms, 1e-300))

    def floor(self, samples: int) -> float:
        """The least noise of a sample, if the scale is 1. It stands for what the span leaves out, and for rounding."""
        slope = self.span.bandlimit if self.is_gradient else 1.0
        rounding = _ROUNDING * math.sqrt(samples) * slope
        by_least, by_shares = self._left_out()
        # For a small bandlimit, the functions are polynomials, whose slopes are no smaller than their values.
        return max(min(by_least * slope, by_shares * max(slope, 1.0)), rounding) if self.has_prior else rounding

    def is_for_polynomials(self) -> bool:
        """Whether the span is one of Zernike polynomials, most of which the prior holds below any rounding error."""
        return self.span.bandlimit < 0.1 and float(np.median(self._shares)) < _ROUNDING**2

    def unspanned_variance(self, rows: Doubles) -> Doubles:
        """The variance of the functions that the span leaves out, at the points of some rows of values, if the scale is 1.

        It matters outside the ball, and near the rim with a weight. Where the floor covers it, it is left out.
        """
        missing = 1 - np.sum(rows**2, axis=1)
        negligible = max(min(self._left_out()) ** 2, 1e-14 * (100 + self.span.bandlimit))
        return np.where(missing > negligible, missing, 0.0)

    def constant(self) -> Doubles:
        """The coefficients of a constant, as a unit vector. By the integral equation they go as ``alpha psi(0)``."""
        at_origin = np.asarray(self.span.matrix(np.zeros(self.span.dimension)), np.float64)
        # Only the functions of N = 0 are not zero there. They come first, and the signs of their alpha alternate.
        coefficients = at_origin * self.span.abs_nu / self.span.abs_nu[0] * (-1.0) ** np.arange(self.span.count)
        return np.asarray(coefficients / np.linalg.norm(coefficients))
