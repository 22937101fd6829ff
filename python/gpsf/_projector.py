"""Projections of a volume."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gpsf._grids import BallBasis, DiskBasis
from gpsf._inputs import Doubles, Floats, Numbers, leading_shape, real, real_parts
from gpsf._memory import check_room
from gpsf._stacks import Progress, Rotation, as_matrices, by_parts


class Projector:
    """Takes the coefficients of a volume to those of its projections, with no interpolation.

    The image of a view is the integral along z, in pixels, of the volume ``ball.rotate(coefficients, matrix=rotation)``.
    So for a well resolved volume, it is the sum of the rotated voxels over their first axis.

    Parameters
    ----------
    ball : BallBasis
        The basis of the volumes.
    progress : callable, optional
        Called from time to time with the fraction of the construction that is done, up to 1.

    Raises
    ------
    TypeError
        If ``ball`` is not a `BallBasis`.
    MemoryError
        If there is not enough memory for its matrices, whose size grows as the fourth power of ``ball.size``.

    Examples
    --------
    >>> import numpy as np
    >>> import gpsf
    >>> z, y, x = np.mgrid[-16:17, -16:17, -16:17]
    >>> volume = np.exp(-((x - 3) ** 2 + y**2 + z**2) / 10)
    >>> ball = gpsf.BallBasis(33)
    >>> projector = gpsf.Projector(ball)
    >>> image = projector.project(ball.analyze(volume), np.eye(3))
    >>> np.allclose(projector.disk.synthesize(image), volume.sum(axis=0), atol=1e-5)
    True
    """

    def __init__(self, ball: BallBasis, *, progress: Progress = None) -> None:
        if not isinstance(ball, BallBasis):
            raise TypeError(f"a Projector needs the BallBasis of the volumes, not {ball!r:.60}")
        self._ball = ball
        self._disk = DiskBasis(ball.size, bandlimit=ball.bandlimit, truncation=ball.truncation)
        self._native = ball._native.projections(self._disk._native, progress)

    def __reduce__(self) -> tuple[Any, ...]:
        # Its matrices are about as quick to make as to send.
        return type(self), (self.ball,)

    def __repr__(self) -> str:
        return f"Projector({self.ball})"

    @property
    def ball(self) -> BallBasis:
        """The basis of the volumes."""
        return self._ball

    @property
    def disk(self) -> DiskBasis:
        """The basis of the images. It has the size, the bandlimit and the truncation of the ball."""
        return self._disk

    def project(
        self, coefficients: ArrayLike, rotations: ArrayLike | Rotation, *, progress: Progress = None
    ) -> Numbers:
        """Compute the coefficients of the projections of one volume.

        Parameters
        ----------
        coefficients : array_like
            The real or complex coefficients of the volume, with shape ``(ball.count,)``.
        rotations : array_like or scipy.spatial.transform.Rotation
            An orthogonal matrix for each view, with shape ``(..., 3, 3)``, as `BallBasis.rotate` takes them.
            Mirrors are allowed.
        progress : callable, optional
            Called from time to time with the fraction of the work that is done, up to 1.

        Returns
        -------
        numpy.ndarray
            The coefficients of the images, with shape ``(..., disk.count)``, in the precision of ``coefficients``.

        Raises
        ------
        ValueError
            If a shape is wrong, a number is not finite, or a matrix is not orthogonal.
        MemoryError
            If the images would not fit in memory.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> projector = gpsf.Projector(gpsf.BallBasis(9))
        >>> images = projector.project(np.ones(projector.ball.count), [np.eye(3), -np.eye(3)])
        >>> images.shape == (2, projector.disk.count)
        True
        """
        parts, given = real_parts(coefficients, "coefficients"), as_matrices(rotations)
        if parts[0].shape != (self.ball.count,):
            raise ValueError(
                f"the coefficients have the shape {parts[0].shape}, and those of one volume must have the shape "
                f"({self.ball.count},)"
            )
        # A complex result is made beside one of its parts.
        views, bytes_of_each = math.prod(np.shape(given)[:-2]), parts[0].itemsize * (1 if len(parts) == 1 else 4)
        check_room(
            views * self.disk.count * bytes_of_each, f"a stack of {views} images", "project fewer views at a time"
        )
        matrices, stack = _flat(given)

        def project(volume: Floats, progress: Progress) -> Floats:
            images = np.zeros((*stack, self.disk.count), volume.dtype)
            self.disk._native.project(self._native, matrices, volume, images.reshape(-1), progress)
            return images

        return by_parts(project, parts, progress)

    def backproject(self, images: ArrayLike, rotations: ArrayLike | Rotation, *, progress: Progress = None) -> Numbers:
        """Apply the exact transpose of `project`, which adds up over the views.

        It is not the inverse. To reconstruct a volume, use both inside an iterative solver.

        Parameters
        ----------
        images : array_like
            The real or complex coefficients of an image for each view, with shape ``(..., disk.count)``.
        rotations : array_like or scipy.spatial.transform.Rotation
            The views, with shape ``(..., 3, 3)``.
        progress : callable, optional
            Called from time to time with the fraction of the work that is done, up to 1.

        Returns
        -------
        numpy.ndarray
            The coefficients of a volume, with shape ``(ball.count,)``, in the precision of ``images``.

        Raises
        ------
        ValueError
            If a shape is wrong, a number is not finite, or a matrix is not orthogonal.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> projector = gpsf.Projector(gpsf.BallBasis(9))
        >>> volume, image = np.ones(projector.ball.count), np.ones(projector.disk.count)
        >>> np.allclose(projector.project(volume, np.eye(3)) @ image, volume @ projector.backproject(image, np.eye(3)))
        True
        """
        parts, (matrices, stack) = real_parts(images, "images"), _flat(as_matrices(rotations))
        if parts[0].shape != (*stack, self.disk.count):
            raise ValueError(
                f"the images have the shape {parts[0].shape}, and must have the shape {(*stack, self.disk.count)}, "
                "with the coefficients of one image for each view; disk.analyze gives those from pixels"
            )

        def backproject(images: Floats, progress: Progress) -> Floats:
            volume = np.zeros(self.ball.count, images.dtype)
            self.disk._native.backproject(self._native, matrices, images.reshape(-1), volume, progress)
            return volume

        return by_parts(backproject, parts, progress)


def _flat(rotations: ArrayLike) -> tuple[Doubles, tuple[int, ...]]:
    """The entries of the matrices, and the axes of the views."""
    matrices = real(rotations, "rotations")
    # An empty list has no views.
    stack = (0,) if matrices.shape == (0,) else leading_shape(matrices, (3, 3), "rotations")
    return matrices.astype(np.float64, copy=False).reshape(-1), stack
