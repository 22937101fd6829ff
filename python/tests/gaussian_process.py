"""Gaussian-process regression in closed form and in 100 digits: the truth for fits. It uses no prolate function.

The kernel is ``k(u) = F(b)``, where ``F(b) = 0F1(b; -c^2 |u|^2 / 4)``, ``b = D/2 + mu + 1`` and ``u = x - x'``.
"""

import decimal
from decimal import Decimal

import numpy as np

DIGITS = decimal.Context(prec=100)
exact = np.vectorize(lambda number: Decimal(float(number)), otypes=[object])


def hypergeometric(b, z):
    total = term = z * 0 + 1
    k = 0
    while k < 5 or np.abs(term).max() > 1e-80:
        term = term * z / ((b + k) * (k + 1))
        total, k = total + term, k + 1
    return total


def forward_substitution(lower, right):
    solved = right.copy()
    for row in range(len(lower)):
        solved[row] = (right[row] - lower[row, :row] @ solved[:row]) / lower[row, row]
    return solved


def cholesky(matrix):
    lower = matrix * 0
    for at in range(len(matrix)):
        column = matrix[at:, at] - lower[at:, :at] @ lower[at, :at]
        lower[at:, at] = column / column[0].sqrt()
    return lower


class Process:
    """A field whose scale is 1. Its values or gradients are sampled at `points`, and its values are wanted at `probes`."""

    def __init__(self, span, points, probes, is_gradient=False):
        with decimal.localcontext(DIGITS):
            b, c = Decimal(span.dimension / 2 + span.weight + 1), Decimal(span.bandlimit)
            among, across = (exact(these)[:, None] - exact(points) for these in (points, probes))

            def series(shift, u):
                return hypergeometric(b + shift, -(c**2) * (u * u).sum(axis=2) / 4)

            if not is_gradient:
                self.among, self.across = series(0, among), series(0, across)
                return
            first, second = c**2 / (2 * b), c**4 / (4 * b * (b + 1))
            outer = among[..., None] * among[..., None, :]
            blocks = first * series(1, among)[..., None, None] * exact(np.eye(span.dimension))
            blocks -= second * series(2, among)[..., None, None] * outer
            self.among = blocks.transpose(0, 2, 1, 3).reshape(points.size, points.size)
            self.across = (first * series(1, across)[..., None] * across).reshape(len(probes), points.size)

    def _factor(self, noise, scale):
        ratios = exact(np.broadcast_to(np.ravel(noise), len(self.among))) / Decimal(scale)
        return cholesky(self.among + np.diag(ratios**2))

    def posterior(self, samples, noise, scale):
        """The mean and the standard deviation at the probes. There is one noise, or one for each sample."""
        with decimal.localcontext(DIGITS):
            parts = exact(np.c_[samples.real.ravel(), samples.imag.ravel()])
            solved = forward_substitution(self._factor(noise, scale), np.hstack([parts, self.across.T]))
            whitened, across = solved[:, :2], solved[:, 2:]
            variance = 1 - (across * across).sum(axis=0)
            return (across.T @ whitened).astype(float) @ [1, 1j], scale * np.sqrt(variance.astype(float))

    def cost(self, samples, noise, scale):
        """Minus twice the logarithm of the likelihood, up to a constant."""
        with decimal.localcontext(DIGITS):
            lower = self._factor(noise, scale)
            whitened = forward_substitution(
                lower, exact(np.c_[samples.real.ravel(), samples.imag.ravel()]) / Decimal(scale)
            )
            return float(
                (whitened * whitened).sum() + 2 * sum((entry * Decimal(scale)).ln() for entry in lower.diagonal())
            )
