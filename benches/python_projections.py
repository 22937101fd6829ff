"""Times projections beside FINUFFT at the points of the central slices. It needs `pip install ./python finufft scipy`:

RAYON_NUM_THREADS=1 python benches/python_projections.py [sizes]
"""

import resource
import sys
import time
from functools import partial

import finufft
import numpy as np
from python_calls import compare
from scipy.spatial.transform import Rotation

import gpsf

RNG = np.random.default_rng(1)
VIEWS = Rotation.random(200, random_state=1).as_matrix()


def beside_finufft(size: int) -> None:
    ball, start = gpsf.BallBasis(size), time.perf_counter()
    projector = gpsf.Projector(ball)
    seconds, volume = time.perf_counter() - start, RNG.normal(size=ball.count)
    images = projector.project(volume, VIEWS)
    projector.backproject(images, VIEWS)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"| {size}: the set-up takes {seconds:.2f} s, and the peak memory so far is {peak:.2f} GiB | | | |")

    plane = 2 * np.pi / size * (np.mgrid[:size, :size].reshape(2, -1).T - size // 2)
    points = (plane[np.hypot(*plane.T) <= np.pi] @ VIEWS[:, :2]).reshape(-1, 3).T.copy()
    voxels, samples = RNG.normal(size=(size,) * 3) + 0j, RNG.normal(size=points.shape[1]) + 0j
    options, rounds = {"eps": 1e-6, "nthreads": 1}, 3 if size < 200 else 1
    forward = partial(finufft.nufft3d2, *points, voxels, **options)
    backward = partial(finufft.nufft3d1, *points, samples, voxels.shape, **options)
    compare(f"{size}: project; nufft3d2", partial(projector.project, volume, VIEWS), forward, 1, rounds)
    compare(f"{size}: backproject; nufft3d1", partial(projector.backproject, images, VIEWS), backward, 1, rounds)


if __name__ == "__main__":
    print("| work on 200 views | ours | theirs | theirs over ours |\n|---|---|---|---|")
    for size in map(int, sys.argv[1:] or ["65", "129"]):
        beside_finufft(size)
