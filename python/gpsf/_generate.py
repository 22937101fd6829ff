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
    """Solves a grid and writes its table, as the command `gpsf generate` does.

    It takes every function with |nu| of at least `min_nu` (1e-16 by default), or `count` of each order.
    `max_size` raises the limit of 16 GiB, in bytes. A file at `path` is replaced only by a whole new
    table, and a run that is interrupted resumes. Before solving, it warns of what the table will leave out,
    and if it can keep no checkpoint.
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
