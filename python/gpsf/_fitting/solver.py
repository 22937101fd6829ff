"""Minimises ``|B u - y|^2 + d^2 |u|^2``, where each column of y has its own damping d.

The rows are first reduced to a square matrix: to ``B^T B`` if the damping allows it, since that is twice as quick,
and otherwise to the triangle of a QR factorisation. One damping that is known then needs only substitution. Several
dampings, or one that is still to be chosen, need the singular value decomposition.
"""

import math
from typing import NamedTuple

import numpy as np

from gpsf._fitting.system import BLOCK_ROWS, System
from gpsf._fitting.triangles import absorb, solve_lower, solve_upper
from gpsf._inputs import Doubles
from gpsf._memory import check_room

EPSILON = float(np.finfo(np.float64).eps)
# Up to this condition number of the normal equations, a few corrections give their solution the digits of QR.
_MAX_CONDITION = 1e12


class Spectrum(NamedTuple):
    """The decomposition ``B = U S V^T``. With fewer rows than unknowns, V has only as many columns as there are rows."""

    values: Doubles
    vectors: Doubles
    # U^T y, and for each column the sum of the squares of the rest of y.
    projections: Doubles
    leftover: Doubles
    # Whether it comes from the normal equations.
    is_squared: bool

    def solution(self, dampings: Doubles) -> Doubles:
        values = self.values[:, None]
        return self.vectors @ (values * self.projections / (values**2 + dampings**2))


class Covariance(NamedTuple):
    """The inverse of ``B^T B + d^2`` for each column, as ``C diag(along)^2 C^T``, and ``across^2`` on the rest of space."""

    directions: Doubles
    along: Doubles
    # It is used only if there are fewer directions than unknowns, and they are then orthonormal.
    across: Doubles

    def deviations(self, rows: Doubles) -> Doubles:
        """The standard deviation of the product of each row with the solution for each column."""
        components = rows @ self.directions
        variances = components**2 @ self.along**2
        if components.shape != rows.shape:
            variances += np.sum((rows - components @ self.directions.T) ** 2, axis=1, keepdims=True) * self.across**2
        return np.sqrt(variances)


class Solution(NamedTuple):
    unknowns: Doubles
    # For each column, the sum of the squares of the weighted residuals.
    squares: Doubles
    covariance: Covariance | None


def check_room_for(doubles: int, functions: int) -> None:
    advice = (
        "use a span with a smaller bandlimit or a larger min_nu. A fit needs the least memory when it is given the "
        "noise and has one set of samples"
    )
    check_room(8 * doubles, f"this work on {functions} functions", advice)


def _check_room(system: System, doubles: int) -> None:
    """The blocks and the columns of y need room too."""
    count, columns = system.unknowns, len(system.sizes)
    check_room_for(doubles + 4 * min(BLOCK_ROWS, system.length) * (count + columns) + 6 * count * columns, count)


def _has_few_rows(system: System) -> bool:
    """Whether it is quicker to decompose B itself than any square matrix."""
    return 4 * system.length < system.unknowns


def _normal_equations(system: System) -> tuple[Doubles, Doubles, Doubles]:
    """``B^T B``, ``B^T y``, and the sum of the squares of each column of y."""
    count, columns = system.unknowns, len(system.sizes)
    gram, right, squares = np.zeros((count, count)), np.zeros((count, columns)), np.zeros(columns) + system.scatter
    for rows, targets in system.blocks():
        gram += rows.T @ rows
        right += rows.T @ targets
        squares += np.sum(targets**2, axis=0)
    return gram, right, squares


def _triangle(system: System, damping: float) -> tuple[Doubles, Doubles, Doubles]:
    """R and ``Q^T y`` for the QR factors of B and the damping, and the sum of the squares of the rest of y."""
    count, columns = system.unknowns, len(system.sizes)
    triangle, leftover = np.zeros((count, count + columns)), np.zeros(columns) + system.scatter
    np.fill_diagonal(triangle, damping)
    for rows, targets in system.blocks():
        leftover += absorb(triangle, rows, targets)
    return triangle[:, :count], triangle[:, count:], leftover


def _spectrum_of_normal_equations(system: System) -> Spectrum:
    _check_room(system, 5 * system.unknowns**2)
    gram, right, squares = _normal_equations(system)
    eigenvalues, vectors = np.linalg.eigh(gram)
    # Smaller eigenvalues are rounding errors. Their projections cancel against the leftover, whatever they are.
    values = np.sqrt(np.maximum(eigenvalues, max(EPSILON * eigenvalues[-1], 1e-300)))
    projections = vectors.T @ right / values[:, None]
    return Spectrum(values[::-1], vectors[:, ::-1], projections[::-1], squares - np.sum(projections**2, axis=0), True)


