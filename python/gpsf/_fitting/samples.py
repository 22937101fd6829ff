"""Checks the samples, the noise and the scale that a caller gives to a fit."""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf._columns import Columns, columns_of, refuse_rows
from gpsf._fitting.system import may_repeat
from gpsf._inputs import Doubles, real

Sets = NDArray[np.intp]
Scale = float | Literal["estimate", "mean square"]
_CHUNK = 1 << 14


class Samples(NamedTuple):
    """Several sets of samples at the same points. A complex set has two columns."""

    points: Doubles
    # It has axes for the points, for the rows of each point, and for the columns.
    values: Doubles
    # The shape of the sets, and whether they are complex. Its matrix is not used.
    layout: Columns
    # The root mean square of the modulus of each set.
    sizes: Doubles

    @property
    def length(self) -> int:
        """The number of samples in a set, with one for each coordinate of a gradient."""
        return int(self.values.shape[0] * self.values.shape[1])

    @property
    def parts(self) -> int:
        return 1 + self.layout.is_complex

    def columns(self, sets: Sets) -> Sets:
        return np.concatenate([sets + part * len(self.sizes) for part in range(self.parts)])

    def by_set(self, of_columns: Doubles) -> Doubles:
        """Adds up the real and the imaginary column of each set, which are on the last axis."""
        return np.asarray(np.sum(np.split(of_columns, self.parts, axis=-1), axis=0))

    def spreads(self) -> Doubles:
        """About the root mean square of each set around its mean, as a share of its size."""
        some = self.values[:: math.ceil(len(self.values) / _CHUNK)]
        units = np.tile(np.where(self.sizes > 0, self.sizes, 1.0), self.parts)
        return np.sqrt(self.by_set(np.mean(np.var(some / units, axis=0), axis=0)))

    def without_copies(self) -> "Samples":
        """Each point once, if its repeats are all exact copies. They would otherwise prove that there is no noise."""
        if not may_repeat(self.points):
            return self
        points, firsts, owners = np.unique(self.points, axis=0, return_index=True, return_inverse=True)
        values = self.values[firsts]
        are_copies = np.array_equal(values[owners.reshape(-1)], self.values)
        return _with_sizes(points, values, self.layout) if are_copies else self


def _with_sizes(points: Doubles, values: Doubles, layout: Columns) -> Samples:
    if len(points) == 0:
        raise ValueError("there are no samples to fit")
    samples = Samples(points, values, layout._replace(matrix=np.empty((0, 0))), np.empty(0))
    largest = np.maximum(values.max(axis=(0, 1)), -values.min(axis=(0, 1)))
    units = np.max(np.split(largest, samples.parts), axis=0)
    divisors = np.tile(np.where(units > 0, units, 1.0), samples.parts)
    squares = np.zeros(len(divisors))
    for start in range(0, len(values), _CHUNK):
        squares += np.sum((values[start : start + _CHUNK] / divisors) ** 2, axis=(0, 1))
    return samples._replace(sizes=units * np.sqrt(samples.by_set(squares) / samples.length))


def of_values(points: Doubles, stack: tuple[int, ...], values: ArrayLike) -> Samples:
    """`stack` has the axes that the points had before they were flattened."""
    columns = columns_of(values, stack, "values", "point")
    return _with_sizes(points, columns.matrix[:, None], columns)


def of_gradients(points: Doubles, stack: tuple[int, ...], gradients: ArrayLike) -> Samples:
    columns, dimension = columns_of(gradients, stack, "gradients", "point"), points.shape[1]
    if columns.shape[-1:] != (dimension,):
        raise ValueError(
            f"the gradients have the shape {(*stack, *columns.shape)}, and must have the shape {(*stack, dimension)}, "
            "with a last axis for the coordinates; several sets of them go on further axes before that one"
        )
    values = columns.matrix.reshape(len(points), columns.matrix.shape[1] // dimension, dimension).swapaxes(1, 2)
    return _with_sizes(points, values, columns._replace(shape=columns.shape[:-1]))


def checked_noise(noise: ArrayLike | None, shapes: list[tuple[int, ...]]) -> Doubles | None:
    """One number, or an array of one of `shapes`. The first of them has one for each point."""
    if noise is None:
        return None
    if isinstance(noise, str):
        raise TypeError(f"noise must be real numbers, not {noise!r}; leave it out to have it estimated")
    given = real(noise, "noise").astype(np.float64, copy=False)
    if given.shape not in [(), *shapes]:
        raise ValueError(
            f"noise has the shape {given.shape}, and must be one number or have the shape "
            f"{' or '.join(map(str, shapes))}; fit sets of samples with different noises one at a time"
        )
    by_point = given.reshape(math.prod(shapes[0]) if given.ndim else 1, -1)
    is_bad = ~((by_point > 0) & np.isfinite(by_point))
    if given.ndim == 0 and is_bad.any():
        raise ValueError(f"noise must be positive and finite, and is {given}")
    refuse_rows(is_bad, by_point, "each noise must be positive and finite")
    return given


def checked_scale(scale: object, default: Scale) -> Scale:
    if scale is None:
        return default
    if isinstance(scale, str) and scale == "estimate":
        return "estimate"
    rule = 'scale must be one positive number, np.inf or "estimate"'
    number = np.asarray(scale)
    if number.dtype.kind not in "iuf" or number.ndim or not number > 0 or np.ma.is_masked(scale):
        raise ValueError(f"{rule}, and is {scale!r}")
    return float(number)
