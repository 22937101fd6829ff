"""What NumPy lacks for triangular matrices: substitution, and a QR factorisation that takes more rows in place."""

import numpy as np

from gpsf._inputs import Doubles

_SUBSTITUTED = 128
# The columns whose reflections are applied together, and those that are left to LAPACK, which is slow on tall matrices.
_PANEL = 192
_LEAF = 24
# The columns that are updated at a time, which bounds the size of a temporary array.
_UPDATED = 384


def solve_upper(triangle: Doubles, right: Doubles) -> Doubles:
    """Back substitution."""
    solution = right.copy()
    for start in reversed(range(0, len(right), _SUBSTITUTED)):
        block = slice(start, start + _SUBSTITUTED)
        solution[block] = np.linalg.solve(triangle[block, block], solution[block])
        solution[:start] -= triangle[:start, block] @ solution[block]
    return solution


def solve_lower(triangle: Doubles, right: Doubles) -> Doubles:
    """Forward substitution."""
    return solve_upper(triangle[::-1, ::-1], right[::-1])[::-1]


def _reflect(triangle: Doubles, columns: Doubles, mixing: Doubles, done: slice, rest: slice) -> None:
    """Applies the reflections of the columns that are `done` to the `rest`."""
    vectors = columns[done]
    amounts = (triangle[done, rest].T + columns[rest] @ vectors.T) @ mixing
    triangle[done, rest] -= amounts.T
    columns[rest] -= amounts @ vectors


def _eliminate(triangle: Doubles, columns: Doubles, start: int, stop: int) -> Doubles:
    """Clears some columns of the new rows, and leaves there the vectors V of the Householder reflections that did so.

    Their product is ``I - Y M Y^T``, where Y is the identity on top of V. It returns the mixing matrix M.
    """
    own, width = slice(start, stop), stop - start
    if width <= _LEAF:
        packed, factors = np.linalg.qr(np.hstack([triangle[own, own].T, columns[own]]).T, mode="raw")
        triangle[own, own], columns[own] = np.triu(packed[:, :width].T), packed[:, width:]
        overlaps = np.triu(columns[own] @ columns[own].T, 1)
        return np.asarray(np.linalg.solve(np.eye(width) + factors[:, None] * overlaps, np.diag(factors)), np.float64)

    middle = start + width // 2
    left, right = slice(start, middle), slice(middle, stop)
    first = _eliminate(triangle, columns, start, middle)
    _reflect(triangle, columns, first, left, right)
    second = _eliminate(triangle, columns, middle, stop)
    across = -first @ (columns[left] @ columns[right].T) @ second
    return np.block([[first, across], [np.zeros_like(across.T), second]])


def absorb(triangle: Doubles, rows: Doubles, targets: Doubles) -> Doubles:
    """Updates the factor R of a QR factorisation for some more rows of the matrix, as LAPACK's ``tpqrt`` does.

    The columns of `triangle` past its square hold ``Q^T y``, and `targets` has the new rows of y. It returns the sum
    of the squares that no combination of the columns can remove from them.
    """
    count = len(triangle)
    columns = np.empty((triangle.shape[1], len(rows)))
    columns[:count], columns[count:] = rows.T, targets.T
    for start in range(0, count, _PANEL):
        stop = min(start + _PANEL, count)
        mixing = _eliminate(triangle, columns, start, stop)
        for first in range(stop, len(columns), _UPDATED):
            _reflect(triangle, columns, mixing, slice(start, stop), slice(first, first + _UPDATED))
    return np.asarray(np.sum(columns[count:] ** 2, axis=1))
