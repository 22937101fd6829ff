"""Expands an MRC map, drops its high orders, and saves a picture of the central slices.

pip install "./python[examples]"
python python/examples/expand_map.py map.mrc slices.png
"""

import argparse
import sys

import numpy as np
from matplotlib.figure import Figure
from reading import bar, read

import gpsf


def centred(data: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Padded with zeros to `shape`, with its centre, at length // 2, kept."""
    before = [new // 2 - old // 2 for new, old in zip(shape, data.shape, strict=True)]
    return np.pad(data, [(pad, new - old - pad) for pad, new, old in zip(before, shape, data.shape, strict=True)])


def norm(values: np.ndarray) -> float:
    return float(np.sqrt(np.square(values, dtype=np.float64).sum()))


def draw(volumes: dict[str, np.ndarray], path: str) -> None:
    """A column for each volume and a row for each axis, on one colour scale."""
    figure = Figure(figsize=(3 * len(volumes) + 1, 9), layout="constrained")
    panels = figure.subplots(3, len(volumes), sharex=True, sharey=True)
    top = max(np.abs(volume).max() for volume in volumes.values())
    for column, (title, volume) in zip(panels.T, volumes.items(), strict=True):
        for axis, (panel, names) in enumerate(zip(column, ["xy", "xz", "yz"], strict=True)):
            plane = volume.take(len(volume) // 2, axis)
            image = panel.imshow(plane, cmap="RdBu_r", vmin=-top, vmax=top, origin="lower")
            panel.set(xlabel=names[0], ylabel=names[1], title=title if axis == 0 else "")
    figure.colorbar(image, ax=panels, shrink=0.5, label="density")
    figure.savefig(path, dpi=130)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("map", help="an MRC volume. One that is not cubic is padded with its background")
    parser.add_argument("picture", nargs="?", default="slices.png", help="the picture to write")
    parser.add_argument("--max-order", type=int, default=16, help="the highest angular order kept")
    options = parser.parse_args()

    try:
        data, voxel = read(options.map)
        # The basis cannot represent a constant, so that of the map's faces is taken off.
        faces = [data.take(end, axis).ravel() for axis in range(3) for end in (0, -1)]
        volume = centred(data - np.median(np.concatenate(faces)), (max(data.shape),) * 3)
        with bar("solving") as progress:
            ball = gpsf.BallBasis(len(volume), progress=progress)
        with bar("analysing") as progress:
            coefficients = ball.analyze(volume, progress=progress)
        kept = ball.indices[:, 0] <= options.max_order
        with bar("synthesizing") as progress:
            whole, truncated = ball.synthesize(np.stack([coefficients, coefficients * kept]), progress=progress)
    except (OSError, ValueError, MemoryError, RuntimeError) as error:
        parser.exit(1, f"{options.map}: {error}\n")
    if not np.allclose(voxel, voxel[0], rtol=0.01, equal_nan=True):
        print(f"note: the voxels are {voxel[::-1].round(3)} Å, and are taken as cubes", file=sys.stderr)

    squares = np.square(np.arange(ball.size) - ball.size // 2)
    inside = squares[:, None] + squares <= (ball.size // 2) ** 2 - squares[:, None, None]
    if not volume[inside].any():
        parser.exit(1, f"{options.map}: the map is zero inside the ball\n")
    volumes = {"map": volume}
    for name, result in {f"all {ball.count:,}": whole, f"N ≤ {options.max_order}: {kept.sum():,}": truncated}.items():
        error = norm((result - volume)[inside]) / norm(volume[inside])
        volumes[f"{name} functions\nrelative error {error:.1e}"] = result
        print(f"{name} functions: relative error {error:.2e}")
    draw(volumes, options.picture)


if __name__ == "__main__":
    main()
