"""Times the Python package's evaluators beside the alternatives. It needs `pip install ./python scipy treeweave`."""

import importlib.util
import itertools
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.special

import gpsf

RADII = np.random.default_rng(1).random(16_384)


def compare(title: str, ours: Callable[[], object], theirs: Callable[[], object], calls: int, rounds: int = 15) -> None:
    """The two take turns, and each keeps its fastest time."""
    times = [[timeit.timeit(job, number=calls) / calls for job in (ours, theirs)] for _ in range(rounds)]
    our_time, their_time = np.min(times, axis=0)
    print(f"| {title} | {our_time * 1e6:.2f} µs | {their_time * 1e6:.2f} µs | {their_time / our_time:.2f} |")


def beside_treeweave(phi: gpsf.Radial) -> None:
    if not importlib.util.find_spec("treeweave"):
        return
    treeweave, exact = importlib.import_module("treeweave"), phi(RADII)
    theirs = treeweave.fit(lambda r: phi(float(r[0])), 0.0, 1.0, 1e-12 * np.abs(exact).max(), tol_kind="absolute_max")
    # Our error is made no larger than theirs, as far as the least tolerance allows.
    error = np.abs(theirs(RADII).reshape(-1) - exact).max() / np.abs(exact).max()
    ours = phi.piecewise(max(error, 1e-13))
    compare(f"{phi}, piecewise; treeweave at {error:.0e}", lambda: ours(RADII), lambda: theirs(RADII), 20)


def one_point_a_call() -> None:
    """With a new c, each call is solved afresh."""
    for name, rest in [("pro_cv", ()), ("pro_ang1", (0.3,)), ("pro_rad1", (1.5,))]:
        calls = [getattr(module, name) for module in (gpsf.special, scipy.special)]
        compare(f"{name}, the same (n, c); SciPy", *(partial(call, 0, 2, 10.0, *rest) for call in calls), 300)
        fresh = (10 + 1e-9 * step for step in itertools.count())
        jobs = (lambda call=call, rest=rest, fresh=fresh: call(0, 2, next(fresh), *rest) for call in calls)
        compare(f"{name}, a new c; SciPy", *jobs, 300)
    solving = partial(gpsf.special.pro_cv, 0, 2, 10.0)
    compare("Basis(3, 30.5).radial(0, 0); a kept pro_cv", lambda: gpsf.Basis(3, 30.5).radial(0, 0), solving, 300)


def main() -> None:
    print("| work | ours | theirs | theirs over ours |\n|---|---|---|---|")
    basis = gpsf.Basis(3, 1000)
    family, radials = basis.family(0), basis.radials(0)
    compare("a family of c = 1000; a loop", lambda: family(RADII), lambda: [phi(RADII) for phi in radials], 1, 3)

    phi = gpsf.Basis(3, 20 * np.pi).radial(0, 10)
    beside_treeweave(phi)
    beside_treeweave(gpsf.Basis(1, 30.58).radial(0, 0))
    compare("a scalar call; np.sin", lambda: phi(0.3), lambda: np.sin(0.3), 10_000)

    one_point_a_call()

    x, bandlimits = 2 * RADII[:10_000] - 1, np.linspace(1, 100, 1000)
    for title, arguments in {
        "10,000 points of n = 2, c = 10": (0, 2, 10.0, x),
        "10,000 points of n = 2, c = 60": (0, 2, 60.0, x),
        "10,000 points of m = n = 1, c = 3π": (1, 1, 3 * np.pi, x),
        "1,000 c from 1 to 100": (0, 2, bandlimits, 0.3),
        "1,000 c from 0.1 to 10": (0, 2, bandlimits / 10, 0.3),
    }.items():
        jobs = (partial(module.pro_ang1, *arguments) for module in (gpsf.special, scipy.special))
        compare(f"pro_ang1, {title}; SciPy", *jobs, 1, 5)


if __name__ == "__main__":
    main()
