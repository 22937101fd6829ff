"""Writes the oracle's values of the discrete tapers, or of the radial functions of both kinds, as JSON lines.

python tests/make_classic_fixtures.py tapers > tests/fixtures/tapers.jsonl
python tests/make_classic_fixtures.py waves > tests/fixtures/waves.jsonl
python tests/make_classic_fixtures.py waves --random 500 --seed 1 > sweep.jsonl
"""

import argparse
import json
import math
import random
from multiprocessing import Pool

from classic_oracle import radial, taper
from make_cross_fixtures import parts

# (M, NW, k)
TAPERS = [
    *[(2, 0.5, 1), (3, 1.2, 2), (8, 1e-200, 5), (512, 4, 6), (513, 4, 7), (16620, 55.4, 109), (300_001, 4, 3)],
    # Large bandlimits, where the first samples underflow.
    *[(100_000, 3188, 0), (100_000, 3188, 6375), (9999, 4999.4, 1)],
    # The signs alternate: at the ends, everywhere, or slowly modulated.
    *[
        (101, 45, 100),
        (1024, 102, 700),
        (40_000, 4, 39_999),
        (9000, 4499.99, 8998),
        (9001, 4400, 8999),
        (4000, 1000, 2001),
    ],
    # The widest bands, with the first and the last of their concentrated tapers.
    *[(240_000, 6000, 11_998), (64_001, 32_000, 0), (64_001, 32_000, 63_999), (70_000, 32_000, 31_000)],
    *[(300_000, 32_000, 1), (300_001, 32_000, 63_990), (1_000_000, 32_000, 63_999), (64_000, 5, 63_999)],
]
# (m, n, c)
WAVES = [
    *[(1, 1, 5.0), (0, 0, 200.0), (0, 0, 1e-8), (0, 1, 1e-8), (3, 20, 1e-8), (0, 15, 0.5), (20, 21, 3.0)],
    *[(50, 220, 220.0), (200, 200, 1.0), (200, 201, 1000.0), (200, 900, 300.0), (0, 127, 200.0), (2, 3000, 10.0)],
    # Over a thousand steps towards the pole, whose errors must not add up.
    (40, 51, 24.25174100742048),
    *[(0, 0, 1e4), (1, 6367, 1e4), (0, 39_999, 1e4)],
]


def spread(rng, top):
    return int((top + 1) ** rng.random()) - 1


def random_taper(rng):
    length = 2 + spread(rng, 63_998)
    half_bandwidth = length / 2 * rng.choice([rng.random(), 10 ** rng.uniform(-5, 0), 0.9999])
    index = rng.choice([spread(rng, 20), int(2.4 * half_bandwidth * rng.random()), rng.randrange(length), length])
    return length, half_bandwidth, min(index, length - 1)


def random_wave(rng):
    c, m = (
        10 ** rng.choice([rng.uniform(-8, 1), rng.uniform(0, 3), rng.uniform(1, 2.5)]),
        spread(rng, rng.choice([3, 200])),
    )
    return m, m + rng.choice([spread(rng, 300), int(1.5 * c * rng.random())]), c


def taper_record(case):
    """Some samples from the first half, the largest among them."""
    (samples, ratio), rng = taper(*case), random.Random(repr(case))
    half = range((case[0] + 1) // 2)
    chosen = {0, half[-1], max(half, key=lambda n: abs(samples[n])), *rng.choices(half, k=12)}
    return {"case": case, "ratio": float(ratio), "samples": [[n, float(samples[n])] for n in sorted(chosen)]}


def wave_record(case):
    """Each point is [xi, R1, R1', R2, R2']: near 1, about the turning point and the start of the steps, and far away."""
    (m, n, c), rng = case, random.Random(repr(case))
    turn = math.hypot(1, n / c)
    near = [1 + 10 ** rng.uniform(-15.6, -8), 1 + 10 ** rng.uniform(-8, -2), 1 + 10 ** rng.uniform(-2, 0)]
    far = [turn * rng.uniform(0.9, 1.1), 3.3 * rng.uniform(1, turn), (1.2 * n + 65) / c, 10 ** rng.uniform(1, 12)]
    # The oracle would take too long to march through a million e-folds.
    points = [xi for xi in near + far if 1 < xi <= 1e12 and n * math.log(turn / xi) < 2e4]
    points.sort(reverse=True)
    kinds = zip(points, radial(m, n, c, points, 1), radial(m, n, c, points, 2), strict=True)
    return {"case": case, "points": [[xi, *map(parts, first + second)] for xi, first, second in kinds]}


SETS = {"tapers": (TAPERS, random_taper, taper_record), "waves": (WAVES, random_wave, wave_record)}
# So many random cases follow the chosen ones.
SEEDED = 12


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--random", type=int, metavar="COUNT", help="random cases alone, for a sweep")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    (chosen, draw, record), rng = SETS[options.set], random.Random(options.seed)
    cases = [draw(rng) for _ in range(options.random or SEEDED)]
    with Pool() as pool:
        for fixture in pool.imap(record, cases if options.random else chosen + cases):
            print(json.dumps(fixture, separators=(",", ":")), flush=True)


if __name__ == "__main__":
    main()
