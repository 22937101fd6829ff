"""Turns a piecewise fit or a stencil into a function that Numba can inline in your own loops.

It needs Numba: ``pip install "gpsf[numba]"``. The coefficients are compiled in, so nothing calls back into Python.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from gpsf._fits import Pieces, Piecewise, Stencil
from gpsf._inputs import flag

__all__ = ["kernel"]

# A product and a sum may be fused. Nothing else is relaxed, so the bound of the fit still holds.
_compile = numba.njit(nogil=True, forceinline=True, error_model="numpy", fastmath={"contract"})
_MAGNITUDE = np.uint64(2**63 - 1)
_ONE = np.float64(1).view(np.uint64)


def kernel(fit: Piecewise | Stencil, *, derivative: bool = False, cacheable: bool = False) -> Callable[..., Any]:
    """Make a compiled function of a fit, to be called inside any ``@njit`` function, also with ``parallel=True``.

    It computes in float64, and keeps the tolerance of the fit. A point outside the domain, or a NaN, gives NaN.

    Parameters
    ----------
    fit : Piecewise or Stencil
        The fit.
    derivative : bool, optional
        If true, the function gives the derivative with respect to r. For a stencil, multiply that by ``2 / width`` to
        get the derivative with respect to the offset.
    cacheable : bool, optional
        Numba's cache does not notice when a global changes, so a caller with ``cache=True`` would keep the fit of its
        first run. Numba therefore declines to cache such a caller, and warns. Pass true to allow the cache, if the fit
        never changes. A caller that is already in the cache stays there, whatever you pass later, until you delete its
        ``.nbi`` and ``.nbc`` files from the ``__pycache__`` beside its source.

    Returns
    -------
    callable
        For a piecewise fit it is ``value(r)``, which takes one radius in [-1, 1]. For a stencil it is ``row(t, out)``,
        which takes one offset in [0, 1], and writes the weights to the first ``width`` places of the one-dimensional
        array ``out``, of float64 or float32. If that is too short, it is filled with NaN, and ValueError is raised.
        Numba can lose an exception inside ``prange``, and then the NaNs remain.

    Examples
    --------
    >>> import gpsf, gpsf.numba, numba
    >>> value = gpsf.numba.kernel(gpsf.Basis(2, 10).radial(0, 1).piecewise(1e-9))
    >>> round(numba.njit(lambda r: 2 * value(r))(0.5), 4)
    -3.8391
    """
    if not isinstance(fit, Piecewise | Stencil):
        raise TypeError(f"fit must come from Radial.piecewise or Radial.stencil, and has the type {type(fit).__name__}")
    derivative = flag(derivative, "derivative")
    pieces, mark = fit._pieces[derivative], _cache_mark(flag(cacheable, "cacheable"))
    return _row(pieces, mark) if isinstance(fit, Stencil) else _value(pieces, mark, *fit._native.locator(derivative))


def _cache_mark(is_cacheable: bool) -> Any:
    """An intrinsic that runs no code. Unless `is_cacheable`, it keeps every caller out of Numba's cache."""

    def generate(context: Any, builder: Any, _signature: Any, _arguments: Any) -> Any:
        if not is_cacheable:
            # Numba caches no code that has a global with this prefix. A weak global outlives optimisation unused.
            name = builder.module.get_unique_name("numba.dynamic.globals.gpsf")
            mark = ir.GlobalVariable(builder.module, ir.IntType(8), name)
            mark.linkage, mark.initializer = "weak", ir.IntType(8)(0)
        return context.get_dummy_value()

    return intrinsic(lambda _context: (numba.void(), generate))


