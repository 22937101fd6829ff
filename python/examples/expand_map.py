"""Expands an MRC map, drops its high orders, and saves a picture of the central slices.

pip install "./python[examples]"
python python/examples/expand_map.py map.mrc slices.png
"""

import argparse

import mrcfile
import numpy as np
from matplotlib.figure import Figure

import gpsf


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
    parser.add_argument("map", help="a cubic MRC volume")
    parser.add_argument("picture", nargs="?", default="slices.png", help="the picture to write")
    parser.add_argument("--max-order", type=int, default=16, help="the highest angular order kept")
    options = parser.parse_args()

    try:
        volume = mrcfile.read(options.map)
        ball = gpsf.BallBasis(len(volume))
        coefficients = ball.analyze(volume)
    except (OSError, ValueError) as error:
        parser.exit(1, f"{options.map}: {error}\n")
    kept = ball.indices[:, 0] <= options.max_order
    whole, truncated = ball.synthesize([coefficients, coefficients * kept])

    inside = np.square(np.indices(volume.shape) - ball.size // 2).sum(axis=0) <= (ball.size // 2) ** 2
    volumes = {"map": volume}
    for name, result in {f"all {ball.count:,}": whole, f"N ≤ {options.max_order}: {kept.sum():,}": truncated}.items():
        error = np.linalg.norm((result - volume)[inside]) / np.linalg.norm(volume[inside])
        volumes[f"{name} functions\nrelative error {error:.1e}"] = result
        print(f"{name} functions: relative error {error:.2e}")
    draw(volumes, options.picture)


if __name__ == "__main__":
    main()
