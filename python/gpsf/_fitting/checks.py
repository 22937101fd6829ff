"""Says when a fit does not explain its samples."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from gpsf._inputs import Doubles

# A noise is often a rough guess, so a misfit below this is never warned of.
_TOLERATED_MISFIT = 2.0
# A correct model passes the limit on the misfit with a probability below exp(-14), which is one in a million.
_RARITY = 14.0
# Residuals are compared at so many points with those at the nearest of so many others.
_PROBES = 128
_NEIGHBOURS = 16_384
_FEWEST_PROBES = 40
# Noise differs between neighbours by as much as it differs from zero. A missed signal is taken to differ by this share of that.
_SMOOTH = 1 / 3


class FitWarning(UserWarning):
    """A fit does not explain its samples, so its values may be wrong. The message says what to change.

    Examples
    --------
    >>> import warnings
    >>> import gpsf
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", gpsf.FitWarning)  # Raise it as an exception.
    ...     field = gpsf.Basis(1, 5).span().fit([[0.0], [0.5]], [1.0, 2.0], noise=0.1)
    """


def misfit_limit(samples: int) -> float:
    """It comes from the bound of Laurent and Massart on the tail of the chi-squared distribution."""
    share = _RARITY / samples
    return max(_TOLERATED_MISFIT, math.sqrt(1 + 2 * math.sqrt(share) + 2 * share))


def are_smooth(points: Doubles, residuals_at: Callable[[NDArray[np.intp]], Doubles]) -> NDArray[np.bool_]:
    """For each column, whether the residuals of neighbouring points are too alike to be noise.

    An estimated noise takes up whatever the fit has missed, so this is all that shows such a miss.
    """
    candidates = np.unique(np.random.default_rng(0).choice(len(points), min(len(points), _NEIGHBOURS), replace=False))
    probes, coordinates = candidates[:: math.ceil(len(candidates) / _PROBES)], points[candidates].T.copy()

    def nearest(probe: int) -> int:
        distances = np.sum((coordinates - points[probe, :, None]) ** 2, axis=0)
        # A sample that is listed twice has the same noise both times.
        return int(candidates[np.argmin(np.where(distances > 0, distances, np.inf))])

    neighbours = np.array([nearest(probe) for probe in probes])
    here, there = residuals_at(probes), residuals_at(neighbours)
    are_alike = np.sum((here - there) ** 2, axis=0) < _SMOOTH**2 * np.sum(here**2 + there**2, axis=0)
    return np.asarray(are_alike & (len(np.unique(points[neighbours], axis=0)) >= _FEWEST_PROBES // 2))


def _remedies(*, is_scale_estimated: bool, has_prior: bool) -> str:
    larger_span = "a span with a larger bandlimit or a smaller min_nu"
    if not has_prior:
        return larger_span
    if is_scale_estimated:
        return f"{larger_span}, or scale=np.inf for plain least squares"
    return f'scale="estimate", or {larger_span}'


def too_large(ratio: float, *, is_scale_estimated: bool, has_prior: bool) -> str:
    return (
        f"the residuals of the fit are {ratio:.3g} times the noise, so its values may be wrong; "
        f"try {_remedies(is_scale_estimated=is_scale_estimated, has_prior=has_prior)}. "
        "If the noise is larger than you said, leave it out to have it estimated"
    )


def hidden_by_floor(noise: float) -> str:
    return (
        f"the functions that the span leaves out act as a noise of {noise:.3g}, which hides how the samples vary; "
        "subtract any large constant from them, or use a smaller scale or a smaller min_nu"
    )


def suppressed(share: float) -> str:
    return (
        f"the residuals of the fit are {share:.0%} of the samples, and the bandlimit is so small that the fit cannot "
        "use most functions of the span; to fit them as polynomials, pass scale=np.inf"
    )


def too_smooth(share: float, *, is_scale_estimated: bool) -> str:
    return (
        f"the residuals of the fit are {share:.0%} of the samples, and vary too smoothly to be noise, so the fit has "
        f"missed part of the field; try {_remedies(is_scale_estimated=is_scale_estimated, has_prior=True)}"
    )
