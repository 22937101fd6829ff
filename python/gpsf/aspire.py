"""Bases that can replace those of ASPIRE, the cryo-EM package, in its pipelines.

Install the dependency with ``pip install "gpsf[aspire]"``.

ASPIRE is licensed under the GPL, version 3. Only this module imports it, and none of its code is copied here. A
program that imports this module is combined with ASPIRE, and so is subject to its licence.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gpsf._grids import BallBasis, DiskBasis
from gpsf._inputs import Floats
from gpsf._pickles import SealedAttributes

try:
    from aspire.basis import Basis, Coef, SteerableBasis2D
    from aspire.operators import BlkDiagMatrix
except ModuleNotFoundError as error:
    raise ModuleNotFoundError('gpsf.aspire needs ASPIRE: pip install "gpsf[aspire]"', name=error.name) from error

__all__ = ["GPSFBasis2D", "GPSFBasis3D"]

# The directions over which a filter that is not radial, such as an astigmatic CTF, is averaged.
_DIRECTIONS = 64
# Some of ASPIRE's filters are computed in float32, or interpolated from an array.
_FILTER_TOLERANCE = 1e-4


def _side(size: int | Sequence[int], dimension: int) -> int:
    sides = np.atleast_1d(size)
    if len(sides) not in (1, dimension) or (sides != sides[0]).any():
        raise ValueError(f"the size is {size}, and must be one number, or {dimension} equal ones")
    side: int = sides[0]
    return side


def _check_is_function_of_frequency(f: Any, pixel_size: float | None) -> None:
    """Raises unless a filter has the same value at a frequency, whichever others it is given with."""
    omega = np.stack([np.linspace(0.2, 2.9, 10), np.full(10, 0.1)])
    with np.errstate(all="ignore"):
        together = f.evaluate(omega, pixel_size=pixel_size)
        apart = np.concatenate([f.evaluate(part, pixel_size=pixel_size) for part in (omega[:, :3], omega[:, 3:])])
    if np.abs(together - apart).max() > _FILTER_TOLERANCE * np.abs(together).max():
        raise ValueError(
            f"this {type(f).__name__} has no matrix in a basis: it is not a function of the frequency alone, "
            "because its value depends on the whole array of frequencies that it is given"
        )


class _Adapter(SealedAttributes, Basis):  # type: ignore[misc]
    """The transforms, in ASPIRE's order, and scaled so that each is the other's transpose."""

    def __init__(self, grid: DiskBasis | BallBasis, dimension: int, dtype: DTypeLike) -> None:
        self._grid = grid
        self._scale = float(grid.size // 2) ** (dimension / 2)
        order, index, harmonic = grid.indices.T
        self._from_ours = np.lexsort((index, harmonic, order))
        self._to_ours = np.argsort(self._from_ours)
        super().__init__((grid.size,) * dimension, ell_max=int(order[-1]), dtype=dtype)

    def _build(self) -> None:
        order, index, harmonic = self._grid.indices[self._from_ours].T
        self.count = self._grid.count
        self.angular_indices, self.radial_indices, self._harmonics = order, index, harmonic
        self.k_max = np.bincount(order[harmonic == 0])

    def _evaluate(self, coefficients: Floats) -> Floats:
        return self._grid.synthesize(coefficients[..., self._to_ours].astype(self.dtype) / self._scale)

    def _evaluate_t(self, samples: Floats) -> Floats:
        return self._reordered(self._grid.analyze(np.asarray(samples, self.dtype)))

    def _reordered(self, coefficients: Floats) -> Floats:
        reordered: Floats = coefficients[..., self._from_ours] * self._scale
        return reordered

    def expand(self, x: Any, tol: float | None = None, atol: float = 0) -> Coef:
        """Find the least-squares coefficients of a stack of images or volumes.

        Parameters
        ----------
        x : array_like or aspire.image.Image or aspire.volume.Volume
            The images or volumes.
        tol : float, optional
            The tolerance, as in `gpsf.DiskBasis.expand`. The default is ten times the machine epsilon. A value
            below 1e-14, or 1e-6 for float32, is raised to that minimum.
        atol : float, optional
            Ignored. It is accepted for compatibility with ASPIRE.

        Returns
        -------
        aspire.basis.Coef
            The coefficients.

        Raises
        ------
        RuntimeError
            If the iteration does not converge.

        Examples
        --------
        >>> import numpy as np
        >>> from gpsf.aspire import GPSFBasis2D
        >>> basis = GPSFBasis2D(16)
        >>> basis.expand(np.ones((3, 16, 16))).asnumpy().shape == (3, basis.count)
        True
        """
        samples = np.asarray(x.asnumpy() if hasattr(x, "asnumpy") else x, self.dtype)
        least = 1e-6 if self.dtype == np.float32 else 1e-14
        tolerance = max(least, 10 * float(np.finfo(self.dtype).eps) if tol is None else tol)
        coefficients = self._reordered(self._grid.expand(samples, tolerance))
        return Coef(self, coefficients, pixel_size=getattr(x, "pixel_size", None))


class GPSFBasis2D(_Adapter, SteerableBasis2D):  # type: ignore[misc]
    """A steerable basis for images, which can replace ASPIRE's ``FFBBasis2D``.

    The coefficients are in ASPIRE's order, and are scaled so that ``evaluate_t`` is the transpose of ``evaluate``.

    Parameters
    ----------
    size : int or sequence of int
        The number of pixels along each axis. Images must be square.
    dtype : numpy.dtype, optional
        The precision, float32 (the default) or float64.
    bandlimit, truncation : float, optional
        As in `gpsf.DiskBasis`.

    Examples
    --------
    >>> from gpsf.aspire import GPSFBasis2D
    >>> GPSFBasis2D(16).sz
    (16, 16)
    """

    def __init__(
        self,
        size: int | Sequence[int],
        dtype: DTypeLike = np.float32,
        *,
        bandlimit: float | None = None,
        truncation: float = 1.0,
    ) -> None:
        super().__init__(DiskBasis(_side(size, 2), bandlimit=bandlimit, truncation=truncation), 2, dtype)

    def _build(self) -> None:
        super()._build()
        self.signs_indices = 1 - 2 * self._harmonics
        # For each complex coefficient, the places of its cosine and of its sine, which order 0 lacks.
        self._pos = np.flatnonzero(self._harmonics == 0)
        orders = self.angular_indices[self._pos]
        self._neg = np.where(orders > 0, self._pos + self.k_max[orders], 0)

    def filter_to_basis_mat(self, f: Any, **kwargs: Any) -> BlkDiagMatrix:
        """Compute the matrix that applies an ASPIRE filter to coefficients.

        A filter that is not radial, such as an astigmatic contrast transfer function (CTF), is averaged over
        directions.

        Parameters
        ----------
        f : aspire.operators.Filter
            The filter.
        **kwargs
            ``pixel_size`` is passed to the filter, and a CTF requires it. ``method`` must be None if it is given.

        Returns
        -------
        aspire.operators.BlkDiagMatrix
            The block-diagonal matrix.

        Raises
        ------
        ValueError
            If the filter is not a function of the frequency alone. ``PinkFilter``, ``BlueFilter`` and filters built
            from them divide by a mean over all the frequencies that they are given, so they have no matrix.
        NotImplementedError
            If ``method`` is not None.

        Examples
        --------
        >>> import numpy as np
        >>> from aspire.operators import IdentityFilter
        >>> from gpsf.aspire import GPSFBasis2D
        >>> basis = GPSFBasis2D(16)
        >>> np.allclose(basis.filter_to_basis_mat(IdentityFilter()).dense(), np.eye(basis.count), atol=1e-4)
        True
        """
        if kwargs.get("method") is not None:
            raise NotImplementedError("this basis integrates a filter directly, and takes only method=None")
        _check_is_function_of_frequency(f, kwargs.get("pixel_size"))
        angles = np.arange(1 if f.radial else _DIRECTIONS) * np.pi / _DIRECTIONS
        directions = np.stack([np.cos(angles), np.sin(angles)])

        def response(k: NDArray[np.float64]) -> NDArray[np.float64]:
            omega = (directions[:, None, :] * k[:, None]).reshape(2, -1)
            values = f.evaluate(omega, pixel_size=kwargs.get("pixel_size"))
            mean: NDArray[np.float64] = np.real(values).reshape(k.size, -1).mean(axis=1, dtype=np.float64)
            return mean

        matrices = self._grid.filter_matrices(response, tolerance=_FILTER_TOLERANCE)
        # The cosines and the sines of an order have the same block.
        blocks = [matrix.astype(self.dtype) for order, matrix in enumerate(matrices) for _ in range(min(order + 1, 2))]
        return BlkDiagMatrix.from_list(blocks, dtype=self.dtype)


class GPSFBasis3D(_Adapter):
    """A basis for volumes, which can replace ASPIRE's ``FFBBasis3D``.

    The coefficients are in ASPIRE's order, and are scaled so that ``evaluate_t`` is the transpose of ``evaluate``.

    Parameters
    ----------
    size : int or sequence of int
        The number of voxels along each axis. Volumes must be cubic.
    dtype : numpy.dtype, optional
        The precision, float32 (the default) or float64.
    bandlimit, truncation : float, optional
        As in `gpsf.BallBasis`.

    Examples
    --------
    >>> from gpsf.aspire import GPSFBasis3D
    >>> GPSFBasis3D(8).sz
    (8, 8, 8)
    """

    def __init__(
        self,
        size: int | Sequence[int],
        dtype: DTypeLike = np.float32,
        *,
        bandlimit: float | None = None,
        truncation: float = 1.0,
    ) -> None:
        super().__init__(BallBasis(_side(size, 3), bandlimit=bandlimit, truncation=truncation), 3, dtype)
