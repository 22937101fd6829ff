"""Estimates the noise sigma and the scale s as the most likely ones.

Let ``B = U S V^T`` and ``b = U^T y``. With the damping ``d = sigma / s`` and ``g = 1 + (S / d)^2``, minus twice the
logarithm of the likelihood of n samples is::

    sum(log g) + n log(sigma^2) + q / sigma^2,        q = sum(b^2 / g) + |y - U b|^2.

If neither is known, the most likely sigma for each d is ``sqrt(q / n)``. So it is always a search in d alone.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gpsf._inputs import Doubles

# The step of the scan in log d. No feature of the likelihood is narrower than about 1.
_STEP = 0.25
_REFINED_MINIMA = 3
# Each zoom divides the step by 8.
_ZOOMS = 6
# The noise shows only in combinations of the samples that have a small share of the signal's variance.
_QUIET = 0.1
_QUIET_NEEDED = 3


def _least(cost: Callable[[Doubles], Doubles], low: float, high: float) -> float:
    """Where a function is least in an interval. It may have several minima, so a scan comes first."""
    scan = np.linspace(low, high, math.ceil((high - low) / _STEP) + 1)
    costs = np.r_[np.inf, cost(scan), np.inf]
    minima = np.flatnonzero((costs[1:-1] <= costs[:-2]) & (costs[1:-1] <= costs[2:]))
    found = []
    for at in minima[np.argsort(costs[minima + 1])][:_REFINED_MINIMA]:
        best = scan[at]
        for zoom in range(_ZOOMS):
            near = np.clip(best + np.linspace(-_STEP, _STEP, 17) / 8**zoom, low, high)
            best = near[np.argmin(cost(near))]
        found.append(best)
    return float(found[int(np.argmin(cost(np.array(found))))])


class Likelihood(NamedTuple):
    """That of one set of samples: S, ``b^2``, ``|y - U b|^2`` and n. A complex set has the squares of both parts."""

    values: Doubles
    energies: Doubles
    leftover: float
    samples: int

    def check_noise_shows(self) -> None:
        variances = self.values**2
        loud = np.count_nonzero(variances >= _QUIET * variances.sum() / self.samples)
        if self.samples - loud < _QUIET_NEEDED:
            raise ValueError(
                f"there are too few samples ({self.samples}) to estimate the noise, since a field of this bandlimit "
                "could pass through almost any values at these points; give noise, or use more samples"
            )

    def _terms(self, log_dampings: Doubles) -> tuple[Doubles, Doubles]:
        """``sum(log g)`` and ``log q`` for each damping."""
        gains = 1 + (self.values * np.exp(-log_dampings)[:, None]) ** 2
        squares = (1 / gains) @ self.energies + self.leftover
        return np.log(gains).sum(axis=1), np.log(np.maximum(squares, 1e-300))

    def _search(self, log_noise: Callable[[Doubles, Doubles], Doubles | float], low: float, high: float) -> float:
        """The most likely damping between two. `log_noise` takes ``log d`` and ``log q``."""

        def cost(log_dampings: Doubles) -> Doubles:
            log_gains, log_squares = self._terms(log_dampings)
            log_variance = 2 * log_noise(log_dampings, log_squares)
            return log_gains + self.samples * log_variance + np.exp(np.minimum(log_squares - log_variance, 700))

        return math.exp(_least(cost, math.log(low), math.log(max(low, high))))

    def _largest_damping(self) -> float:
        """A signal this weak would not show in the samples. A weaker one would only make the error bars vanish."""
        return 3 * math.sqrt(float(np.linalg.norm(self.values**2)))

    def noise_and_scale(self, least_damping: float) -> tuple[float, float]:
        log_samples = math.log(self.samples)
        damping = self._search(lambda _, log_q: (log_q - log_samples) / 2, least_damping, self._largest_damping())
        noise = math.exp((self._terms(np.log([damping]))[1][0] - log_samples) / 2)
        return noise, noise / damping

    def scale(self, noise: float, least_damping: float) -> float:
        return noise / self._search(lambda *_: math.log(noise), least_damping, self._largest_damping())

    def noise(self, scale: float, least_damping: float) -> float:
        """The samples have a mean square of at most 1, so their noise is no larger than that."""
        return scale * self._search(lambda log_d, _: log_d + math.log(scale), least_damping, 1 / scale)
