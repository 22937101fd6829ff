"""Denoises a stack of centred particle images by steerable PCA, and saves a picture of the first few.

pip install "./python[examples]"
python python/examples/denoise_particles.py particles.mrcs denoised.png --output denoised.mrcs

Particles lie at every angle, so their covariance couples only coefficients of one angular order. In each order this
keeps the directions that stand out of the noise. It takes the noise as white, after flattening its radial spectrum,
and corrects no CTF. The more images there are, the more detail survives. A stack too small for a covariance gets a
Wiener filter instead.
"""

import argparse
import sys

import mrcfile
import numpy as np
from matplotlib.figure import Figure
from reading import bar, read

import gpsf

SHOWN = 4
RINGS = 24
LEAST_FOR_PCA = 50


def spectrum(images: np.ndarray, region: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies in radians a pixel, and the power a pixel there, within a region of the images."""
    size = images.shape[-1]
    part = (images - images[:, region].mean(axis=1)[:, None, None]) * region
    power = np.square(np.abs(np.fft.fft2(part))).mean(axis=0) / region.sum()

    k = 2 * np.pi * np.hypot(*np.meshgrid(*[np.fft.fftfreq(size)] * 2)).ravel()
    rings = np.unique((k / np.pi * min(RINGS, size // 4)).astype(int), return_inverse=True)[1]
    counts = np.bincount(rings)
    return np.bincount(rings, k) / counts, np.bincount(rings, power.ravel()) / counts


def shrink(samples: np.ndarray) -> np.ndarray:
    """The best linear estimate of rows with noise of unit variance, by the spiked model of a covariance."""
    ratio = samples.shape[1] / len(samples)
    variances, directions = np.linalg.eigh(samples.T @ samples / len(samples))
    # Noise alone gives variances up to this edge, of Marchenko and Pastur.
    kept = variances > 1.05 * (1 + np.sqrt(ratio)) ** 2
    variances, directions = variances[kept], directions[:, kept]
    excess = variances - 1 - ratio
    signal = (excess + np.sqrt(excess**2 - 4 * ratio)) / 2
    gains = (signal - ratio / signal) / variances
    return samples @ (directions * gains) @ directions.T


def steerable_pca(disk: gpsf.DiskBasis, coefficients: np.ndarray) -> np.ndarray:
    """The best estimate of coefficients with noise of unit variance."""
    estimate = np.empty_like(coefficients)
    orders, _, harmonics = disk.indices.T
    for order in range(orders[-1] + 1):
        # The cosine and the sine of an image are two samples. Only order 0 has a mean.
        places = np.stack([np.flatnonzero((orders == order) & (harmonics == m)) for m in range(min(order + 1, 2))])
        samples = coefficients[:, places].reshape(-1, places.shape[1]).astype(float)
        mean = samples.mean(axis=0) * (order == 0)
        estimate[:, places] = (shrink(samples - mean) + mean).reshape(-1, *places.shape)
    return estimate


def denoise(images: np.ndarray) -> np.ndarray:
    disk = gpsf.DiskBasis(images.shape[-1])
    squares = np.square(np.arange(disk.size) - disk.size // 2)
    # They hold no particle.
    corners = squares[:, None] + squares > (disk.size // 2) ** 2
    frequencies, noise = spectrum(images[:1000], corners)
    if not noise.min() > 0:
        raise ValueError("the corners hold no noise to measure; take images that are not masked")

    def filtered(coefficients: np.ndarray, gains: np.ndarray) -> np.ndarray:
        return disk.filter(coefficients, lambda k: np.interp(k, frequencies, gains), tolerance=1e-5)

    with bar("analysing") as progress:
        coefficients = disk.analyze(images, progress=progress)
    if len(images) < LEAST_FOR_PCA:
        print(f"note: steerable PCA needs {LEAST_FOR_PCA} images, so these get a Wiener filter", file=sys.stderr)
        _, total = spectrum(images, ~corners)
        coefficients = filtered(coefficients, 1 - noise / np.maximum(total, noise))
    else:
        # Analysis divides the noise of a pixel by the radius.
        levels = np.sqrt(noise) / (disk.size // 2)
        coefficients = filtered(steerable_pca(disk, filtered(coefficients, 1 / levels)), levels)
    with bar("synthesizing") as progress:
        return disk.synthesize(coefficients, progress=progress)


def draw(rows: dict[str, np.ndarray], path: str) -> None:
    count = min(SHOWN, len(rows["noisy"]))
    figure = Figure(figsize=(2.6 * count + 0.4, 5.3), layout="constrained")
    for panels, (title, images) in zip(figure.subplots(2, count, squeeze=False), rows.items(), strict=True):
        low, high = np.percentile(images[:count], [0.2, 99.8])
        for panel, image in zip(panels, images, strict=False):
            panel.imshow(image, cmap="gray", vmin=low, vmax=high, origin="lower")
            panel.set(xticks=[], yticks=[])
        panels[0].set_ylabel(title)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("stack", help="an MRC stack of square images")
    parser.add_argument("picture", nargs="?", default="denoised.png", help="the picture to write")
    parser.add_argument("--output", help="an MRC stack to write too, which must not exist")
    options = parser.parse_args()

    try:
        images, voxel = read(options.stack)
        if images.shape[1] != images.shape[2]:
            raise ValueError(f"its images are {images.shape[2]} by {images.shape[1]} pixels, and must be square")
        background = images.mean(axis=(1, 2), keepdims=True)
        denoised = denoise(images - background) + background
        draw({"noisy": images, "denoised": denoised}, options.picture)
        if options.output:
            with mrcfile.new(options.output, denoised) as file:
                file.set_image_stack()
                file.voxel_size = np.nan_to_num(voxel[-1], posinf=0)
    except (OSError, ValueError, MemoryError, RuntimeError) as error:
        parser.exit(1, f"{options.stack}: {error}\n")
    print(f"denoised {len(images)} images of {images.shape[-1]} pixels")


if __name__ == "__main__":
    main()
