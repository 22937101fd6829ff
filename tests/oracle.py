"""GPSFs in multiple precision: the truth that accuracy is measured against.

Needs gmpy2, numpy and scipy. It shares no code with the Rust crates.
"""

from dataclasses import dataclass

import gmpy2
import numpy as np
from gmpy2 import mpfr
from scipy.linalg import eigh_tridiagonal


def matrix(a, mu, c, size):
    """Diagonal and off-diagonal of B for a = N + p/2."""
    diag, off = [], []
    for k in range(size):
        s = 2 * k + a + mu
        r2 = (a + 1) / (a + mu + 2) if k == 0 else (1 + (a * a - mu * mu) / (s * (s + 2))) / 2
        diag.append(-(c * c * r2 + (s + 0.5) * (s + 1.5)))
        if k:
            off.append(-c * c * gmpy2.sqrt(k * (k + a) * (k + mu) * (k + a + mu) / (s * s * (s * s - 1))))
    return diag, off


def norms(a, mu, size):
    """The factors that give r^N P_k^(a,mu)(1 - 2r^2) unit norm."""
    ratio = gmpy2.gamma(a + mu + 1) / (gmpy2.gamma(a + 1) * gmpy2.gamma(mu + 1))
    for k in range(size):
        yield gmpy2.sqrt(2 * (2 * k + a + mu + 1) * ratio)
        ratio *= (k + 1) * (k + a + mu + 1) / ((k + a + 1) * (k + mu + 1))


def twisted(diag, off, shift, twist):
    """The vector with h[twist] = 1 that solves every row but `twist`, and the Rayleigh step."""
    size = len(diag)
    down, up = [None] * size, [None] * size
    for k in range(twist):
        down[k] = -off[k] / (diag[k] - shift + (off[k - 1] * down[k - 1] if k else 0))
    for k in range(size - 1, twist, -1):
        up[k] = -off[k - 1] / (diag[k] - shift + (off[k] * up[k + 1] if k < size - 1 else 0))
    h = [mpfr(0)] * size
    h[twist] = mpfr(1)
    for k in range(twist - 1, -1, -1):
        h[k] = down[k] * h[k + 1]
    for k in range(twist + 1, size):
        h[k] = up[k] * h[k - 1]
    residual = diag[twist] - shift + off[twist] * h[twist + 1]
    if twist:
        residual += off[twist - 1] * h[twist - 1]
    norm2 = gmpy2.fsum(x * x for x in h)
    return h, norm2, residual / norm2


@dataclass
class Prolate:
    D: int
    c: float
    N: int
    n: int
    chi: mpfr
    gamma: mpfr
    h: list
    bits: int
    weight: float = 0

    def context(self):
        return gmpy2.context(precision=self.bits)

    @property
    def nu_abs(self):
        with self.context():
            return abs(self.gamma) * gmpy2.sqrt(mpfr(self.c))

    @property
    def leakage(self):
        with self.context():
            return 1 - self.gamma**2 * mpfr(self.c)

    def phi(self, r):
        """(Phi(r), Phi'(r)) from the textbook Jacobi recurrence."""
        with self.context():
            r, N = mpfr(r), self.N
            a, mu = mpfr(2 * N + self.D - 2) / 2, mpfr(self.weight)
            y = 1 - 2 * r * r
            p0, p1, d0, d1 = mpfr(0), mpfr(1), mpfr(0), mpfr(0)
            total = slope = mpfr(0)
            for k, (hk, norm) in enumerate(zip(self.h, norms(a, mu, len(self.h)))):
                w = hk * norm * (-1) ** k
                total, slope = total + w * p1, slope + w * d1
                s = 2 * k + a + mu
                if k == 0:
                    A, B, C = (a + mu + 2) / 2, (a - mu) / 2, 0
                else:
                    den = 2 * (k + 1) * (k + a + mu + 1) * s
                    A, B = s * (s + 1) * (s + 2) / den, (s + 1) * (a * a - mu * mu) / den
                    C = 2 * (k + a) * (k + mu) * (s + 2) / den
                p0, p1, d0, d1 = p1, (A * y + B) * p1 - C * p0, d1, (A * y + B) * d1 + A * p1 - C * d0
            return r**N * total, (N * r ** (N - 1) * total if N else 0) - 4 * r ** (N + 1) * slope


def solve(D, c, N, n, bits=None, weight=0):
    """The n-th radial GPSF at the f64 bandlimit `c`, with the weight (1 - r^2)^weight.

    The default `bits` resolves the leakage too.
    """
    bits = bits or 500 + 5 * int(c)
    size = n + int(1.5 * c + weight) + 120
    with gmpy2.context(precision=bits):
        a, mu, cc = mpfr(2 * N + D - 2) / 2, mpfr(weight), mpfr(c)
        diag, off = matrix(a, mu, cc, size)
        w, v = eigh_tridiagonal(
            -np.array(diag, dtype=float), -np.array(off, dtype=float), select="i", select_range=(n, n)
        )
        chi, twist = mpfr(-w[0]), int(np.argmax(abs(v[:, 0])))
        for _ in range(20):
            h, norm2, step = twisted(diag, off, chi, twist)
            chi += step
            if abs(step) < abs(chi - 1) * mpfr(2) ** (40 - bits):
                break
        else:
            raise ArithmeticError("no convergence")
        scale = (-1) ** n * gmpy2.sign(h[0]) / gmpy2.sqrt(norm2)
        h = [x * scale for x in h]
        at_origin, binomial, norm = mpfr(0), mpfr(1), list(norms(a, mu, size))
        for k, hk in enumerate(h):
            at_origin += (-1) ** k * norm[k] * binomial * hk
            binomial *= (k + 1 + a) / (k + 1)
        gamma = (cc / 2) ** a * gmpy2.sqrt(cc) * h[0] / (norm[0] * gmpy2.gamma(a + 1) * at_origin)
    return Prolate(D, c, N, n, chi, gamma, h, bits, weight)
