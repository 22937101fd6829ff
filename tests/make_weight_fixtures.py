"""Writes the oracle's eigenvalues and values for functions with a weight, inside the ball and outside it, as JSON lines.

    python tests/make_weight_fixtures.py > tests/fixtures/weights.jsonl
    python tests/make_weight_fixtures.py --random 300 --seed 1 > sweep.jsonl

Each value is [m, e] for m * 2^e.
"""

import argparse
import json
import math
import random
from multiprocessing import Pool

import gmpy2
from gmpy2 import mpfr
from make_outside_fixtures import bessels
from make_tail_fixtures import parts
from oracle import norms, solve

# ((D, c, N, n), weight)
CASES = [
    # Schwab's gridding functions.
    *[((1, 3 * math.pi, 0, 0), weight) for weight in (0.5, 1, 1.5, 2)],
    # SciPy's m = 50, with the degrees 50, 51, 150 and 300.
    *[((1, 200.0, j % 2, j // 2), 50) for j in (0, 1, 100, 250)],
    ((1, 1e-8, 0, 0), 200),
    ((1, 1e-3, 1, 4), 3),
    ((2, 30.0, 5, 7), 0.5),
    ((3, 20 * math.pi, 0, 10), 1),
    ((3, 1000.0, 0, 310), 1),
    ((2, 300.0, 250, 2), 7.5),
    ((64, 100.0, 3, 20), 200),
    ((10, 5.0, 2000, 3), 100.5),
    ((1, 1000.0, 0, 0), 200),
    # At the rim this one is far too large for f64.
    ((1, 10.0, 0, 3000), 200),
]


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


def point(f, r):
    """[r, rate, Phi, Phi', size]. An error in Phi is relative to `size`, and one in Phi' to `size * rate`."""
    value, slope = f.phi(r) if r <= 1 else outside(f, r)
    with f.context():
        t, a = mpfr(r) ** 2, f.N + f.D / 2 - 1
        # The local wavenumber, held off its poles and its zeros.
        excess = abs(f.c**2 * t + (a * a / t if r else 0) + f.chi) + f.c * r + 1
        gap = abs(1 - t) + (1 + f.weight) ** 2 / excess
        rate = gmpy2.sqrt(excess / gap)
        size = gmpy2.hypot(value, slope / rate)
        return [r, float(rate), *map(parts, (value, slope, size))]


def record(job):
    case, weight = job
    _, c, N, n = case
    rough = solve(*case, bits=200, weight=weight)
    f = solve(
        *case, bits=400 + 3 * int(c) + 10 * int(weight) - int(gmpy2.log2(rough.nu_abs)) * (n < 1000), weight=weight
    )
    rng = random.Random(repr(job))
    last_turn = min(math.sqrt(-float(f.chi)) / c, 1.0)
    radii = [0.0, 1.0, 1 - 10 ** rng.uniform(-12, -3), 1 - 10 ** rng.uniform(-3, -1), 10 ** rng.uniform(-6, -1)]
    radii += [rng.random() for _ in range(4)] + [last_turn * rng.random() for _ in range(4)]
    if n < 1000:
        radii += [1 + 10 ** rng.uniform(-9, 1) for _ in range(3)]
        radii += [1 + (N + 2 * n + weight + c) / c * rng.random() for _ in range(2)]
    points = [point(f, r) for r in radii if r < 1e12]
    fixture = {"case": case, "weight": weight, "chi": float(f.chi), "gamma": parts(f.gamma), "points": points}
    return json.dumps(fixture, separators=(",", ":"))


def random_job(rng):
    D, c = rng.choice([1, 1, 2, 3, rng.randint(4, 64)]), 10 ** rng.choice([rng.uniform(-6, 1), rng.uniform(0, 3)])
    N = (
        rng.randint(0, 1)
        if D == 1
        else rng.choice([rng.randint(0, 3), int(1.5 * c * rng.random()), rng.randint(0, 300)])
    )
    n = rng.choice([rng.randint(0, 3), int(c / 2 * rng.random()), rng.randint(0, 200)])
    return (D, c, N, n), rng.choice([rng.randint(1, 6), rng.randint(1, 400), 400]) / 2


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--random", type=int, metavar="COUNT", help="random cases, for a sweep")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    jobs = [random_job(rng) for _ in range(options.random)] if options.random else CASES
    with Pool() as pool:
        for line in pool.imap(record, jobs):
            print(line, flush=True)


if __name__ == "__main__":
    main()
