"""Where functions come from: a table, or the solver."""

from os import PathLike

from gpsf import _native
from gpsf._family import Family
from gpsf._inputs import flag, whole
from gpsf._pickles import SealedAttributes
from gpsf._radial import Radial
from gpsf._span import Span


def _indices(dimension: int, order: int, index: int) -> tuple[int, int, int]:
    return whole(dimension, "dimension"), whole(order, "order"), whole(index, "index")


def bandlimit_for_leakage(dimension: int, leakage: float, order: int = 0, index: int = 0) -> float:
    """Find the bandlimit c at which a function has a given leakage.

    The leakage is the fraction of the function's energy outside the band ``|k| <= c``. It decreases as c grows. The
    answer comes from the built-in table if that covers it. Otherwise it is computed, which takes milliseconds for a
    small index.

    Parameters
    ----------
    dimension : int
        The dimension D.
    leakage : float
        The leakage ``1 - |nu|^2``, strictly between 0 and 1.
    order, index : int, optional
        The angular order N and the radial index n. Both are 0 by default.

    Returns
    -------
    float
        The bandlimit c.

    Raises
    ------
    ValueError
        If the leakage is not between 0 and 1, or if no c from 1e-8 to 10,000 gives it.

    Examples
    --------
    >>> import gpsf
    >>> round(gpsf.bandlimit_for_leakage(1, 1e-10), 3)
    13.118
    """
    return _native.bandlimit(None, _indices(dimension, order, index), is_leakage=True, goal=leakage)


def bandlimit_for_rim_value(dimension: int, value: float, order: int = 0, index: int = 0) -> float:
    """Find the bandlimit c at which a function has a given absolute value at the rim (the boundary, r = 1).

    The answer comes from the built-in table if that covers it, and is computed otherwise. Ewald summation codes
    specify Slepian's ``psi_0(1)``, which equals ``Phi(1) / sqrt(2)``, so multiply their value by ``sqrt(2)``.

    Parameters
    ----------
    dimension : int
        The dimension D.
    value : float
        The required value of ``|Phi(1)|``.
    order, index : int, optional
        The angular order N and the radial index n. Both are 0 by default.

    Returns
    -------
    float
        The bandlimit c.

    Raises
    ------
    ValueError
        If no c from 1e-8 to 10,000 gives this value.

    Examples
    --------
    >>> import gpsf
    >>> round(gpsf.bandlimit_for_rim_value(1, 1e-4 * 2**0.5), 3)
    12.024
    """
    return _native.bandlimit(None, _indices(dimension, order, index), is_leakage=False, goal=value)


