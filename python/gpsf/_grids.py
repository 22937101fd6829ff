"""Expansion of images and volumes."""

from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _native
from gpsf._inputs import Floats, leading_shape, real, whole
from gpsf._native import Direction, Shape


class _GridBasis:
    _shape: ClassVar[Shape]
    _dimension: ClassVar[int]

    def __init__(self, size: int, *, bandlimit: float | None = None, truncation: float = 1.0) -> None:
        """The centre is pixel `size // 2` on each axis, and the radius is `size // 2` pixels.

        `bandlimit` is by default the Nyquist limit, pi (size // 2). A function is kept if
        |nu| / sqrt(1 - |nu|^2) is above `truncation`, so a smaller one keeps more.
        """
        self._size = whole(size, "size")
        self._truncation = truncation
        self._native = _native.Grid(self._shape, self._size, bandlimit, truncation)

    def __reduce__(self) -> tuple[Any, ...]:
        # Its tables are about as quick to make as to send.
        return partial(type(self), bandlimit=self.bandlimit, truncation=self.truncation), (self.size,)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.size}, bandlimit={self.bandlimit}, truncation={self.truncation})"

    @property
    def size(self) -> int:
        """The pixels across."""
        return self._size

    @property
    def bandlimit(self) -> float:
        """c, in radians over the radius."""
        return self._native.bandlimit

    @property
    def truncation(self) -> float:
        """The least |nu| / sqrt(1 - |nu|^2)."""
        return self._truncation

    @property
    def count(self) -> int:
        """The number of real basis functions."""
        return self._native.count

    @property
    def indices(self) -> NDArray[np.int64]:
        """(N, n, m) of each coefficient, in the shape (count, 3). m counts harmonics as `Radial.psi` does."""
        return self._native.indices().reshape(-1, 3)

    def analyze(self, samples: ArrayLike) -> Floats:
        """The coefficients of each image or volume: (..., L, L) or (..., L, L, L) -> (..., count)."""
        return self._transform(Direction.ANALYSIS, samples, before=self._item_shape, after=(self.count,))

    def synthesize(self, coefficients: ArrayLike) -> Floats:
        """The image or volume of each vector of coefficients. It is zero outside the disk or the ball."""
        return self._transform(Direction.SYNTHESIS, coefficients, before=(self.count,), after=self._item_shape)

    def rotate(self, coefficients: ArrayLike, angle: ArrayLike) -> Floats:
        """The coefficients after a turn by `angle` radians, from the last axis (x) towards the one before (y).

        `angle` is one number, or broadcasts against the stack. A volume turns about its first axis (z).
        """
        array = real(coefficients, "coefficients")
        angles = real(angle, "angle")
        shape = np.broadcast_shapes(leading_shape(array, (self.count,), "coefficients"), angles.shape)
        turned = np.array(np.broadcast_to(array, (*shape, self.count)), order="C")
        self._native.rotate(turned.reshape(-1), np.broadcast_to(angles, shape).astype(np.float64).ravel())
        return turned

    @property
    def _item_shape(self) -> tuple[int, ...]:
        return (self.size,) * self._dimension

    def _transform(
        self, direction: Direction, stack: ArrayLike, before: tuple[int, ...], after: tuple[int, ...]
    ) -> Floats:
        array = real(stack, "the input")
        result = np.empty(leading_shape(array, before, "the input") + after, array.dtype)
        self._native.transform(direction, array.reshape(-1), result.reshape(-1))
        return result


class DiskBasis(_GridBasis):
    """The functions on the disk in images of `size` x `size` pixels, indexed [y, x], for a size from 2 to 513."""

    _shape = Shape.DISK
    _dimension = 2


class BallBasis(_GridBasis):
    """The functions on the ball in volumes of `size` voxels across, indexed [z, y, x], for a size from 2 to 257."""

    _shape = Shape.BALL
    _dimension = 3
