"""Writes the oracle's values inside the ball, however small, as JSON lines.

    python tests/make_tail_fixtures.py > tests/fixtures/tails.jsonl
    python tests/make_tail_fixtures.py --random 1000 --seed 1 > sweep.jsonl

Each value is [m, e] for m * 2^e. They come from the Zernike series, with enough bits to outlast its cancellation.
"""

import argparse
import json
import math
import random
from multiprocessing import Pool

import gmpy2
import numpy as np
from gmpy2 import mpfr
from make_fixtures import random_case
from oracle import solve

C20 = 20 * math.pi

# (D, c, N, n)
CASES = [
    # The outer tail, down to far below the range of f64.
    (1, 12.0, 0, 0),
    (1, 100.0, 0, 0),
    (1, 100.0, 1, 7),
    (3, C20, 0, 10),
    (2, 1000.0, 3, 0),
    (3, 1000.0, 0, 160),
    (3, 1000.0, 0, 310),
    # Inputs that crash other libraries, with the classic index j = 2n + N.
    (1, 500.0, 0, 90),
    (1, 220.0, 0, 110),
    (1, 0.25, 0, 1),
    # The inner tail.
    (2, 310.0, 247, 0),
    (3, 1000.0, 400, 30),
    (2, 1.0, 20000, 3),
    (3, 10.0, 300, 40),
    # High dimensions, where the maximum dwarfs the rest.
    (64, 300.0, 3, 20),
    (64, 1.0, 0, 200),
    # Second derivatives that vanish as c^2.
    (1, 1e-8, 0, 0),
    (1, 1e-8, 1, 0),
    (3, 1e-8, 1, 0),
    (2, 1e-3, 2, 0),
    (2, 1.0, 0, 600),
]


def parts(x):
    exponent, mantissa = gmpy2.frexp(x)
    return [float(mantissa), exponent]


def point(f, r):
    """[r, rate, Phi, Phi', Phi'', size]. An error in Phi is relative to `size`, and one in Phi' to `size * rate`."""
    value, slope = f.phi(r)
    with f.context():
        x, c, a = mpfr(r), mpfr(f.c), mpfr(2 * f.N + f.D - 2) / 2
        t = x * x
        # The second derivative from the differential equation; at the rim, from its derivative.
        barrier = f.N * (f.N + f.D - 2)
        potential = c * c * t + barrier / t + f.chi + mpfr(f.D**2 - 1) / 4
        drift = (f.D + 1) * x - (f.D - 1) / x
        if r < 1:
            second = (drift * slope + potential * value) / (1 - t)
        else:
            second = -((2 * f.D + potential) * slope + 2 * (c * c - barrier) * value) / 4
        # The local wavenumber, held off its pole and its zero.
        excess = abs(c * c * t + a * a / t + f.chi) + c * x + 1
        rate = gmpy2.sqrt(excess / (1 - t + 1 / excess))
        return [r, float(rate), *map(parts, (value, slope, second, gmpy2.hypot(value, slope / rate)))]


def radii(f, rng):
    c, barrier, level = f.c, max((f.N + f.D / 2 - 1) ** 2 - 0.25, 0), -float(f.chi)
    root = math.sqrt(max(level**2 - 4 * c * c * barrier, 0))
    turns = [math.sqrt(2 * barrier / (level + root)), math.sqrt((level + root) / 2) / c] if level > 0 else []
    near_turns = [turn * rng.uniform(0.9, 1.1) for turn in turns] + turns
    ends = [1.0, 1 - 10 ** rng.uniform(-15, -6), 1 - 10 ** rng.uniform(-6, -1), 10 ** rng.uniform(-9, -1)]
    return [r for r in near_turns + ends + [rng.random() for _ in range(6)] if 0 < r <= 1]


def fall(case):
    """About how many e-folds the function falls from its last turning point to the rim, by WKB."""
    D, c, N, _ = case
    level, barrier = -float(solve(*case, bits=100).chi), (N + D / 2 - 1) ** 2
    r = np.sin(np.linspace(0.001, math.pi / 2, 2000))
    excess = np.where(c * r * r > math.sqrt(barrier), c * c * r * r + barrier / r**2 - level, 0)
    return np.sqrt(excess.clip(0)).mean() * math.pi / 2


def largest_second_derivative(case):
    """The largest |Phi''| at 400 radii, which crowd at both ends as its peaks do. That is at most its true maximum."""
    f = solve(*case, bits=300)
    radii = [1e-12, *((1 - np.cos(np.linspace(0, math.pi, 400)[1:])) / 2)]
    return max(abs(math.ldexp(*point(f, float(r))[4])) for r in radii)


def record(case):
    # The series cancels by as much as the function falls outwards, and by less inwards.
    f = solve(*case, bits=300 + int(1.5 * fall(case) + min(case[1:3]) / 4))
    rng = random.Random(repr(case))
    points = [point(f, r) for r in radii(f, rng)]
    return json.dumps({"case": case, "points": points, "top": largest_second_derivative(case)}, separators=(",", ":"))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--random", type=int, metavar="COUNT", help="random cases, for a sweep")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    cases = [random_case(rng) for _ in range(options.random)] if options.random else CASES
    with Pool() as pool:
        for line in pool.imap(record, cases):
            print(line, flush=True)


if __name__ == "__main__":
    main()
