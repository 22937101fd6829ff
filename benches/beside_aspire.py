"""Times images and volumes beside ASPIRE, fle_2d and SciPy's FFT, on every core, with the jobs taking turns.

pip install ./python aspire fle_2d
python benches/beside_aspire.py [images] [volumes] [operators]
"""

import logging
import os
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.fft
from aspire.basis import FFBBasis2D
from aspire.image import Image
from fle_2d import FLEBasis2D
from scipy.spatial.transform import Rotation

import gpsf

RANDOM = np.random.default_rng(1)
# After a product, OpenBLAS's threads spin for a tenth of a second, and would take a core from the next job.
SETTLE = 0.25
Job = Callable[[], object]


def seconds(job: Job) -> float:
    time.sleep(SETTLE)
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def compare(title: str, first: Job, second: Job, rounds: int = 3, scale: float = 1) -> None:
    """Each keeps its fastest time, and the first's is multiplied by `scale`."""
    one, other = np.min([[seconds(first) * scale, seconds(second)] for _ in range(rounds)], axis=0)
    print(f"| {title} | {one:.3g} | {other:.3g} | {one / other:.2f} |", flush=True)


def transforms(basis: gpsf.DiskBasis | gpsf.BallBasis, stack: np.ndarray) -> dict[str, Job]:
    return {"analysis": partial(basis.analyze, stack), "synthesis": partial(basis.synthesize, basis.analyze(stack))}


def images() -> None:
    disk, stack = gpsf.DiskBasis(256), RANDOM.normal(size=(128, 256, 256))
    for dtype in [np.float64, np.float32]:
        theirs, wrapped = FFBBasis2D(256, dtype=dtype), Image(stack.astype(dtype))
        ours = transforms(disk, stack.astype(dtype))
        jobs = partial(theirs.evaluate_t, wrapped), partial(theirs.evaluate, theirs.evaluate_t(wrapped))
        for name, job in zip(ours, jobs, strict=True):
            compare(f"128 images of 256², {dtype.__name__} {name}: FFBBasis2D; ours", job, ours[name])

    fle, few = FLEBasis2D(256, 256, 1e-10), stack[:8]
    compare(
        "the same in float64, analysis: fle_2d; ours",
        partial(fle.evaluate_t, few),
        partial(disk.analyze, stack),
        scale=16,
    )
    in_stack, alone = transforms(disk, stack), transforms(disk, stack[0])
    large = transforms(gpsf.DiskBasis(512), RANDOM.normal(size=(32, 512, 512)))
    for name, job in in_stack.items():
        compare(f"128 images, {name}: of 512²; of 256²", large[name], job, scale=4)
        compare(f"128 images of 256², {name}: one at a time; in a stack", alone[name], job, rounds=4, scale=128)


def volumes() -> None:
    ball, turn = gpsf.BallBasis(256), Rotation.from_rotvec([0.3, -1.1, 2.0])
    for dtype in [np.float64, np.float32]:
        volume = RANDOM.normal(size=(256,) * 3).astype(dtype)
        ours, fft = transforms(ball, volume), partial(scipy.fft.rfftn, volume, workers=os.cpu_count())
        for name, job in ours.items():
            compare(f"a volume of 256³, {dtype.__name__} {name}: ours; rfftn", job, fft)
    rotation = partial(ball.rotate, ball.analyze(volume), matrix=turn)
    compare("the same in float32: a rotation; an analysis", rotation, ours["analysis"], rounds=1)


def operators() -> None:
    disk, theirs, stack = gpsf.DiskBasis(128), FFBBasis2D(128, dtype=np.float64), RANDOM.normal(size=(64, 128, 128))
    title = "`expand` to 1e-6, 64 images of 128²: FFBBasis2D, from 4 of them; ours"
    compare(title, partial(theirs.expand, Image(stack[:4]), tol=1e-6), partial(disk.expand, stack, 1e-6), scale=16)

    disk, phases = gpsf.DiskBasis(256), np.linspace(15, 45, 128)[:, None]
    for dtype in [np.float64, np.float32]:
        stack = RANDOM.normal(size=(128, 256, 256)).astype(dtype)
        filtering = partial(disk.filter, disk.analyze(stack), lambda k: np.sin(phases * k**2))
        title = f"128 images of 256², {dtype.__name__}: a CTF for each; analysis and synthesis"
        compare(title, filtering, lambda stack=stack: disk.synthesize(disk.analyze(stack)), rounds=3)


def main() -> None:
    logging.disable(logging.WARNING)
    print("| work: the first; the second | first, s | second, s | ratio |\n|---|---|---|---|")
    for part in [images, volumes, operators]:
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()


if __name__ == "__main__":
    main()
