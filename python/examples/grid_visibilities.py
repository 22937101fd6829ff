"""Grids the visibilities of a few point sources and images them, as a radio astronomer would.

    pip install gpsf matplotlib
    python grid_visibilities.py [--output aliasing.png]

It compares the image with a direct sum, for Schwab's kernel of 6 cells and for wider ones.
"""

import argparse

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import gpsf

SIZE = 128
# The grid is twice as large as the image that is kept, as in most imagers.
CELLS = 2 * SIZE
SUPPORTS = (6, 10, 14)
# The position in pixels, and the flux. The last source lies outside the grid's field, so it can only appear as an alias.
SOURCES = [(0, 0, 1.0), (30, -21, 0.6), (-44, 37, 0.3), (215, 25, 1.0)]
PIXELS = np.arange(-SIZE // 2, SIZE // 2)

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


def observe(count: int) -> tuple[Reals, Reals, Complexes]:
    """Baselines (u, v), in cells of the grid, and their visibilities."""
    u, v = np.random.default_rng(1).normal(0, CELLS / 8, (2, count))
    return u, v, sum(flux * np.exp(-2j * np.pi * (u * x + v * y) / CELLS) for x, y, flux in SOURCES)


def direct_image(u: Reals, v: Reals, visibilities: Complexes) -> Reals:
    along_x, along_y = (np.exp(2j * np.pi * np.outer(axis, PIXELS) / CELLS) for axis in (u, v))
    return ((along_y.T * visibilities) @ along_x).real / len(u)


def gridded_image(u: Reals, v: Reals, visibilities: Complexes, support: int) -> Reals:
    phi = gpsf.Basis(1, np.pi * support / 2, weight=1).radial(0, 0)
    kernel = phi.stencil(support, 1e-12, tapered=True)

    def spread(axis: Reals) -> tuple[NDArray[np.int64], Reals]:
        """The cells that each baseline reaches along one axis, and their weights."""
        first = np.ceil(axis - support / 2)
        return (first.astype(int)[:, None] + np.arange(support)) % CELLS, kernel(first - (axis - support / 2))

    (columns, across), (rows, down) = spread(u), spread(v)
    grid = np.zeros((CELLS, CELLS), complex)
    patches = visibilities[:, None, None] * down[:, :, None] * across[:, None, :]
    np.add.at(grid, (rows[:, :, None], columns[:, None, :]), patches)
    image = np.fft.ifft2(grid, norm="forward")[np.ix_(PIXELS, PIXELS)].real / len(u)

    # The Fourier transform of the kernel is a multiple of Phi.
    correction = support / 2 * phi.fourier_transform(np.pi * support * PIXELS / CELLS)
    return image / np.outer(correction, correction)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--output", default="aliasing.png", help="the picture to write")
    options = parser.parse_args()

    u, v, visibilities = observe(5000)
    truth = direct_image(u, v, visibilities)
    figure, (first, *others) = plt.subplots(1, 4, figsize=(11, 3), layout="constrained", sharey=True)
    placement = {"origin": "lower", "extent": (PIXELS[0], PIXELS[-1]) * 2}
    first.imshow(truth, cmap="gray_r", **placement)
    first.set(title="Direct sum", xlabel="pixels", ylabel="pixels")
    for axes, support in zip(others, SUPPORTS, strict=True):
        error = np.abs(gridded_image(u, v, visibilities, support) - truth)
        print(f"support {support}: the largest error is {error.max():.1e}")
        shown = axes.imshow(error, norm="log", vmin=1e-12, vmax=1e-2, **placement)
        axes.set(title=f"Error with {support} cells", xlabel="pixels")
    figure.colorbar(shown, ax=others, label="error, over the brightest source")
    figure.savefig(options.output, dpi=70)


if __name__ == "__main__":
    main()
