"""Writes the oracle's leakages, and its values outside the ball, as JSON lines.

    python tests/make_outside_fixtures.py > tests/fixtures/outside.jsonl
    python tests/make_outside_fixtures.py --random 500 --seed 1 > sweep.jsonl

Values come from the Bessel series of the integral equation, with enough bits to outlast its cancellation.
"""

import argparse
import json
import math
import random
from multiprocessing import Pool

import gmpy2
from gmpy2 import mpfr
from oracle import solve

C20 = 20 * math.pi
RADII = [1 + 2**-52, 1 + 1e-7, 1.001, 1.1, 1.5, 2.0, 7.3, 100.0, 12345.678, 1e12]

# (D, c, N, n)
CASES = [
    # Inputs that crash other libraries, with the classic index j = 2n + N.
    (1, 220.0, 0, 110),
    *[(1, c, j % 2, j // 2) for c in (1.0, 10.0, 47.0, 100.0) for j in range(10)],
    # Leakage from near 1, across the two ways of finding it, to far below the range of f64.
    *[(3, C20, 0, n) for n in (0, 5, 10, 11, 12, 15, 19, 25, 40)],
    (1, 17.0, 0, 0),
    (1, 18.0, 0, 0),
    (2, 250.0, 0, 0),
    (2, 310.0, 247, 0),
    (64, 300.0, 3, 20),
    (3, 1000.0, 400, 30),
    (3, 2000.0, 1, 0),
    (2, 4516.0, 2783, 314),
    # Tiny gamma, where values grow to near the top of f64 and past it.
    (2, 1e-8, 0, 0),
    (3, 1e-8, 5, 7),
    (2, 1.0, 0, 60),
    (2, 1.0, 0, 200),
    (3, 10.0, 300, 2),
    (2, 514.0, 695, 89),
    (64, 1.0, 2, 9),
]


def bessels(order, count, x):
    """J of the orders `order`, `order + 1` and so on, by the recurrence upwards."""
    if order == int(order):
        nu, pair = 0, (gmpy2.j0(x), gmpy2.j1(x))
    else:
        size = gmpy2.sqrt(2 / (gmpy2.const_pi() * x))
        nu, pair = -0.5, (size * gmpy2.cos(x), size * gmpy2.sin(x))
    values = []
    while len(values) < count:
        if nu >= order:
            values.append(pair[0])
        nu += 1
        pair = pair[1], 2 * nu / x * pair[1] - pair[0]
    return values


def outside(f, r):
    """[r, Phi, Phi', size, rate]. `size` is what an error in Phi is relative to, and `size * rate` one in Phi'."""
    a = f.N + f.D / 2 - 1
    top = a + 2 * len(f.h) + 2
    lost = 2 * top * max(math.log2(2 * top / (f.c * r)), 0)
    with gmpy2.context(precision=f.bits + int(lost) + 100):
        x, value, slope = f.c * mpfr(r), 0, 0
        j = bessels(a + 1, 2 * len(f.h), x)
        for k, h in enumerate(f.h):
            weight = h * (-1) ** k * gmpy2.sqrt(mpfr(2 * (2 * k + a + 1)))
            value += weight * j[2 * k]
            slope += weight * ((2 * k + f.N) / x * j[2 * k] - j[2 * k + 1]) * f.c
        factor = 1 / (f.gamma * gmpy2.sqrt(x) * mpfr(r) ** ((f.D - 1) / 2))
        value, slope = value * factor, slope * factor
        # The local wavenumber of the differential equation, held off its pole and its zero.
        t = mpfr(r) ** 2
        excess = abs(f.c**2 * t + a * a / t + f.chi) + f.c * r + 1
        rate = gmpy2.sqrt(excess / (t - 1 + 1 / excess))
        size = gmpy2.hypot(value, slope / rate)
        return [r, *(str(float(y)) for y in (value, slope, size, rate))]


def record(job):
    case, radii = job
    rough = solve(*case, bits=200)
    f = solve(*case, bits=500 + 5 * int(case[1]) - 2 * int(gmpy2.log2(rough.nu_abs)))
    with f.context():
        leakage = float(gmpy2.log10(f.leakage))
    return json.dumps({"case": case, "log10_leakage": leakage, "points": [outside(f, r) for r in radii]})


def random_job(rng):
    D, c = rng.choice([1, 2, 3, rng.randint(4, 64)]), 10 ** rng.choice([rng.uniform(-8, 1), rng.uniform(0, 2.8)])
    N = (
        rng.randint(0, 1)
        if D == 1
        else rng.choice([rng.randint(0, 3), int(1.5 * c * rng.random()), rng.randint(0, 300)])
    )
    n = rng.choice([rng.randint(0, 3), int(c / 2 * rng.random()), rng.randint(0, 100)])
    turn = (N + 2 * n + c) / c
    if rng.random() < 0.1:
        D, c, N, n = 3, rng.uniform(100, 1000), rng.randint(0, 3000), rng.randint(0, 500)
        turn = (N + 2 * n) / c
    return (D, c, N, n), [1 + 10 ** rng.uniform(-9, 1) for _ in range(5)] + [1 + turn * rng.random() for _ in range(5)]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--random", type=int, metavar="COUNT", help="random cases, for a sweep")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    jobs = [random_job(rng) for _ in range(options.random)] if options.random else [(case, RADII) for case in CASES]
    with Pool() as pool:
        for line in pool.imap(record, jobs):
            print(line, flush=True)


if __name__ == "__main__":
    main()
