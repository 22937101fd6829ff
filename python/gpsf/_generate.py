"""Writes tables."""

import warnings
from collections.abc import Iterable
from os import PathLike
from typing import Any

from gpsf import _native
from gpsf._inputs import real, whole


def _items(value: Any) -> list[Any]:
    """One value stands for a list of one."""
    return list(value) if isinstance(value, Iterable) else [value]


def _wholes(value: int | Iterable[int] | None, name: str) -> list[int] | None:
    return None if value is None else [whole(item, name) for item in _items(value)]


def _reals(value: float | Iterable[float] | None, name: str) -> list[float] | None:
    return None if value is None else [float(item) for item in real(_items(value), name)]


def _single(numbers: list[Any] | None, name: str) -> Any:
    if numbers is not None and len(numbers) != 1:
        raise ValueError(f"{name} must be one number")
    return None if numbers is None else numbers[0]


def generate(
    path: str | PathLike[str],
    dimension: int | Iterable[int],
    bandlimit: float | Iterable[float] | None = None,
    *,
    bandlimit_range: tuple[float, float] | None = None,
    weight: float | Iterable[float] | None = None,
    order: int | Iterable[int] | None = None,
    min_nu: float | None = None,
    count: int | None = None,
    max_size: int | None = None,
) -> None:
    """Compute functions and write them to a table file, as the command ``gpsf generate`` does.

    The table covers every combination of the given dimensions, bandlimits, weights and orders. Open it with
    `Table`. An interrupted run resumes from its checkpoint when you repeat the call.

    Parameters
    ----------
    path : str or os.PathLike
        The file to write. An existing file is replaced only when the new table is complete.
    dimension : int or iterable of int
        The dimensions D, from 1 to 64.
    bandlimit : float or iterable of float, optional
        The bandlimits c, from 1e-8 to 10,000.
    bandlimit_range : tuple of float, optional
        The two ends of a range of c. The table then gives functions at any c in that range, by interpolation.
    weight : float or iterable of float, optional
        The exponents mu of the weight ``(1 - r^2)^mu``. The default is 0.
    order : int or iterable of int, optional
        The angular orders N. The default is every order whose first function reaches ``min_nu``.
    min_nu : float, optional
        Keep every function whose eigenvalue ``|nu|`` (see `Radial.nu`) is at least this. The default is 1e-16.
    count : int, optional
        Keep this many functions of each order, instead of using ``min_nu``.
    max_size : int, optional
        The largest table to allow, in bytes. The default is 16 GiB.

    Raises
    ------
    TypeError
        If neither ``bandlimit`` nor ``bandlimit_range`` is given.
    ValueError
        If an argument is out of range, or the table would be too large.
    OSError
        If the file cannot be written.

    Warns
    -----
    UserWarning
        Before solving, if the table will leave out something requested, or if no checkpoint can be kept.

    Examples
    --------
    >>> import gpsf
    >>> gpsf.generate("example.gpsf", dimension=2, bandlimit=[5, 10], order=[0, 1], count=3)
    >>> gpsf.Table("example.gpsf").bases
    [(2, 5.0), (2, 10.0)]
    """
    if bandlimit is None and bandlimit_range is None:
        raise TypeError("give a bandlimit or a bandlimit_range")
    if max_size is not None and not 0 < max_size < 2**64:
        raise ValueError(f"max_size={max_size} must be a positive number of bytes")
    ends = _reals(bandlimit_range, "bandlimit_range")
    if ends is not None and len(ends) != 2:
        raise ValueError("bandlimit_range must be a pair, such as (1, 60)")

    grid = {
        "dimensions": _wholes(dimension, "dimension") or [],
        "bandlimits": _reals(bandlimit, "bandlimit"),
        "bandlimit_range": ends,
        "weights": _reals(weight, "weight"),
        "orders": _wholes(order, "order"),
        "min_nu": _single(_reals(min_nu, "min_nu"), "min_nu"),
        "count": _single(_wholes(count, "count"), "count"),
    }
    # A warning that is set to be an error waits, so that it costs no work.
    raised: list[Warning] = []

    def warn(note: str) -> None:
        try:
            warnings.warn(note, stacklevel=3)
        except Warning as warning:
            raised.append(warning)

    _native.generate(grid, path, max_size, warn)
    if raised:
        raise raised[0]
