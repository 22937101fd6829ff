"""Writes the oracle's values as JSON lines, one function a line.

    python tests/make_fixtures.py > tests/fixtures/oracle.jsonl
    python tests/make_fixtures.py --random 500 --seed 1 > sweep.jsonl

Every number is the f64 nearest to the truth. Eigenvalues come as text too, since many underflow.
"""

import argparse
import json
import math
import random
from dataclasses import replace
from multiprocessing import Pool

import gmpy2
from gmpy2 import mpfr
from oracle import solve

C20 = 20 * math.pi

# (D, c, N, n)
CASES = [
    # Inputs that break other libraries, with the classic index j = 2n + N.
    (1, C20, 0, 10),
    (1, 500.0, 0, 90),
    (1, 0.25, 0, 1),
    *[(1, 1.0, j % 2, j // 2) for j in range(11)],
    # Everyday sizes.
    (2, 10.0, 0, 0),
    (2, 10.0, 3, 4),
    (3, C20, 0, 0),
    (3, C20, 0, 10),
    (3, C20, 1, 21),
    (3, C20, 20, 10),
    (3, C20, 0, 45),
    (2, 128 * math.pi, 200, 60),
    (3, 1000.0, 0, 160),
    (3, 1000.0, 0, 350),
    # Tiny c, where the derivative of the ground state comes from h_1 alone.
    (1, 1e-8, 0, 0),
    (2, 1e-8, 0, 0),
    (3, 1e-5, 0, 0),
    (64, 1e-8, 0, 0),
    (3, 1e-8, 5, 7),
    # Eigenvalues that are subnormal, or far below that.
    (2, 0.01, 0, 36),
    (2, 0.01, 0, 37),
    (2, 1.0, 0, 200),
    (64, 1e-8, 20000, 19999),
    # N far above c.
    (2, 100.0, 300, 5),
    (3, 10.0, 5000, 0),
    (2, 1.0, 20000, 3),
    (3, 5.0, 63, 0),
    # High D, where the largest values lie at the inner turning point.
    (10, 100.0, 0, 12),
    (32, 300.0, 0, 40),
    (64, C20, 0, 0),
    (64, 1000.0, 1, 100),
    (64, 10.0, 4000, 1900),
    (64, 1.0, 0, 5000),
    # r^N underflows while the polynomial overflows.
    (2, 2500.0, 400, 300),
    (3, 3000.0, 901, 500),
    (3, 5000.0, 2500, 0),
    # The function dies just inside the rim, or just reaches it, where rounding h would spoil the derivative.
    (2, 223.7, 118, 0),
    (3, 726.9, 145, 147),
    (4, 4252.785757948894, 4222, 0),
    (2, 2532.050541026086, 378, 626),
    # Huge c: the ground state, a function that ends just inside the rim, and the far corner.
    (1, 1e4, 0, 0),
    (1, 1e4, 1, 1500),
    (1, 1e4, 0, 3170),
    (2, 1e4, 20000, 19999),
]


def radii(f, rng):
    """Both ends, the joint of the two recurrences, the turning points, and points all across."""
    a, chi = f.N + f.D / 2 - 1, -float(f.chi)
    points = [0.0, 1e-7, 1e-3, 0.25, 0.5, math.nextafter(math.sqrt(0.5), 0), math.sqrt(0.5), 1 - 1e-7, 1.0]
    points += [(i + rng.random()) / 12 for i in range(12)]
    points += [math.cos(z / (f.c + f.N + 2 * f.n + 20)) for z in (2, 5, 8, 17, 24, 40, 70, 150)]
    # The function oscillates where c^2 r^2 + a^2 / r^2 < -chi, and peaks at the ends of that interval.
    root = math.sqrt(max(chi * chi - 4 * (f.c * (a + 1)) ** 2, 0))
    inner, outer = (a + 1) * math.sqrt(2 / (chi + root)), math.sqrt((chi + root) / 2) / f.c
    width = (a + 2) ** (-2 / 3)
    points += [inner * (1 + width * step) for step in (-0.9, -0.5, 0, 0.5, 1, 2)]
    width = (f.n + 1) ** (-2 / 3) * math.sqrt(max(1 - outer * outer, 0))
    points += [outer * (1 - width * step) for step in (0, 0.1, 0.2, 0.4, 0.8)]
    return sorted({r for r in points if 0 <= r <= 1})


def eigenvalues(f):
    beta = f.gamma * mpfr(f.c) ** (mpfr(1 - f.D) / 2)
    alpha = abs(beta) * (2 * gmpy2.const_pi()) ** (mpfr(f.D) / 2)
    values = {"gamma": f.gamma, "beta": beta, "alpha_abs": alpha, "nu_abs": f.nu_abs}
    return {
        name: {"nearest": float(x), "log10": float(gmpy2.log10(abs(x))), "text": format(x, ".20e")}
        for name, x in values.items()
    }


def record(job):
    case, bits = job
    rng = random.Random(repr(case))
    f = solve(*case, bits=bits)
    with f.context():
        values = eigenvalues(f)
    large = [k for k, h in enumerate(f.h) if abs(h) >= 1e-16]
    first, last = large[0], large[-1]
    sample = {*range(max(first - 2, 0), first + 3), *range(max(last - 2, 0), last + 4)}
    sample |= {rng.randint(first, last) for _ in range(12)}
    end = max(k for k, h in enumerate(f.h) if abs(h) > mpfr("1e-200"))
    with gmpy2.context(precision=400):
        short = replace(f, bits=400, h=[+h for h in f.h[: end + 1]])
        points, m = [], mpfr(f.D - 1) / 2
        for r in radii(f, rng):
            phi, slope = short.phi(r)
            points.append([r, float(phi), float(slope), float(phi * mpfr(r) ** m)])
    return json.dumps(
        {
            "case": case,
            "chi": float(f.chi),
            "eigenvalues": values,
            "band": [first, last],
            "h": [[k, float(f.h[k])] for k in sorted(sample)],
            "points": points,
        },
        separators=(",", ":"),
    )


def random_case(rng):
    """Log-uniform over the limits, with extra weight on low D, large c, and functions that end near the rim."""

    def spread(top):
        return int((top + 1) ** rng.random()) - 1

    D = rng.choice([1, 2, 3, rng.randint(4, 64), 64])
    c = 10 ** rng.choice([rng.uniform(-8, 1), rng.uniform(0, 3), rng.uniform(2, 4)])
    near_c = abs(int(c + rng.gauss(0, 3) * c ** (1 / 3)))
    N = rng.randint(0, 1) if D == 1 else rng.choice([spread(20), spread(20000), int(c * rng.random()), near_c])
    a = min(N + D / 2, c)
    plunge = (math.sqrt(c * c - a * a) - a * math.acos(a / c)) / math.pi
    n = rng.choice([spread(30), spread(19999), int(plunge * rng.random()), int(plunge + rng.gauss(0, 4))])
    return D, c, N, max(n, 0)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--random", type=int, metavar="COUNT", help="random cases, at 600 bits, for a sweep")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    if options.random:
        jobs = [(random_case(rng), 600) for _ in range(options.random)]
    else:
        jobs = [(case, None) for case in CASES]
    with Pool() as pool:
        for line in pool.imap(record, jobs):
            print(line, flush=True)


if __name__ == "__main__":
    main()
