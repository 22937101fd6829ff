"""A weighted least-squares problem ``B u = y``, whose matrix is made a block of rows at a time and is never held whole."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from gpsf._inputs import Doubles

BLOCK_ROWS = 2048


def may_repeat(points: Doubles) -> bool:
    """False if no point is given twice. It needs far less time and memory than finding those that are."""
    keys = np.zeros(len(points))
    for coordinates in points.T:
        keys *= np.pi
        keys += coordinates
    keys.sort()
    return bool(np.any(keys[1:] == keys[:-1]))


class System(NamedTuple):
    """Each point gives one row, or one for each coordinate of a gradient. Each column of y is a problem of its own."""

    unknowns: int
    # The rows of some points, before they are weighted.
    rows_at: Callable[[Doubles], Doubles]
    points: Doubles
    # These two have an axis for the points and one for their rows. The values have a third, for the columns of y.
    weights: Doubles
    values: Doubles
    # What each column is divided by, so that its squares cannot overflow.
    sizes: Doubles
    # A bound on the norm of a row before it is weighted, and the share of its square that the largest direction is expected to have.
    row_norm: float = 1.0
    largest_share: float = 1.0
    # For each column, the weighted squares that were lost by merging repeated points.
    scatter: Doubles | float = 0.0

    @property
    def length(self) -> int:
        """The number of rows."""
        return self.weights.size

    def squared_weights(self) -> float:
        return float(np.einsum("ij,ij->", self.weights, self.weights))

    def squared_norm(self) -> float:
        """A bound on the square of the norm of B."""
        return self.row_norm**2 * self.squared_weights()

    def blocks(self, length: int = BLOCK_ROWS) -> Iterator[tuple[Doubles, Doubles]]:
        """The rows of B and of y."""
        step = length // self.weights.shape[1]
        for start in range(0, len(self.points), step):
            own = slice(start, start + step)
            rows, weights = self.rows_at(self.points[own]), self.weights[own].reshape(-1, 1)
            rows *= weights
            yield rows, weights * (self.values[own].reshape(len(rows), len(self.sizes)) / self.sizes)

    def residuals(self, solution: Doubles) -> tuple[Doubles, Doubles]:
        """For each column, the sum of the squares of ``r = y - B u``, and ``B^T r``."""
        squares, descent = np.zeros(len(self.sizes)) + self.scatter, np.zeros_like(solution)
        for rows, targets in self.blocks():
            targets -= rows @ solution
            squares += np.sum(targets**2, axis=0)
            descent += rows.T @ targets
        return squares, descent

    def merged(self) -> "System":
        """The same problem, with the weighted mean of the samples of each point that is given more than once.

        Rounding would make equal rows differ, and with little damping the solution would use that to follow their scatter.
        """
        if not may_repeat(self.points):
            return self
        points, owners = np.unique(self.points, axis=0, return_inverse=True)
        owners = owners.reshape(-1)

        def totals(terms: Doubles) -> Doubles:
            sums = np.zeros((len(points), *terms.shape[1:]))
            np.add.at(sums, owners, terms)
            return sums

        precisions, values = self.weights[..., None] ** 2, self.values / self.sizes
        total = totals(precisions)
        means = totals(precisions * values) / np.where(total > 0, total, 1.0)
        scatter = np.sum(precisions * (values - means[owners]) ** 2, axis=(0, 1))
        weights, sizes = np.sqrt(total[..., 0]), np.ones_like(self.sizes)
        return self._replace(points=points, weights=weights, values=means, sizes=sizes, scatter=scatter)