class Table:
    """A table of precomputed functions, either built in or written by `generate`.

    Pickling a table that was opened from a file copies its contents.

    Parameters
    ----------
    path : str or os.PathLike, optional
        The table file. The default is the built-in table.
    mmap : bool, optional
        If true, map the file into memory instead of reading all of it. It then opens at once, whatever its size,
        and processes share its pages. Nothing may write to or truncate the file while the table exists, or the
        process may crash. Generating a new table under the same name, on the same machine, is safe.

    Raises
    ------
    OSError
        If the file cannot be read.
    ValueError
        If the file is damaged. Some damage is reported only when the damaged part is used.

    Examples
    --------
    >>> import gpsf
    >>> gpsf.generate("example.gpsf", dimension=2, bandlimit=10, order=[0, 1])
    >>> gpsf.Table("example.gpsf").bases
    [(2, 10.0)]
    """

    def __init__(self, path: str | PathLike[str] | None = None, *, mmap: bool = False) -> None:
        mmap = flag(mmap, "mmap")
        if path is None:
            self._native = _native.Table(None)
        else:
            self._native = _native.Table.map(path) if mmap else _native.Table.read(path)

    def __repr__(self) -> str:
        return f"<Table with the bases {self.bases}>"

    @property
    def bases(self) -> list[tuple[int, float]]:
        """The pairs (dimension, bandlimit) that are stored at a fixed bandlimit and without a weight."""
        return self.bases_with_weight(0)

    @property
    def weights(self) -> list[float]:
        """The stored exponents mu of the weight ``(1 - r^2)^mu``, ascending. A table without weights has only 0."""
        return self._native.weights()

    def bases_with_weight(self, weight: float) -> list[tuple[int, float]]:
        """List the bases that are stored at a fixed bandlimit with a given weight.

        Parameters
        ----------
        weight : float
            The exponent mu of the weight ``(1 - r^2)^mu``.

        Returns
        -------
        list of tuple
            The pairs (dimension, bandlimit).

        Examples
        --------
        >>> import gpsf
        >>> gpsf.generate("weighted.gpsf", dimension=1, bandlimit=10, weight=[0, 1])
        >>> gpsf.Table("weighted.gpsf").bases_with_weight(1)
        [(1, 10.0)]
        """
        return self._native.bases(weight)

    def basis(self, dimension: int, bandlimit: float, weight: float = 0.0) -> "Basis":
        """Get the functions stored at a bandlimit, or over a range that contains it.

        Parameters
        ----------
        dimension : int
            The dimension D.
        bandlimit : float
            The bandlimit c.
        weight : float, optional
            The exponent mu of the weight ``(1 - r^2)^mu``.

        Returns
        -------
        Basis
            A basis that only reads this table, and never computes a missing function.

        Raises
        ------
        ValueError
            If the table has no such functions.

        Examples
        --------
        >>> import gpsf
        >>> gpsf.generate("example.gpsf", dimension=2, bandlimit=10, order=[0, 1])
        >>> gpsf.Table("example.gpsf").basis(2, 10).orders
        (0, 1)
        """
        return Basis(dimension, bandlimit, table=self, weight=weight)

    def verify(self) -> None:
        """Check the checksums and then the mathematics of the whole table, as ``gpsf verify`` does.

        Raises
        ------
        ValueError
            If the table is damaged. The message names the first fault found.

        Examples
        --------
        >>> import gpsf
        >>> gpsf.generate("example.gpsf", dimension=2, bandlimit=10, order=[0, 1])
        >>> gpsf.Table("example.gpsf").verify()
        """
        self._native.verify()

    def bandlimit_for_leakage(self, dimension: int, leakage: float, *, order: int = 0, index: int = 0) -> float:
        """Find the bandlimit c at which a function has a given leakage (fraction of its energy outside the band).

        A table file must store the function over a range of bandlimits. For the built-in table, this is the same as
        `gpsf.bandlimit_for_leakage`, which computes what the table lacks.

        Parameters
        ----------
        dimension : int
            The dimension D.
        leakage : float
            The leakage ``1 - |nu|^2``, strictly between 0 and 1.
        order, index : int, optional
            The angular order N and the radial index n. Both are 0 by default.

        Returns
        -------
        float
            The bandlimit c.

        Raises
        ------
        ValueError
            If the file has no range for this function, or no available bandlimit gives the requested value.

        Examples
        --------
        >>> import gpsf
        >>> round(gpsf.Table().bandlimit_for_leakage(1, 1e-10), 3)
        13.118
        """
        return _native.bandlimit(self._file, _indices(dimension, order, index), is_leakage=True, goal=leakage)

    def bandlimit_for_rim_value(self, dimension: int, value: float, *, order: int = 0, index: int = 0) -> float:
        """Find the bandlimit c at which a function has a given absolute value at the rim (the boundary, r = 1).

        A table file must store the function over a range of bandlimits. For the built-in table, this is the same as
        `gpsf.bandlimit_for_rim_value`. Slepian's ``psi_0(1)`` equals ``Phi(1) / sqrt(2)``.

        Parameters
        ----------
        dimension : int
            The dimension D.
        value : float
            The required value of ``|Phi(1)|``.
        order, index : int, optional
            The angular order N and the radial index n. Both are 0 by default.

        Returns
        -------
        float
            The bandlimit c.

        Raises
        ------
        ValueError
            If the file has no range for this function, or no available bandlimit gives the requested value.

        Examples
        --------
        >>> import gpsf
        >>> round(gpsf.Table().bandlimit_for_rim_value(1, 1e-4 * 2**0.5), 3)
        12.024
        """
        return _native.bandlimit(self._file, _indices(dimension, order, index), is_leakage=False, goal=value)

    @property
    def _file(self) -> _native.Table | None:
        return None if self._native.is_built_in else self._native


