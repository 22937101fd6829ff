"""Expansion of images and volumes."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _native
from gpsf._filters import Response, filter_shape, sampled
from gpsf._inputs import Floats, leading_shape, real, real_parts, whole
from gpsf._native import Shape

Progress = Callable[[float], object] | None
# Real for real input, and complex for complex input.
Numbers = NDArray[Any]


@runtime_checkable
class _Rotation(Protocol):
    """SciPy's `Rotation`, or its like."""

    def as_matrix(self) -> ArrayLike: ...


class _GridBasis:
    _shape: ClassVar[Shape]
    _dimension: ClassVar[int]

    def __init__(
        self, size: int, *, bandlimit: float | None = None, truncation: float = 1.0, progress: Progress = None
    ) -> None:
        """The centre is pixel `size // 2` on each axis, and the radius is `size // 2` pixels.

        `bandlimit` is by default the Nyquist limit, pi (size // 2). A function is kept if
        |nu| / sqrt(1 - |nu|^2) is above `truncation`, so a smaller one keeps more.

        Here and in the methods, `progress` is called now and then with the share that is done, up to 1.
        The first transform in each precision also makes its tables.

        Images, volumes and coefficients may be complex. The basis functions are real, so the real and imaginary
        parts are transformed separately, and the result is complex too.
        """
        self._size = whole(size, "size")
        self._truncation = truncation
        self._native = _native.Grid(self._shape, self._size, bandlimit, truncation, progress)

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
        indices = np.zeros((self.count, 3), np.int64)
        self._native.indices(indices.reshape(-1))
        return indices

    def analyze(self, samples: ArrayLike, *, progress: Progress = None) -> Numbers:
        """The coefficients of each image or volume: (..., L, L) or (..., L, L, L) -> (..., count)."""
        analyze = partial(_transform, self._native.analyze, self._item_shape, (self.count,))
        return _by_parts(analyze, real_parts(samples, "the input"), progress)

    def synthesize(self, coefficients: ArrayLike, *, progress: Progress = None) -> Numbers:
        """The image or volume of each vector of coefficients. It is zero outside the disk or the ball."""
        synthesize = partial(_transform, self._native.synthesize, (self.count,), self._item_shape)
        return _by_parts(synthesize, real_parts(coefficients, "the input"), progress)

    def expand(self, samples: ArrayLike, tolerance: float | None = None, *, progress: Progress = None) -> Numbers:
        """The coefficients whose synthesis is nearest to each image or volume, by least squares.

        It stops once the analysis of the difference is `tolerance` times that of the item: by default 1e-10, or 1e-5
        for float32. The least is 1e-14, or 1e-6. If that is not reached it raises RuntimeError.
        """
        parts = real_parts(samples, "the input")
        if tolerance is None:
            tolerance = 1e-5 if parts[0].dtype == np.float32 else 1e-10
        expand = partial(_transform, partial(self._native.expand, tolerance), self._item_shape, (self.count,))
        return _by_parts(expand, parts, progress)

    def filter(
        self, coefficients: ArrayLike, h: Response, *, tolerance: float = 1e-9, progress: Progress = None
    ) -> Numbers:
        """The coefficients after their Fourier transform is multiplied by h(|k|), as by a CTF.

        `h` is called many times, with a flat array of |k| in radians a pixel. It returns as many real values, or for a
        filter for each item, (..., k.size), which broadcasts against the stack. It is sampled until it is resolved to
        `tolerance` of its largest value, jumps too. If it cannot be, ValueError is raised.
        """
        own = filter_shape(h, self._highest_frequency)
        parts, stack = self._copies(coefficients, own)
        filters = sampled(self._native, h, own, own if math.prod(own) == 1 else stack, tolerance)
        return _by_parts(partial(_in_place, self._native.filter, filters), parts, progress)

    def filter_matrices(self, h: Response, *, tolerance: float = 1e-9) -> list[NDArray[np.float64]]:
        """For each order N, the symmetric matrix that `filter` applies along n, for every harmonic alike.

        For several filters each has their leading axes too.
        """
        shape = filter_shape(h, self._highest_frequency)
        if not math.prod(shape):
            raise ValueError(f"the filter has the leading shape {shape}, which holds none")
        matrices = self._native.filter_matrices(sampled(self._native, h, shape, shape, tolerance))
        sides = [math.isqrt(matrix.size // math.prod(shape)) for matrix in matrices]
        return [matrix.reshape(*shape, side, side) for matrix, side in zip(matrices, sides, strict=True)]

    def rotate(
        self,
        coefficients: ArrayLike,
        angle: ArrayLike | None = None,
        *,
        matrix: ArrayLike | _Rotation | None = None,
        progress: Progress = None,
    ) -> Numbers:
        """The coefficients after a turn by `angle`, or by `matrix`. Either is one for all, or broadcasts against the stack.

        `angle` is in radians, from the last axis (x) towards the one before (y). A volume turns about its first (z).

        `matrix` is an orthogonal R, so a mirror too, or a SciPy `Rotation`. It is 2 x 2 for a disk and 3 x 3 for a ball.
        Then f(p) becomes f(R^T p), where p is (x, y, z): the reverse of the order of an array's axes.
        """
        if angle is not None and matrix is None:
            angles = real(angle, "angle")
            parts, stack = self._copies(coefficients, angles.shape)
            return _by_parts(partial(_in_place, self._native.rotate, _doubles(angles, stack)), parts, progress)
        if angle is not None or matrix is None:
            raise TypeError("give either an angle or a matrix, and not both")

        matrices = real(matrix.as_matrix() if isinstance(matrix, _Rotation) else matrix, "matrix")
        square = (self._dimension, self._dimension)
        parts, stack = self._copies(coefficients, leading_shape(matrices, square, "matrix"))
        rotate = partial(_in_place, self._native.rotate_by_matrix, _doubles(matrices, stack + square))
        return _by_parts(rotate, parts, progress)

    @property
    def _item_shape(self) -> tuple[int, ...]:
        return (self.size,) * self._dimension

    @property
    def _highest_frequency(self) -> float:
        return self.bandlimit / (self.size // 2)

    def _copies(self, coefficients: ArrayLike, other: tuple[int, ...]) -> tuple[list[Floats], tuple[int, ...]]:
        """A copy of each part of a stack, broadcast against another shape; and the leading axes that they then have."""
        parts = real_parts(coefficients, "coefficients")
        stack = np.broadcast_shapes(leading_shape(parts[0], (self.count,), "coefficients"), other)
        return [np.array(np.broadcast_to(part, (*stack, self.count)), order="C") for part in parts], stack


def _doubles(array: Floats, shape: tuple[int, ...]) -> NDArray[np.float64]:
    return np.broadcast_to(array, shape).astype(np.float64).ravel()


def _transform(
    write: Callable[[Floats, Floats, Progress], None],
    before: tuple[int, ...],
    after: tuple[int, ...],
    stack: Floats,
    progress: Progress,
) -> Floats:
    result = np.zeros(leading_shape(stack, before, "the input") + after, stack.dtype)
    write(stack.reshape(-1), result.reshape(-1), progress)
    return result


def _in_place(change: Callable[[Floats, Any, Progress], None], how: Any, stack: Floats, progress: Progress) -> Floats:
    change(stack.reshape(-1), how, progress)
    return stack


def _by_parts(work: Callable[[Floats, Progress], Floats], parts: list[Floats], progress: Progress) -> Numbers:
    """Applies a real linear map to a real array, or to the two parts of a complex one."""
    if len(parts) == 1:
        return work(parts[0], progress)

    def half(before: float) -> Progress:
        return None if progress is None else lambda share: progress(before + share / 2)

    real_part = work(parts[0], half(0.0))
    result = real_part.astype(np.result_type(real_part, np.complex64))
    result.imag = work(parts[1], half(0.5))
    return result


class DiskBasis(_GridBasis):
    """The functions on the disk in images of `size` x `size` pixels, indexed [y, x], for a size from 2 to 1025."""

    _shape = Shape.DISK
    _dimension = 2


class BallBasis(_GridBasis):
    """The functions on the ball in volumes of `size` voxels across, indexed [z, y, x], for a size from 2 to 513."""

    _shape = Shape.BALL
    _dimension = 3
