"""The discrete tapers, and the radial functions of both kinds, in multiple precision. It shares no code with the Rust crates."""

import gmpy2
import numpy as np
from gmpy2 import mpfr
from oracle import norms, solve
from scipy.linalg import eigvalsh_tridiagonal

BITS = 256


def taper(length, half_bandwidth, index):
    """One discrete prolate spheroidal sequence of unit norm, with a positive first sample, and its concentration."""
    with gmpy2.context(precision=BITS):
        band, half = mpfr(half_bandwidth) / length, (length + 1) // 2
        c = length * gmpy2.sin(gmpy2.const_pi() * band)

        def march(chi):
            samples, value, flux = [], mpfr(1), mpfr(0)
            for n in range(half + 1):
                samples.append(value)
                flux -= (chi - (c * (length - 1 - 2 * n) / length) ** 2) * value
                value += flux / max((n + 1) * (length - 1 - n), 1)
            return samples, samples[half] - (-1) ** index * samples[length - 1 - half]

        k = np.arange(min(length, index + int(1.1 * c) + 60) + 2.0)
        squares, rows = abs(k * k * (1 - (k / length) ** 2) / (4 * k * k - 1)), np.arange(index % 2, len(k) - 2, 2)
        diagonal = rows * (rows + 1) + float(c) ** 2 * (squares[rows] + squares[rows + 1])
        beside = float(c) ** 2 * np.sqrt(squares[rows[:-1] + 1] * squares[rows[:-1] + 2])
        before = mpfr(eigvalsh_tridiagonal(diagonal, beside, select="i", select_range=[index // 2] * 2)[0])
        chi, missed = before + (before + 1) * mpfr(1e-13), march(before)[1]
        # The secant method, on the symmetry about the middle.
        for _ in range(6):
            samples, miss = march(chi)
            if miss == missed:
                break
            before, chi, missed = chi, chi - miss * (chi - before) / (miss - missed), miss
        samples = samples[:half] + [(-1) ** index * value for value in samples[: length // 2][::-1]]

        # The concentration is the eigenvalue of the matrix of sinc functions.
        peak, pi = max(range(half), key=lambda n: abs(samples[n])), gmpy2.const_pi()
        sinc = (gmpy2.sin(2 * pi * band * d) / (pi * d) if d else 2 * band for d in range(-peak, length - peak))
        ratio = sum(x * y for x, y in zip(sinc, samples, strict=True)) / samples[peak]
        norm = gmpy2.sqrt(sum(value * value for value in samples))
        return [value / norm for value in samples], ratio


def far_away(f, xi, kind):
    """R and dR/dxi from the series in spherical Bessel functions of c sqrt(xi^2 - 1), for xi above 1.5."""
    m, odd, c = int(f.weight), f.N, mpfr(f.c)
    a, at_origin, terms = mpfr(2 * odd - 1) / 2, mpfr(1), []
    for k, (h, norm) in enumerate(zip(f.h, norms(a, mpfr(m), len(f.h)), strict=True)):
        terms.append((-1) ** k * h * norm * at_origin)
        at_origin *= (k + 1 + a) / (k + 1)
    rho = gmpy2.sqrt(xi**2 - 1)
    sine, cosine, x = gmpy2.sin(c * rho), gmpy2.cos(c * rho), c * rho
    z = [-cosine / x, (-cosine / x - sine) / x] if kind == 2 else [sine / x, (sine / x - cosine) / x]
    for order in range(1, m + 2 * len(terms) + 1):
        z.append((2 * order + 1) / x * z[-1] - z[-2])
    orders = [(m + odd + 2 * k, (-1) ** (k + f.n) * term) for k, term in enumerate(terms)]
    value, slope = sum(t * z[o] for o, t in orders), sum(t * (o / x * z[o] - z[o + 1]) for o, t in orders)
    scale = (xi / rho) ** odd / sum(terms)
    return scale * value, scale * (slope * c * xi / rho - odd * value / (xi * rho * rho))


def radial(m, n, c, points, kind):
    """Flammer's radial function of one kind and its derivative, at descending points. The error is relative to the larger kind."""
    f = solve(1, c, (n - m) % 2, (n - m) // 2, bits=BITS, weight=m)
    with f.context():
        c, shift, results = mpfr(c), m * (m + 1) + f.chi, []
        at = mpfr(max(4, (1.5 * n + 60) / float(c)))
        value, slope = far_away(f, at, kind)

        def power(x):
            return (x * x - 1) ** (mpfr(m) / 2)

        # March y = R / (xi^2 - 1)^(m/2) inwards, by (x^2 - 1) y'' + 2(m + 1) x y' + (c^2 x^2 + shift) y = 0.
        y, dy = value / power(at), (slope - m * at * value / (at * at - 1)) / power(at)
        for xi in map(mpfr, points):
            while at > xi:
                p, q = at * at - 1, c * c * at * at + shift
                to = max(xi, at - min((at - 1) / (4 + m), 2 / (c + abs(q / p) ** 0.5)))
                step, t = to - at, [0, 0, y, dy * (to - at)]
                for k in range(45):
                    near = (k + 1) * 2 * at * (k + m + 1) * t[-1] + (k * (k + 2 * m + 1) + q) * step * t[-2]
                    t.append(
                        -step * (near + (c * step) ** 2 * (2 * at * t[-3] + step * t[-4])) / (p * (k + 1) * (k + 2))
                    )
                at, y, dy = to, sum(t), sum(k * term for k, term in enumerate(t[2:])) / step
            marched = y * power(xi), (dy + m * xi * y / (xi * xi - 1)) * power(xi)
            results.append(far_away(f, xi, kind) if xi > at else marched)
        return results
