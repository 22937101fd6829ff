"""Times the Python package beside ASPIRE on a 65-voxel map, in f64 and in one run.

pip install ./python aspire mrcfile
python benches/beside_aspire.py map.mrc
"""

import argparse
import logging
import resource
import time
from collections.abc import Callable
from typing import Any

import mrcfile
import numpy as np

import gpsf


def fastest(job: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    least = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        result = job()
        least = min(least, time.perf_counter() - start)
    return least, result


def error(found: np.ndarray, truth: np.ndarray) -> float:
    """Relative L2, inside the disk or the ball."""
    radius = len(truth) // 2
    inside = np.square(np.indices(truth.shape) - radius).sum(axis=0) <= radius**2
    return float(np.linalg.norm((found - truth)[inside]) / np.linalg.norm(truth[inside]))


def row(name: str, make: Callable[[], Any], stack: np.ndarray, wrap: Callable[[np.ndarray], Any] | None = None) -> None:
    """`wrap` turns an array into ASPIRE's type, for its bases. The round trip is that of the first item."""
    setup, basis = fastest(make, 1 if wrap or stack.size > 10**7 else 3)
    forward, back = (basis.evaluate_t, basis.evaluate) if wrap else (basis.analyze, basis.synthesize)
    data, repeats = wrap(stack) if wrap else stack, 1 if stack.size > 10**7 else 5
    analysis, coefficients = fastest(lambda: forward(data), repeats)
    synthesis, again = fastest(lambda: back(coefficients), repeats)
    trip = error((again.asnumpy() if wrap else again)[0], stack[0])
    print(f"| {name} | {len(stack)} | {basis.count} | {setup:.3f} | {analysis:.3f} | {synthesis:.3f} | {trip:.3e} |")


def padded(array: np.ndarray, size: int) -> np.ndarray:
    before = size // 2 - len(array) // 2
    return np.pad(array, (before, size - len(array) - before))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("map")
    volume = mrcfile.read(parser.parse_args().map).astype(np.float64)
    projection = volume.sum(axis=0)
    images = np.stack([padded(projection, 129)] * 64)

    print("| basis | items | count | set-up, s | analysis, s | synthesis, s | round trip |\n" + "|---" * 7 + "|")
    row("DiskBasis(129)", lambda: gpsf.DiskBasis(129), images)
    row("BallBasis(65)", lambda: gpsf.BallBasis(65), volume[None])
    row("BallBasis(129)", lambda: gpsf.BallBasis(129), padded(volume, 129)[None])
    row("DiskBasis(256)", lambda: gpsf.DiskBasis(256), np.stack([padded(projection, 256)] * 1000))
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20

    # Only now, so that its memory is not counted.
    from aspire.basis import FFBBasis3D, FLEBasis2D, FPSWFBasis2D
    from aspire.image import Image
    from aspire.volume import Volume

    logging.disable(logging.INFO)
    row("FPSWFBasis2D(129)", lambda: FPSWFBasis2D(129, dtype=np.float64), images, Image)
    row("FLEBasis2D(129)", lambda: FLEBasis2D(129, dtype=np.float64), images, Image)
    row("FFBBasis3D(65)", lambda: FFBBasis3D(65, dtype=np.float64), volume[None], Volume)
    print(f"\nPeak memory of the first four rows, with their arrays: {memory:.2f} GiB")

    phi, radii = gpsf.Basis(3, 20 * np.pi).radial(0, 10), np.random.default_rng(1).random(10**6)
    print(f"A radial function at a million radii: {fastest(lambda: phi(radii), 100)[0] * 1e3:.2f} ms")


if __name__ == "__main__":
    main()