class Basis(SealedAttributes):
    """The generalized prolate spheroidal functions of one dimension and bandlimit.

    They are the solutions of ``integral exp(i c x.t) psi(t) (1 - |t|^2)^mu dt = alpha psi(x)``, where the integral
    is over the unit ball. Each is a `Radial` function times a spherical harmonic.

    Parameters
    ----------
    dimension : int
        The dimension D, from 1 to 64.
    bandlimit : float
        The bandlimit c, from 1e-8 to 10,000.
    table : Table, optional
        Take functions only from this table. By default they come from the built-in table, and any that it lacks are
        computed on request. A computed function has the same bits as one stored at that bandlimit.
    weight : float, optional
        The exponent mu of the weight ``(1 - r^2)^mu``, a multiple of 0.5 from 0 (the default) to 200.

    Raises
    ------
    ValueError
        If an argument is out of range, or ``table`` has no such functions.

    Examples
    --------
    >>> import gpsf
    >>> gpsf.Basis(dimension=3, bandlimit=20).radial(order=1, index=2)
    Radial(dimension=3, bandlimit=20.0, order=1, index=2)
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
        """The dimension D of the ball."""
        dimension, _ = self._key
        return dimension

    @property
    def bandlimit(self) -> float:
        """The bandlimit c."""
        _, bandlimit = self._key
        return bandlimit

    @property
    def weight(self) -> float:
        """The exponent mu of the weight ``(1 - r^2)^mu``. It is 0 if there is no weight."""
        return self._weight

    @property
    def orders(self) -> tuple[int, ...]:
        """The angular orders N in the table, or without a table, those that have a function with ``|nu| >= 1e-16``."""
        if self._orders is None:
            self._orders = tuple(_native.orders(self))
        return self._orders

    def radial(self, order: int, index: int) -> Radial:
        """Get one radial function.

        Parameters
        ----------
        order : int
            The angular order N. For D = 1 it is 0 (even functions) or 1 (odd functions).
        index : int
            The radial index n, which is the number of zeros in (0, 1).

        Returns
        -------
        Radial
            The function.

        Raises
        ------
        ValueError
            If the order or index is out of range, or the given table lacks the function.

        Examples
        --------
        >>> import gpsf
        >>> phi = gpsf.Basis(2, 10).radial(0, 1)
        >>> round(float(phi(0.5)), 4)
        -1.9196
        """
        return Radial(_native.radial(self, whole(order, "order"), whole(index, "index")))

    def radials(self, order: int) -> list[Radial]:
        """Get the radial functions of one angular order, as a list.

        Parameters
        ----------
        order : int
            The angular order N.

        Returns
        -------
        list of Radial
            Every function of this order in the table, starting at n = 0. Without a table, they are those whose
            eigenvalue ``|nu|`` is at least 1e-16.

        Examples
        --------
        >>> import gpsf
        >>> [round(abs(phi.nu), 3) for phi in gpsf.Basis(2, 10).radials(0)[:5]]
        [1.0, 1.0, 0.962, 0.492, 0.067]
        """
        return [Radial(native) for native in _native.radials(self, whole(order, "order"))]

    def family(self, order: int, count: int | None = None, *, min_nu: float | None = None) -> Family:
        """Get the radial functions of one angular order, in a form that evaluates them together.

        By default they are those of `radials`.

        Parameters
        ----------
        order : int
            The angular order N.
        count : int, optional
            Take this many functions, from 1 to 20,000, however small their eigenvalues are.
        min_nu : float, optional
            Take the functions whose eigenvalue ``|nu|`` is at least this. It must be at least 1e-300 and below 1.

        Returns
        -------
        Family
            The functions, starting at n = 0.

        Raises
        ------
        ValueError
            If both ``count`` and ``min_nu`` are given, if no function is selected, or if the given table has too few.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> family = gpsf.Basis(2, 10).family(order=0)
        >>> family(np.linspace(0, 1, 50)).shape == (len(family), 50)
        True
        >>> len(gpsf.Basis(2, 10).family(0, count=40)), len(gpsf.Basis(2, 10).family(0, min_nu=0.1))
        (40, 4)
        """
        count = None if count is None else whole(count, "count")
        return Family(_native.family(self, whole(order, "order"), count, min_nu))

    def span(self, min_nu: float = 1e-8) -> Span:
        """Get every function whose eigenvalue ``|nu|`` is large enough, to be evaluated together at any points.

        Parameters
        ----------
        min_nu : float, optional
            The least ``|nu|``, which must be at least 1e-300 and below 1. With no weight, the span represents any wave
            of the band with an error of about this size. With a weight, the error is far larger near the rim.

        Returns
        -------
        Span
            The functions, of every order and every harmonic.

        Raises
        ------
        ValueError
            If no function is selected, if an order would have over a million harmonics, or if the given table has
            too few functions.
        MemoryError
            If the functions would not fit in memory.

        Examples
        --------
        >>> import gpsf
        >>> gpsf.Basis(2, 60).span(min_nu=1e-4).count
        1488
        """
        return Span(_native.whole_span(self, min_nu))

    @property
    def _native_table(self) -> _native.Table | None:
        return None if self._table is None else self._table._native
