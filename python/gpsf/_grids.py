"""Expansion of images and volumes."""

import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _native
from gpsf._filters import Response, filter_shape, sampled
from gpsf._inputs import Floats, Numbers, leading_shape, real, real_parts, whole
from gpsf._pickles import sealed_call
from gpsf._span import Span
from gpsf._stacks import Progress, Rotation, as_matrices, by_parts


def _warn_of_matrices(angles: Floats, dimension: int) -> None:
    """Warns if `angles` is a stack of orthogonal matrices, whose keyword has probably been left out."""
    if angles.shape[-2:] != (dimension, dimension) or not (angles.size and np.abs(angles).max() < 2):
        return
    if np.allclose(angles @ np.swapaxes(angles, -1, -2), np.eye(dimension), rtol=0, atol=1e-3):
        message = "the angles form an orthogonal matrix, and each entry is taken as an angle; to apply it, pass matrix="
        warnings.warn(message, stacklevel=3)


class _GridBasis:
    _dimension: ClassVar[int]

    def __init__(
        self, size: int, *, bandlimit: float | None = None, truncation: float = 1.0, progress: Progress = None
    ) -> None:
        """Build the basis. The class docstring describes the parameters."""
        self._size = whole(size, "size")
        self._truncation = truncation
        self._native = _native.Grid(self._dimension, self._size, bandlimit, truncation, progress)

    def __reduce__(self) -> tuple[Any, ...]:
        # Its tables are about as quick to make as to send.
        return sealed_call(type(self), (), self.size, bandlimit=self.bandlimit, truncation=self.truncation)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.size}, bandlimit={self.bandlimit}, truncation={self.truncation})"

    @property
    def size(self) -> int:
        """The number of pixels along each axis."""
        return self._size

    @property
    def bandlimit(self) -> float:
        """The bandlimit c, in radians per radius. Divide it by ``size // 2`` for radians per pixel."""
        return self._native.bandlimit

    @property
    def truncation(self) -> float:
        """The threshold that ``|nu| / sqrt(1 - |nu|^2)`` exceeds for every function in the basis."""
        return self._truncation

    @property
    def count(self) -> int:
        """The number of real basis functions, which is the length of a coefficient vector."""
        return self._native.count

    @property
    def indices(self) -> NDArray[np.int64]:
        """The angular order N, radial index n and harmonic m of each coefficient, with shape ``(count, 3)``.

        The number m is the position of the harmonic on the last axis of the result of `Radial.psi`.
        """
        return self.span.indices

    @property
    def span(self) -> Span:
        """The same functions in the same order, to be evaluated between the pixels.

        A point is ``(x, y)`` or ``(x, y, z)``, measured from the centre and divided by ``size // 2``. So
        ``span.field(coefficients)`` has the values of `synthesize` at the pixels. For a stack, transpose the coefficients.
        """
        return Span(self._native.span())

    def analyze(self, samples: ArrayLike, *, progress: Progress = None) -> Numbers:
        """Compute the inner products of images or volumes with the basis functions.

        Each coefficient is ``R^(-D) sum f(p) psi(p)``, where ``R = size // 2``, p is the position of a pixel
        divided by R, and the sum is over ``|p| <= 1``. This inverts `synthesize` only approximately. Use `expand`
        for the least-squares coefficients.

        Parameters
        ----------
        samples : array_like
            Images with shape ``(..., size, size)``, or volumes with shape ``(..., size, size, size)``.
        progress : callable, optional
            Called from time to time with the fraction of the work that is done, up to 1.

        Returns
        -------
        numpy.ndarray
            The coefficients, with shape ``(..., count)``.

        Raises
        ------
        ValueError
            If the shape is wrong or a sample is not finite.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> disk = gpsf.DiskBasis(17)
        >>> disk.analyze(np.ones((5, 17, 17))).shape == (5, disk.count)
        True
        """
        analyze = partial(_transform, self._native.analyze, self._item_shape, (self.count,))
        return by_parts(analyze, real_parts(samples, "the input"), progress)

    def synthesize(self, coefficients: ArrayLike, *, progress: Progress = None) -> Numbers:
        """Compute images or volumes from their coefficients, as ``f(p) = sum a psi(p)``.

        Parameters
        ----------
        coefficients : array_like
            Coefficients with shape ``(..., count)``.
        progress : callable, optional
            Called from time to time with the fraction of the work that is done, up to 1.

        Returns
        -------
        numpy.ndarray
            Images with shape ``(..., size, size)``, or volumes with shape ``(..., size, size, size)``. They are
            zero outside the disk or ball.

        Raises
        ------
        ValueError
            If the shape is wrong or a coefficient is not finite.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> disk = gpsf.DiskBasis(17)
        >>> disk.synthesize(np.ones((5, disk.count))).shape
        (5, 17, 17)
        """
        synthesize = partial(_transform, self._native.synthesize, (self.count,), self._item_shape)
        return by_parts(synthesize, real_parts(coefficients, "the input"), progress)

    def expand(self, samples: ArrayLike, tolerance: float | None = None, *, progress: Progress = None) -> Numbers:
        """Find the coefficients whose synthesis best fits each image or volume, by least squares.

        Parameters
        ----------
        samples : array_like
            Images with shape ``(..., size, size)``, or volumes with shape ``(..., size, size, size)``.
        tolerance : float, optional
            The iteration stops when the norm of ``analyze(residual)`` is at most this fraction of the norm of
            ``analyze(samples)``. The default is 1e-10 and the minimum is 1e-14. For float32 they are 1e-5 and 1e-6.
        progress : callable, optional
            Called from time to time with the fraction of the work that is done, up to 1.

        Returns
        -------
        numpy.ndarray
            The coefficients, with shape ``(..., count)``.

        Raises
        ------
        ValueError
            If the shape is wrong, a sample is not finite, or the tolerance is below the minimum.
        RuntimeError
            If the iteration does not converge, which can happen when ``truncation`` is well below 1.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> disk = gpsf.DiskBasis(17)
        >>> np.allclose(disk.expand(disk.synthesize(np.ones(disk.count))), 1)
        True
        """
        parts = real_parts(samples, "the input")
        if tolerance is None:
            tolerance = 1e-5 if parts[0].dtype == np.float32 else 1e-10
        expand = partial(_transform, partial(self._native.expand, tolerance), self._item_shape, (self.count,))
        return by_parts(expand, parts, progress)

    def filter(
        self, coefficients: ArrayLike, h: Response, *, tolerance: float = 1e-9, progress: Progress = None
    ) -> Numbers:
        """Apply a radial filter, such as a contrast transfer function (CTF), to coefficients.

        The filter multiplies the Fourier transform of each image or volume by ``h(|k|)``. Anything that it spreads
        outside the disk or ball is lost.

        Parameters
        ----------
        coefficients : array_like
            Coefficients with shape ``(..., count)``.
        h : callable
            The frequency response. It is called many times with a 1-D array of ``|k|`` in radians per pixel, and
            must return as many real values. To give each image its own filter, return the shape ``(..., k.size)``.
            The leading axes broadcast against those of ``coefficients``.
        tolerance : float, optional
            ``h`` is sampled until it is resolved to this fraction of its largest value. It may have jumps.
        progress : callable, optional
            Called from time to time with the fraction of the work that is done, up to 1.

        Returns
        -------
        numpy.ndarray
            The coefficients, with shape ``(..., count)``.

        Raises
        ------
        ValueError
            If a shape is wrong, or ``h`` cannot be resolved to the tolerance.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> disk = gpsf.DiskBasis(17)
        >>> coefficients = disk.analyze(np.eye(17))
        >>> blurred = disk.filter(coefficients, lambda k: np.exp(-(k**2)))
        >>> bool(np.linalg.norm(blurred) < np.linalg.norm(coefficients))
        True
        """
        own = filter_shape(h, self._highest_frequency)
        parts, stack = self._copies(coefficients, own)
        filters = sampled(self._native, h, own, own if math.prod(own) == 1 else stack, tolerance)
        return by_parts(partial(_in_place, self._native.filter, filters), parts, progress)

    def filter_matrices(self, h: Response, *, tolerance: float = 1e-9) -> list[NDArray[np.float64]]:
        """Compute the matrices that `filter` applies, one for each angular order N.

        Each matrix is symmetric, acts on the radial index n, and is the same for every harmonic of its order.

        Parameters
        ----------
        h : callable
            The frequency response, as in `filter`.
        tolerance : float, optional
            The accuracy to which ``h`` is sampled, as in `filter`.

        Returns
        -------
        list of numpy.ndarray
            The square matrices, starting at N = 0. If ``h`` returns several filters, each array has their leading
            axes.

        Raises
        ------
        ValueError
            If ``h`` returns a wrong shape or cannot be resolved to the tolerance.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> first = gpsf.DiskBasis(17).filter_matrices(np.ones_like)[0]
        >>> np.allclose(first, np.eye(len(first)))
        True
        """
        shape = filter_shape(h, self._highest_frequency)
        if not math.prod(shape):
            raise ValueError(f"the filter has the leading shape {shape}, which is empty")
        matrices = self._native.filter_matrices(sampled(self._native, h, shape, shape, tolerance))
        sides = [math.isqrt(matrix.size // math.prod(shape)) for matrix in matrices]
        return [matrix.reshape(*shape, side, side) for matrix, side in zip(matrices, sides, strict=True)]

    def rotate(
        self,
        coefficients: ArrayLike,
        angle: ArrayLike | None = None,
        *,
        matrix: ArrayLike | Rotation | None = None,
        progress: Progress = None,
    ) -> Numbers:
        """Rotate or reflect images or volumes by transforming their coefficients.

        Give either ``angle`` or ``matrix``. A stack of angles or matrices broadcasts against the leading axes of
        ``coefficients``.

        Parameters
        ----------
        coefficients : array_like
            Coefficients with shape ``(..., count)``.
        angle : array_like, optional
            The angle in radians, from the last array axis (x) towards the one before it (y). A volume rotates about
            its first axis (z). Angles that form an orthogonal matrix raise a warning.
        matrix : array_like or scipy.spatial.transform.Rotation, optional
            An orthogonal matrix R, which is 2 x 2 for a disk and 3 x 3 for a ball. It may be a reflection. The
            function ``f(p)`` becomes ``f(R^T p)``, where p is (x, y) or (x, y, z), the reverse of the order of the
            array axes.
        progress : callable, optional
            Called from time to time with the fraction of the work that is done, up to 1.

        Returns
        -------
        numpy.ndarray
            The coefficients, with shape ``(..., count)``.

        Raises
        ------
        TypeError
            If both or neither of ``angle`` and ``matrix`` are given.
        ValueError
            If a shape is wrong or a matrix is not orthogonal.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> disk = gpsf.DiskBasis(17)
        >>> image = np.random.default_rng(0).random((17, 17))
        >>> rotated = disk.rotate(disk.analyze(image), np.pi / 2)
        >>> np.allclose(rotated, disk.analyze(np.rot90(image, -1)))
        True
        """
        if angle is not None and matrix is None:
            if isinstance(angle, Rotation):
                raise TypeError("angle must be real numbers; to apply a Rotation, pass it as matrix=")
            angles = real(angle, "angle")
            _warn_of_matrices(angles, self._dimension)
            parts, stack = self._copies(coefficients, angles.shape)
            return by_parts(partial(_in_place, self._native.rotate, _doubles(angles, stack)), parts, progress)
        if angle is not None or matrix is None:
            raise TypeError("give either an angle or a matrix, and not both")

        matrices = real(as_matrices(matrix), "matrix")
        square = (self._dimension, self._dimension)
        parts, stack = self._copies(coefficients, leading_shape(matrices, square, "matrix"))
        rotate = partial(_in_place, self._native.rotate_by_matrix, _doubles(matrices, stack + square))
        return by_parts(rotate, parts, progress)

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


class DiskBasis(_GridBasis):
    """A basis of generalized prolate spheroidal functions for square images, indexed ``[y, x]``.

    The functions are real and orthonormal on the unit disk. Its centre is at index ``size // 2`` on each axis, and
    its radius is ``size // 2`` pixels.

    Parameters
    ----------
    size : int
        The number of pixels along each axis, from 2 to 1025.
    bandlimit : float, optional
        The bandlimit c, at most ``pi * size / 2``. The default is the Nyquist limit, ``pi * (size // 2)``.
    truncation : float, optional
        A function is kept if ``|nu| / sqrt(1 - |nu|^2)`` is above this threshold, where ``|nu|^2`` is the fraction
        of its energy inside the band. The range is 1e-8 to 1e8, and a smaller value keeps more functions.
    progress : callable, optional
        Called from time to time with the fraction of the construction that is done, up to 1.

    Raises
    ------
    ValueError
        If an argument is out of range.
    MemoryError
        If there is not enough memory for this size.

    Notes
    -----
    Input in float32 is transformed in float32. The first transform in each precision takes longer, because it
    builds its tables. Complex input gives complex output: the real and imaginary parts are transformed separately.

    Examples
    --------
    >>> import numpy as np
    >>> import gpsf
    >>> disk = gpsf.DiskBasis(33)
    >>> y, x = np.mgrid[-16:17, -16:17]
    >>> image = np.exp(-(x**2 + y**2) / 10)
    >>> np.allclose(disk.synthesize(disk.analyze(image)), image, atol=1e-6)
    True
    """

    _dimension = 2


class BallBasis(_GridBasis):
    """A basis of generalized prolate spheroidal functions for cubic volumes, indexed ``[z, y, x]``.

    The functions are real and orthonormal on the unit ball. Its centre is at index ``size // 2`` on each axis, and
    its radius is ``size // 2`` voxels. Subtract any constant background first: the default truncation drops the functions
    that live at the rim, so a volume that is not zero there comes back wrong everywhere.

    Parameters
    ----------
    size : int
        The number of voxels along each axis, from 2 to 513.
    bandlimit : float, optional
        The bandlimit c, at most ``pi * size / 2``. The default is the Nyquist limit, ``pi * (size // 2)``.
    truncation : float, optional
        A function is kept if ``|nu| / sqrt(1 - |nu|^2)`` is above this threshold, where ``|nu|^2`` is the fraction
        of its energy inside the band. The range is 1e-8 to 1e8, and a smaller value keeps more functions.
    progress : callable, optional
        Called from time to time with the fraction of the construction that is done, up to 1.

    Raises
    ------
    ValueError
        If an argument is out of range.
    MemoryError
        If there is not enough memory for this size.

    Notes
    -----
    Input in float32 is transformed in float32. The first transform in each precision takes longer, because it
    builds its tables. Complex input gives complex output: the real and imaginary parts are transformed separately.

    Examples
    --------
    >>> import numpy as np
    >>> import gpsf
    >>> ball = gpsf.BallBasis(9)
    >>> ball.synthesize(ball.analyze(np.ones((9, 9, 9)))).shape
    (9, 9, 9)
    """

    _dimension = 3