def _value(pieces: Pieces, mark: Any, top: float, span: float, shift: int, first: int) -> Callable[..., Any]:
    # The rows go from the rim inwards, as the bits count them. Each ends with the start of its piece.
    rows = np.column_stack([pieces.coefficients, pieces.breaks[:-1]])[::-1].copy()
    terms, is_odd = pieces.coefficients.shape[1], pieces.is_odd
    bits_dropped, first_place, last_place = np.uint64(shift), np.uint64(first), np.uint64(len(rows) - 1)
    # A radius may be four steps of its own precision past the rim.
    limit, limit_in_single = (np.float64(1 + 4 * np.finfo(kind).eps).view(np.uint64) for kind in (float, np.float32))

    def value(r: Any) -> Any:
        mark()
        # Bits are compared, so that no row outside the table is read even if the caller has fastmath.
        bits = np.float64(r).view(np.uint64) & _MAGNITUDE
        size = np.uint64(min(bits, _ONE)).view(np.float64)
        place = min((np.float64(top - size * span).view(np.uint64) >> bits_dropped) - first_place, last_place)
        distance, total = size - rows[place, terms], rows[place, terms - 1]
        for power in range(terms - 2, -1, -1):
            total = total * distance + rows[place, power]
        if is_odd:
            total *= np.copysign(1.0, r)
        return total if bits <= (limit_in_single if isinstance(r, np.float32) else limit) else np.nan

    compiled: Callable[..., Any] = _compile(value)
    return compiled


def _row(pieces: Pieces, mark: Any) -> Callable[..., Any]:
    width, edge_power = len(pieces.coefficients), pieces.edge_power
    write_polynomials = _polynomials(pieces)

    def row(t: Any, out: Any) -> None:
        mark()
        if len(out) < width:
            for place in range(len(out)):
                out[place] = np.nan
            raise ValueError("out is shorter than the width of the stencil")
        offset = np.float64(t) if 0 <= t <= 1 else np.nan
        write_polynomials(2 * offset - 1, out)
        if edge_power > 0:
            out[0] *= np.sqrt(abs(offset))
            out[width - 1] *= np.sqrt(1 - offset)
        elif edge_power < 0:
            out[0] /= np.sqrt(abs(offset))
            out[width - 1] /= np.sqrt(1 - offset)

    compiled: Callable[..., Any] = _compile(row)
    return compiled


def _weights(builder: Any, pieces: Pieces, z: Any) -> Any:
    """Code for a vector of all the polynomials at z, a lane each. Numba would not vectorise so short a loop.

    With E and O the even and the odd part of a polynomial, a cell has E + zO, and its mirror image has E - zO.
    """
    width, half = len(pieces.coefficients), (len(pieces.coefficients) + 1) // 2
    lanes = 1 << (half - 1).bit_length()
    vector, fused = ir.VectorType(ir.DoubleType(), lanes), ["contract"]
    columns = [
        vector(column.tolist())
        for column in np.resize(pieces.coefficients[:half], (lanes, pieces.coefficients.shape[1])).T
    ]

    def chosen(first: Any, second: Any, places: list[int]) -> Any:
        return builder.shuffle_vector(first, second, ir.VectorType(ir.IntType(32), len(places))(places))

    alone = builder.insert_element(vector(None), z, ir.IntType(32)(0))
    spread = chosen(alone, alone, [0] * lanes)
    square = builder.fmul(spread, spread)

    def horner(terms: list[Any]) -> Any:
        total = terms[-1]
        for term in reversed(terms[:-1]):
            total = builder.fadd(builder.fmul(total, square, flags=fused), term, flags=fused)
        return total

    even, odd = horner(columns[::2]), builder.fmul(horner(columns[1::2]), spread)
    mirrored = builder.fsub(odd, even) if pieces.is_odd else builder.fsub(even, odd)
    return chosen(builder.fadd(even, odd), mirrored, [j if j < half else lanes + width - 1 - j for j in range(width)])


def _polynomials(pieces: Pieces) -> Any:
    """An intrinsic that writes the polynomials at z to an array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, weights = signature.args[1], _weights(builder, pieces, arguments[0])
        array = context.make_array(kind)(context, builder, arguments[1])
        for cell in range(len(pieces.coefficients)):
            weight = builder.extract_element(weights, ir.IntType(32)(cell))
            place = cgutils.get_item_pointer(context, builder, kind, array, [context.get_constant(numba.intp, cell)])
            builder.store(context.cast(builder, weight, numba.float64, kind.dtype), place, align=1)
        return context.get_dummy_value()

    def write(_context: Any, _z: Any, out: Any) -> Any:
        is_array = isinstance(out, numba.types.Array) and out.ndim == 1 and out.mutable
        if not (is_array and isinstance(out.dtype, numba.types.Float)):
            raise numba.TypingError("out must be a writable one-dimensional array of float64 or float32")
        return numba.void(numba.float64, out), generate

    return intrinsic(write)
