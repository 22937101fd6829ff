"""Writes the oracle's values across the range of bandlimits 1:60, as JSON lines.

python tests/make_range_fixtures.py > tests/fixtures/ranges.jsonl
"""

import json
import math
import random

from oracle import solve

# (D, N, n)
FUNCTIONS = [(1, 0, 0), (2, 0, 0), (3, 0, 0), (1, 1, 9), (3, 0, 20), (2, 30, 2)]


def edges(low, high, depth):
    """Where the generator splits a panel."""
    middle = math.sqrt(low * high)
    return [*edges(low, middle, depth - 1), middle, *edges(middle, high, depth - 1)] if depth else []


def main():
    rng = random.Random(1)
    for D, N, n in FUNCTIONS:
        for c in [1.0, 60.0, *edges(1.0, 60.0, 3), *(rng.uniform(1, 60) for _ in range(6))]:
            f = solve(D, c, N, n)
            radii = [0.0, 1.0, *(round((i + rng.random()) / 10, 4) for i in range(10))]
            points = [[r, float(f.phi(r)[0])] for r in radii]
            row = {"case": [D, c, N, n], "gamma": float(f.gamma), "leakage": float(f.leakage), "points": points}
            print(json.dumps(row, separators=(",", ":")))


if __name__ == "__main__":
    main()
