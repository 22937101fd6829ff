"""Writes the oracle's values for the cross tests, as JSON lines: one function to a line.

    python tests/make_cross_fixtures.py > tests/fixtures/cross.jsonl
    python tests/make_cross_fixtures.py --random 3000 --seed 1 > sweep.jsonl

Each value is [m, e] for m * 2^e. Inside the ball it comes from the Zernike series, and outside from the Bessel series,
with enough bits to outlast their cancellation.
"""

import argparse
import json
import math
import random
from dataclasses import replace
from multiprocessing import Pool

import gmpy2
import numpy as np
from gmpy2 import mpfr
from make_outside_fixtures import bessels
from oracle import norms, solve

C20 = 20 * math.pi

# These are large at the rim, and steep there. They get points a few roundings beyond it.
JUST_OUTSIDE = [(2, 300.0, 1, 96, 0), (1, 1000.0, 1, 319, 0), (3, 60.0, 2, 19, 0.5)]
# (D, c, N, n, weight)
CASES = [
    # Schwab's gridding functions, and the largest that the Zernike sum serves up to the rim.
    *[(1, 3 * math.pi, 0, 0, weight) for weight in (0.5, 1, 1.5, 2)],
    (1, 40.0, 0, 0, 2),
    # SciPy's m = 50, with the degrees 50, 51, 150 and 300.
    *[(1, 200.0, j % 2, j // 2, 50) for j in (0, 1, 100, 250)],
    # Near the origin, the factor of the first derivative is far smaller than the weight's exponent.
    (1, 5.739169075369094e-5, 0, 4, 195),
    (2, 58.71569643294714, 0, 23, 147),
    # The polynomials are so large near the rim that their sum has no digit there.
    (1, 100.0, 0, 0, 50),
    (1, 100.0, 0, 20, 30),
    (2, 41.94, 7, 1, 8),
    (1, 1000.0, 0, 0, 200),
    # Likewise, but the layer at the rim covers all of that noise.
    (1, 384.0705331646317, 0, 0, 6.5),
    (2, 218.90336789478894, 53, 0, 1.5),
    # The function itself is far larger at the rim than inside. The last is too large for f64.
    (1, 100.0, 0, 80, 1),
    (1, 300.0, 0, 150, 20),
    (2, 100.0, 1000, 300, 20),
    (1, 10.0, 0, 3000, 200),
    # Other weights.
    (1, 1e-8, 0, 0, 200),
    (1, 1e-3, 1, 4, 3),
    (2, 30.0, 5, 7, 0.5),
    (3, C20, 0, 10, 1),
    (3, 1000.0, 0, 310, 1),
    (2, 300.0, 250, 2, 7.5),
    (64, 100.0, 3, 20, 200),
    (10, 5.0, 2000, 3, 100.5),
    # The outer tail, down to far below the range of f64.
    (1, 12.0, 0, 0, 0),
    (1, 100.0, 1, 7, 0),
    (3, C20, 0, 10, 0),
    (2, 1000.0, 3, 0, 0),
    (3, 1000.0, 0, 310, 0),
    (1, 1e4, 0, 0, 0),
    # Inputs that crash other libraries, with the classic index j = 2n + N.
    (1, 500.0, 0, 90, 0),
    (1, 220.0, 0, 110, 0),
    (1, 0.25, 0, 1, 0),
    # The inner tail.
    (2, 310.0, 247, 0, 0),
    (3, 1000.0, 400, 30, 0),
    (2, 1.0, 20000, 3, 0),
    (3, 10.0, 300, 40, 0),
    # High dimensions, where the maximum dwarfs the rest, and the integral is tiny.
    (64, 200.0, 0, 0, 0),
    (64, 1000.0, 0, 0, 0),
    (64, 300.0, 3, 20, 0),
    (64, 1.0, 0, 0, 0),
    (64, 1.0, 0, 200, 0),
    # Derivatives that vanish as c^2.
    (1, 1e-8, 1, 0, 0),
    (3, 1e-8, 0, 0, 0),
    (2, 1e-3, 2, 0, 0),
    # The most zeros.
    (2, 1.0, 0, 19999, 0),
    *JUST_OUTSIDE,
]
# So many random cases follow those.
SEEDED = 24


def parts(x):
    exponent, mantissa = gmpy2.frexp(x)
    return [float(mantissa), exponent]


def polynomials_at_rim(f):
    """R_k(1) for each k."""
    binomial = mpfr(1)
    for k, norm in enumerate(norms(mpfr(f.N + f.D / 2 - 1), mpfr(f.weight), len(f.h))):
        yield norm * binomial
        binomial *= mpfr(k + 1 + f.weight) / (k + 1)


def fall(f):
    """At least as many e-folds as the function falls from its last turning point to the rim, by WKB."""
    level, barrier = -float(f.chi) - f.weight**2, (f.N + f.D / 2 - 1) ** 2
    r = np.sin(np.linspace(0.001, math.pi / 2, 2000))
    excess = np.where(f.c * r * r > math.sqrt(barrier), (f.c * r) ** 2 + barrier / r**2 - level, 0)
    return np.sqrt(excess.clip(0)).mean() * math.pi / 2


def solve_for_tails(D, c, N, n, weight):
    """The function, with the bits that its series lose: in the tails, and if it is not too costly, outside the ball."""
    rough = solve(D, c, N, n, bits=200 + int(min(c, N) / 4), weight=weight)
    with rough.context():
        growth = gmpy2.log2(max(abs(h) * rim for h, rim in zip(rough.h, polynomials_at_rim(rough), strict=True)))
        inside = 300 + 1.5 * fall(rough) + min(c, N) / 4 + max(growth, 0)
        outside = inside - gmpy2.log2(rough.nu_abs)
    goes_outside = outside * (len(rough.h) + N) < 3e6
    return solve(D, c, N, n, bits=int(outside if goes_outside else inside), weight=weight), goes_outside


def over_volume(f):
    """The series of G = r^-D times the integral of Phi t^(D-1). It obeys D G + r G' = Phi."""
    with f.context():
        g, tail, rims = [], 0, list(polynomials_at_rim(f))
        for k in reversed(range(len(f.h))):
            # r R_k' = (2k + N) R_k + (2(s + 1) / R_k(1)) times the sum of R_j(1) R_j over j < k.
            g.append((f.h[k] - rims[k] * tail) / (2 * k + f.N + f.D))
            tail += g[-1] * (4 * k + 2 * f.N + f.D + 2 * f.weight) / rims[k]
        return replace(f, h=g[::-1])


def second_derivative(f, r, value, slope):
    """Phi'' from the differential equation, or at an end from its limit there."""
    x, c, mu, barrier = mpfr(r), mpfr(f.c), f.weight, f.N * (f.N + f.D - 2)
    constant = f.chi + (f.D / 2 + mu) ** 2 - 0.25
    if r == 0:
        near = mpfr(2) ** -100
        return constant * value / f.D if f.N == 0 else 2 * f.phi(near)[0] / near**2 if f.N == 2 else mpfr(0)
    potential = (c * x) ** 2 + barrier / (x * x) + constant
    if r == 1:
        return -((2 * f.D + 2 * mu + potential) * slope + 2 * (c * c - barrier) * value) / (4 + 2 * mu)
    return (((f.D + 1 + 2 * mu) * x - (f.D - 1) / x) * slope + potential * value) / (1 - x * x)


def outside(f, r):
    """Phi and Phi' from the Bessel series of the integral equation, with enough bits to outlast its cancellation."""
    a, mu = f.N + f.D / 2 - 1, f.weight
    top = a + mu + 2 * len(f.h) + 2
    lost = 2 * top * max(math.log2(2 * top / (f.c * r)), 0)
    with gmpy2.context(precision=f.bits + int(lost) + 100):
        x = f.c * mpfr(r)
        j = bessels(a + mu + 1, 2 * len(f.h), x)
    with f.context():
        value, slope, rising = 0, 0, gmpy2.gamma(mpfr(mu + 1))
        for k, (h, norm) in enumerate(zip(f.h, norms(mpfr(a), mpfr(mu), len(f.h)), strict=True)):
            term = h * (-1) ** k * norm * rising
            value += term * j[2 * k]
            slope += term * ((2 * k + f.N) / x * j[2 * k] - j[2 * k + 1]) * f.c
            rising *= mpfr(k + 1 + mu) / (k + 1)
        factor = (2 / x) ** mu / (f.gamma * gmpy2.sqrt(x) * mpfr(r) ** ((f.D - 1) / 2))
        return value * factor, slope * factor


def point(f, g, r):
    """[r, rate, Phi, Phi', Phi'', integral]. `rate` is the local rate of growth or oscillation. No integral goes outside."""
    value, slope = f.phi(r) if r <= 1 else outside(f, r)
    with f.context():
        t, a = mpfr(r) ** 2, f.N + f.D / 2 - 1
        # The local wavenumber, held off its poles and its zeros.
        excess = abs(f.c**2 * t + (a * a / t if r else 0) + f.chi) + f.c * r + 1
        rate = gmpy2.sqrt(excess / (abs(1 - t) + (1 + f.weight) ** 2 / excess))
        integral = g.phi(r)[0] * mpfr(r) ** f.D if r <= 1 else mpfr(0)
        return [r, float(rate), *map(parts, (value, slope, second_derivative(f, r, value, slope), integral))]


def radii_inside(f, rng):
    """Both ends, the turning points, and radii at every depth below the rim. Most are numbers of f32."""
    level, barrier = -float(f.chi), max((f.N + f.D / 2 - 1) ** 2 - 0.25, 0)
    spread = math.sqrt(max(level**2 - 4 * f.c**2 * barrier, 0))
    first, last = math.sqrt(2 * barrier / (level + spread + 1)), min(math.sqrt(abs(level + spread) / 2) / f.c, 1)
    # Where the square root of the weight has fallen to these values.
    by_weight = [math.sqrt(1 - w ** (2 / max(f.weight, 1))) for w in (0.11, 0.09, 10 ** rng.uniform(-8, -1))]
    radii = [0, 1, first * rng.uniform(0.7, 1.1), last * rng.uniform(0.9, 1.1), last * rng.uniform(1, 3), *by_weight]
    radii += [10 ** rng.uniform(-6, -1), *(1 - 10 ** rng.uniform(-top - 1.5, -top) for top in (0.5, 2, 3.5))]
    radii += [rng.random() for _ in range(3)] + [rng.uniform(first, last) for _ in range(3)]
    return [float(np.float32(r)) for r in radii if r <= 1] + [1 - 10 ** rng.uniform(-15, -6)]


def record(case):
    D, c, N, n, weight = case
    f, goes_outside = solve_for_tails(*case)
    rng = random.Random(repr(case))
    radii = radii_inside(f, rng)
    if goes_outside:
        radii += [1 + 10 ** rng.uniform(-9, 1), min(1 + (N + 2 * n + weight + c) / c * rng.random(), 1e11)]
    if case in JUST_OUTSIDE:
        radii += [1 + 2**-52, 1 + 2e-15, 1 + 1e-13, 1 + 1e-11]
    g = over_volume(f)
    points = [point(f, g, r) for r in radii]
    fixture = {"case": [D, c, N, n], "weight": weight, "chi": float(f.chi), "gamma": parts(f.gamma), "points": points}
    return json.dumps(fixture, separators=(",", ":"))


def random_case(rng):
    """Each parameter is at one of its ends, or log-uniform. The largest, which cost the most, are rare."""

    def spread(top):
        return int((top + 1) ** rng.random()) - 1

    def rarely(extreme, usual):
        return extreme if rng.random() < 0.015 else usual

    D = rng.choice([1, 1, 2, 3, rng.randint(4, 64), 64])
    exponent = rng.choice([-8, rng.uniform(-8, 1), *(rng.uniform(0, 3) for _ in range(3)), rng.uniform(1, 2.3)])
    c = 10.0 ** rarely(rng.uniform(3, 4), exponent)
    N = rng.randint(0, 1) if D == 1 else rng.choice([0, spread(20), spread(2000), int(1.5 * c * rng.random())])
    n = rng.choice([0, spread(12), spread(400), int(c / 2 * rng.random())])
    weight = rng.choice([0, 0, rng.randint(1, 6), rng.randint(1, 40), rng.randint(1, 400), 400]) / 2
    return D, c, N if D == 1 else rarely(20000, N), rarely(rng.randint(1000, 19999) // rng.choice([1, 5]), n), weight


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--random", type=int, metavar="COUNT", help="random cases alone, for a sweep")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    cases = [random_case(rng) for _ in range(options.random or SEEDED)]
    with Pool() as pool:
        for line in pool.imap(record, cases if options.random else CASES + cases):
            print(line, flush=True)


if __name__ == "__main__":
    main()
