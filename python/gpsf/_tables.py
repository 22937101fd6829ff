"""Where functions come from: a table, or the solver."""

from os import PathLike

from gpsf import _native
from gpsf._family import Family
from gpsf._inputs import whole
from gpsf._radial import Radial


def _indices(dimension: int, order: int, index: int) -> tuple[int, int, int]:
    return whole(dimension, "dimension"), whole(order, "order"), whole(index, "index")


def bandlimit_for_leakage(dimension: int, leakage: float, order: int = 0, index: int = 0) -> float:
    """The bandlimit c at which a function has `leakage` of its energy outside the band. Any larger c leaks less.

    It comes from the built-in table if that covers it, and is otherwise solved for, which takes milliseconds.
    ValueError is raised if the leakage is not between 0 and 1, or if no c from 1e-8 to 10,000 gives it.
    """
    return _native.bandlimit_for_leakage(None, _indices(dimension, order, index), leakage)


def bandlimit_for_rim_value(dimension: int, value: float, order: int = 0, index: int = 0) -> float:
    """The bandlimit c at which a function has |Phi(1)| = `value`, found as in `bandlimit_for_leakage`.

    Ewald codes give the classic psi_0(1), which equals Phi(1) / sqrt(2).
    """
    return _native.bandlimit_for_rim_value(None, _indices(dimension, order, index), value)


class Table:
    """A table of solved functions: the file at `path`, or without one, the built-in table.

    The file is read whole, unless `mmap` is true. A mapped file opens at once, whatever its size, and processes share
    its pages. Nothing may then write to the file or truncate it while the table lives, or the process may crash.
    Generating a new table under the same name, on the same machine, is safe.

    It pickles with its contents. Damage raises ValueError, on opening or when the damaged part is used.
    """

    def __init__(self, path: str | PathLike[str] | None = None, *, mmap: bool = False) -> None:
        if path is None:
            self._native = _native.Table(None)
        else:
            self._native = _native.Table.map(path) if mmap else _native.Table.read(path)

    def __repr__(self) -> str:
        return f"<Table with the bases {self.bases}>"

    @property
    def bases(self) -> list[tuple[int, float]]:
        """Each (D, c) that is stored at a fixed bandlimit, with no weight."""
        return self.bases_with_weight(0)

    @property
    def weights(self) -> list[float]:
        """The exponent mu of each weight that is stored, ascending. A table with no weights has only 0."""
        return self._native.weights()

    def bases_with_weight(self, weight: float) -> list[tuple[int, float]]:
        """Each (D, c) that is stored at a fixed bandlimit with the weight (1 - r^2)^mu."""
        return self._native.bases(weight)

    def basis(self, dimension: int, bandlimit: float, weight: float = 0.0) -> "Basis":
        """The functions stored at this bandlimit, or over a range that holds it. Nothing is solved."""
        return Basis(dimension, bandlimit, table=self, weight=weight)

    def verify(self) -> None:
        """Checks the whole table, as `gpsf verify` does: its checksums, and then its mathematics.

        ValueError is raised for a damaged table, and names the first fault that was found.
        """
        self._native.verify()

    def bandlimit_for_leakage(self, dimension: int, leakage: float, *, order: int = 0, index: int = 0) -> float:
        """The c at which a function that the file stores over a range has this leakage.

        With no file, this is `gpsf.bandlimit_for_leakage`, which solves if it must.
        """
        return _native.bandlimit_for_leakage(self._file, _indices(dimension, order, index), leakage)

    def bandlimit_for_rim_value(self, dimension: int, value: float, *, order: int = 0, index: int = 0) -> float:
        """The same for |Phi(1)| = `value`. The classic psi_0(1) equals Phi(1) / sqrt(2)."""
        return _native.bandlimit_for_rim_value(self._file, _indices(dimension, order, index), value)

    @property
    def _file(self) -> _native.Table | None:
        return None if self._native.is_built_in else self._native


class Basis:
    """The functions of one dimension D (1 to 64) and bandlimit c (1e-8 to 10,000).

    They come from `table` if one is given. Otherwise the built-in table serves, and what it lacks is
    solved when asked for, to the same bits.

    `weight` is the exponent mu of the weight (1 - r^2)^mu: a multiple of 0.5 from 0 to 200.
    """

    # A pickle from before there were weights has none.
    _weight = 0.0

    def __init__(self, dimension: int, bandlimit: float, *, table: Table | None = None, weight: float = 0.0) -> None:
        self._key = whole(dimension, "dimension"), float(bandlimit)
        self._table = table
        self._weight = float(weight)
        self._orders: tuple[int, ...] | None = None
        _native.check_basis(self)

    def __repr__(self) -> str:
        weight = f", weight={self.weight}" if self.weight else ""
        return f"Basis(dimension={self.dimension}, bandlimit={self.bandlimit}{weight})"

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
    def weight(self) -> float:
        """The exponent mu of the weight (1 - r^2)^mu."""
        return self._weight

    @property
    def orders(self) -> tuple[int, ...]:
        """The orders N in the table, or without one, those that reach |nu| = 1e-16."""
        if self._orders is None:
            self._orders = tuple(_native.orders(self))
        return self._orders

    def radial(self, order: int, index: int) -> Radial:
        """The function of angular order N and radial index n."""
        return Radial(_native.radial(self, whole(order, "order"), whole(index, "index")))

    def radials(self, order: int) -> list[Radial]:
        """Every function of an order in the table, or without one, down to |nu| = 1e-16."""
        return [Radial(native) for native in _native.radials(self, whole(order, "order"))]

    def family(self, order: int) -> Family:
        """The same functions as `radials`, to be evaluated together."""
        return Family(_native.family(self, whole(order, "order")))

    @property
    def _native_table(self) -> _native.Table | None:
        return None if self._table is None else self._table._native
