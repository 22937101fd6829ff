"""The bandlimited functions that have the largest share of their energy in a region.

In the ball, the kernel of the band is ``sum |nu|^2 psi(x) psi(x')``. So for points with quadrature weights w, let
``diag(sqrt w) A diag(|nu|) = U S V^T``. The shares are ``S^2``, and the coefficients are ``|nu| V / S``.
"""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from gpsf._columns import refuse_rows
from gpsf._fitting import solver
from gpsf._fitting.model import Functions, Model
from gpsf._fitting.system import System
from gpsf._inputs import Doubles, real

# A function is larger outside the region than inside by about 1/S, and so are its rounding errors.
_LEAST_RELATIVE_VALUE = 1e-10
# No rough quadrature overstates the size of a region by this much.
_MOST_VOLUMES = 5


def checked_weights(weights: ArrayLike, stack: tuple[int, ...], dimension: int) -> Doubles:
    """A column with the weight of each point. A warning goes to the caller of the method that calls it."""
    given = real(weights, "weights").astype(np.float64, copy=False)
    if given.shape not in ((), stack):
        raise ValueError(f"weights has the shape {given.shape}, and must be one number or have the shape {stack}")
    column = np.broadcast_to(given, stack).reshape(-1, 1)
    refuse_rows(~((column >= 0) & np.isfinite(column)), column, "each weight must be finite and not negative")
    if not column.any():
        raise ValueError("the region is empty, because no point has a positive weight")
    total, volume = float(column.sum()), math.pi ** (dimension / 2) / math.gamma(dimension / 2 + 1)
    if total > _MOST_VOLUMES * volume:
        warnings.warn(
            f"the weights add up to {total:.3g}, but the whole ball has the volume {volume:.3g}, so the ratios can be "
            "far above 1; give each point the length, area or volume that it stands for in the unit ball",
            stacklevel=3,
        )
    return column


def _signs(region: System, unknowns: Doubles) -> Doubles:
    """The sign of each function at the first point where its size is half of its root mean square over the region.

    The points are sorted by their coordinates, so their order does not matter.
    """
    inside = np.flatnonzero(region.weights[:, 0] > 0)
    order = inside[np.lexsort(region.points[inside].T[::-1])]
    least, signs = 0.5 / np.sqrt(region.squared_weights()), np.zeros(unknowns.shape[1])
    for start in range(0, len(order), 512):
        unsigned = np.flatnonzero(signs == 0)
        if len(unsigned) == 0:
            break
        values = region.rows_at(region.points[order[start : start + 512]]) @ unknowns[:, unsigned]
        large = np.where(np.abs(values) >= least, values, 0.0)
        signs[unsigned] = np.sign(large[np.argmax(large != 0, axis=0), np.arange(len(unsigned))])
    return signs


def concentrate(span: Functions, points: Doubles, weights: Doubles, count: int | None) -> tuple[Doubles, Doubles]:
    """The shares, from the largest, and a column of coefficients for each."""
    if count == 0:
        raise ValueError("count must be at least 1")
    nu = span.abs_nu

    def rows_at(points: Doubles) -> Doubles:
        return np.asarray(span.matrix(points) * nu, np.float64)

    unit = np.sqrt(weights.max())
    region = System(span.count, rows_at, points, np.sqrt(weights) / unit, np.empty((len(points), 1, 0)), np.empty(0))
    spectrum = solver.decompose(region)
    least = max(0.5 * Model(span).least_nu(), _LEAST_RELATIVE_VALUE * unit * spectrum.values[0])
    held = int(np.count_nonzero(unit * spectrum.values > least))
    if held == 0:
        raise ValueError(
            f"the region is too small to hold any function: its largest concentration ratio is below {least**2:.1e}, "
            "which is the least that this span resolves. Check the weights, or use a smaller min_nu"
        )
    if held < (count or 0):
        raise ValueError(
            f"count={count} is more than the region can hold: only {held} functions have a concentration ratio above "
            f"{least**2:.1e}, which is the least that this span resolves. Ask for fewer, or use more points, a larger "
            "bandlimit or a smaller min_nu"
        )
    kept = slice(count or held)
    unknowns = spectrum.vectors[:, kept] / spectrum.values[kept]
    return (unit * spectrum.values[kept]) ** 2, nu[:, None] * unknowns * _signs(region, unknowns) / unit