def _spectrum_of_rows(system: System) -> Spectrum:
    count, rank = system.unknowns, min(system.length, system.unknowns)
    _check_room(system, 4 * count * rank + 6 * rank**2)
    if system.length <= count:
        (rows, targets), leftover = next(system.blocks(system.length)), np.zeros(len(system.sizes)) + system.scatter
    else:
        rows, targets, leftover = _triangle(system, 0.0)
    left, values, right = np.linalg.svd(rows, full_matrices=False)
    return Spectrum(values, right.T, left.T @ targets, leftover, False)


def _max_condition(wants_covariance: bool) -> float:
    """Nothing corrects a covariance, so it never comes from the normal equations."""
    return 0.0 if wants_covariance else _MAX_CONDITION


def decompose(system: System, least_damping: float = 0.0, *, wants_covariance: bool = False) -> Spectrum:
    """The spectrum, with its largest values first. It is precise enough for any damping from `least_damping` up."""
    allowed = _max_condition(wants_covariance) * least_damping**2
    # The expected norm is too small if the points are crowded, which shows only in the spectrum itself.
    if not _has_few_rows(system) and system.largest_share * system.squared_norm() < allowed:
        spectrum = _spectrum_of_normal_equations(system)
        if spectrum.values[0] ** 2 <= 10 * allowed:
            return spectrum
        del spectrum
    return _spectrum_of_rows(system)


def _corrections(condition: float) -> int:
    """How often a solution of the normal equations is corrected from its residual. Each step shrinks the error."""
    shrink = min(EPSILON * (1 + condition), 0.5)
    return max(1, math.ceil(math.log(1e-14) / math.log(shrink)) - 1)


def solve_by_spectrum(system: System, spectrum: Spectrum, dampings: Doubles, *, wants_covariance: bool) -> Solution:
    unknowns, vectors = spectrum.solution(dampings), spectrum.vectors
    curvatures = spectrum.values[:, None] ** 2 + dampings**2
    if spectrum.is_squared:
        for _ in range(_corrections(float(spectrum.values[0] / dampings.min()) ** 2)):
            squares, descent = system.residuals(unknowns)
            unknowns += vectors @ (vectors.T @ (descent - dampings**2 * unknowns) / curvatures)
    else:
        squares, _ = system.residuals(unknowns)
    across = np.divide(1, dampings, out=np.zeros_like(dampings), where=dampings > 0)
    return Solution(unknowns, squares, Covariance(vectors, curvatures**-0.5, across) if wants_covariance else None)


def _solve_by_triangle(system: System, damping: float, wants_covariance: bool) -> Solution:
    count, condition = system.unknowns, system.squared_norm() / damping**2
    is_mild = condition < _max_condition(wants_covariance)
    _check_room(system, (4 if wants_covariance else 3 if is_mild else 1) * count**2)
    if is_mild:
        gram, right, _ = _normal_equations(system)
        np.fill_diagonal(gram, gram.diagonal() + damping**2)
        triangle = np.asarray(np.linalg.cholesky(gram), np.float64).T
        del gram
        unknowns = solve_upper(triangle, solve_lower(triangle.T, right))
        for _ in range(_corrections(condition)):
            squares, descent = system.residuals(unknowns)
            unknowns += solve_upper(triangle, solve_lower(triangle.T, descent - damping**2 * unknowns))
    else:
        triangle, right, _ = _triangle(system, damping)
        unknowns = solve_upper(triangle, right)
        squares, _ = system.residuals(unknowns)
    if not wants_covariance:
        return Solution(unknowns, squares, None)
    ones = np.ones((count, len(system.sizes)))
    return Solution(unknowns, squares, Covariance(solve_upper(triangle, np.eye(count)), ones, 0 * ones[0]))


def solve(system: System, dampings: Doubles, *, wants_covariance: bool) -> Solution:
    """The solution for a positive damping of each column."""
    if dampings.min() == dampings.max() and not _has_few_rows(system):
        return _solve_by_triangle(system, float(dampings[0]), wants_covariance)
    spectrum = decompose(system, float(dampings.min()), wants_covariance=wants_covariance)
    return solve_by_spectrum(system, spectrum, dampings, wants_covariance=wants_covariance)
