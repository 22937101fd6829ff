"""Where functions come from: a table, or the solver."""

import json
import warnings
from collections.abc import Iterable
from os import PathLike
from typing import Any

import numpy as np

from gpsf import _native
from gpsf._inputs import real, whole
from gpsf._radial import Radial


class Table:
    """A table of solved functions: the file at `path`, read whole, or the built-in one.

    It pickles with its contents. Damage raises ValueError, on opening or when the damaged part is used.
    """

    def __init__(self, path: str | PathLike[str] | None = None) -> None:
        self._native = _native.Table(None) if path is None else _native.Table.read(path)

    def __repr__(self) -> str:
        return f"<Table with the bases {self.bases}>"

    @property
    def bases(self) -> list[tuple[int, float]]:
        """Each (D, c) that is stored at a fixed bandlimit."""
        return self._native.bases()

    def basis(self, dimension: int, bandlimit: float) -> "Basis":
        """The functions stored at this bandlimit, or over a range that holds it. Nothing is solved."""
        return Basis(dimension, bandlimit, table=self)

    def bandlimit_for_leakage(self, dimension: int, leakage: float, *, order: int = 0, index: int = 0) -> float:
        """The c at which a function that is stored over a range has this leakage."""
        numbers = whole(dimension, "dimension"), whole(order, "order"), whole(index, "index")
        return self._native.bandlimit_for_leakage(*numbers, leakage)


class Basis:
    """The functions of one dimension D (1 to 64) and bandlimit c (1e-8 to 10,000).

    They come from `table` if one is given. Otherwise the built-in table serves, and what it lacks is
    solved when asked for, to the same bits.
    """

    def __init__(self, dimension: int, bandlimit: float, *, table: Table | None = None) -> None:
        self._key = whole(dimension, "dimension"), float(bandlimit)
        self._table = table
        self._orders = tuple(table._native.orders(*self._key) if table else range(_native.orders(*self._key)))

    def __repr__(self) -> str:
        return f"Basis(dimension={self.dimension}, bandlimit={self.bandlimit})"

    @property
    def dimension(self) -> int:
        """D."""
        return self._key[0]

    @property
    def bandlimit(self) -> float:
        """c."""
        return self._key[1]

    @property
    def orders(self) -> tuple[int, ...]:
        """The orders N in the table, or without one, those that reach |nu| = 1e-16."""
        return self._orders

    def radial(self, order: int, index: int) -> Radial:
        """The function of angular order N and radial index n."""
        return self._find(order, whole(index, "index"))[0]

    def radials(self, order: int) -> list[Radial]:
        """Every function of an order in the table, or without one, down to |nu| = 1e-16."""
        return self._find(order, None)

    def _find(self, order: int, index: int | None) -> list[Radial]:
        order = whole(order, "order")
        try:
            found = (self._table or Table())._native.radials(self._key, order, index, self._table is not None)
        except ValueError:
            if self._table:
                raise
            found = None
        return [Radial(native) for native in found or _native.solve(self._key, order, index)]


def generate(
    path: str | PathLike[str],
    dimension: int | Iterable[int],
    bandlimit: float | Iterable[float] | None = None,
    *,
    bandlimit_range: tuple[float, float] | None = None,
    order: int | Iterable[int] | None = None,
    min_nu: float | None = None,
    count: int | None = None,
    max_size: int | None = None,
) -> None:
    """Solves a grid and writes its table, as the command `gpsf generate` does.

    It takes every function with |nu| of at least `min_nu` (1e-16 by default), or `count` of each order.
    `max_size` raises the limit of 16 GiB, in bytes. A file at `path` is replaced only by a whole new
    table, and a run that is interrupted resumes. What the table leaves out is reported as a warning.
    """
    if bandlimit is None and bandlimit_range is None:
        raise TypeError("give a bandlimit or a bandlimit_range")
    if max_size is not None and not 0 < max_size < 2**64:
        raise ValueError(f"max_size={max_size} must be a positive number of bytes")
    settings: dict[str, Any] = {
        "dimension": dimension,
        "bandlimit": bandlimit,
        "bandlimit_range": bandlimit_range,
        "order": order,
        "min_nu": min_nu,
        "count": count,
    }
    lines = []
    for name, value in settings.items():
        if value is not None:
            items = list(value) if isinstance(value, Iterable) else [value]
            is_whole = name in ("dimension", "order", "count")
            numbers = [whole(x, name) for x in items] if is_whole else real(items, name).astype(np.float64).tolist()
            lines.append(f"{name} = {json.dumps([repr(number) for number in numbers])}")
    for note in _native.generate("\n".join(lines), path, max_size):
        warnings.warn(note, stacklevel=2)
