"""Where functions come from: a table, or the solver."""

from os import PathLike

from gpsf import _native
from gpsf._family import Family
from gpsf._inputs import whole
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

    def bandlimit_for_rim_value(self, dimension: int, value: float, *, order: int = 0, index: int = 0) -> float:
        """The c at which such a function has |Phi(1)| = `value`. The classic psi_0(1) is Phi(1) / sqrt(2)."""
        numbers = whole(dimension, "dimension"), whole(order, "order"), whole(index, "index")
        return self._native.bandlimit_for_rim_value(*numbers, value)


class Basis:
    """The functions of one dimension D (1 to 64) and bandlimit c (1e-8 to 10,000).

    They come from `table` if one is given. Otherwise the built-in table serves, and what it lacks is
    solved when asked for, to the same bits.
    """

    def __init__(self, dimension: int, bandlimit: float, *, table: Table | None = None) -> None:
        self._key = whole(dimension, "dimension"), float(bandlimit)
        self._table = table
        self._orders = tuple(_native.orders(self))

    def __repr__(self) -> str:
        return f"Basis(dimension={self.dimension}, bandlimit={self.bandlimit})"

    @property
    def dimension(self) -> int:
        """D."""
        dimension, _ = self._key
        return dimension

    @property
    def bandlimit(self) -> float:
        """c."""
        _, bandlimit = self._key
        return bandlimit

    @property
    def orders(self) -> tuple[int, ...]:
        """The orders N in the table, or without one, those that reach |nu| = 1e-16."""
        return self._orders

    def radial(self, order: int, index: int) -> Radial:
        """The function of angular order N and radial index n."""
        (native,) = _native.radials(self, whole(order, "order"), whole(index, "index"))
        return Radial(native)

    def radials(self, order: int) -> list[Radial]:
        """Every function of an order in the table, or without one, down to |nu| = 1e-16."""
        return [Radial(native) for native in _native.radials(self, whole(order, "order"), None)]

    def family(self, order: int) -> Family:
        """The same functions as `radials`, to be evaluated together."""
        native = _native.family(self, whole(order, "order"))
        if native is None:
            raise ValueError(f"no function with N={order} reaches |nu| = 1e-16 here; ask `radial` for each one")
        return Family(native)

    @property
    def _native_table(self) -> _native.Table | None:
        return None if self._table is None else self._table._native
