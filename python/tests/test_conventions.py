"""The conversions to ASPIRE's own prolate basis and to its Euler angles, as the manual gives them."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import gpsf


@pytest.mark.parametrize("size", [16, 17])
def test_aspires_coefficients_are_ours_times_the_documented_factor(size):
    basis = pytest.importorskip("aspire.basis").PSWFBasis2D(size, dtype=np.float64)
    radius = size // 2
    y, x = np.mgrid[:size, :size] - radius
    image = np.exp(-((x - 1.5) ** 2 + (y + 0.7) ** 2) / 3)
    theirs = basis.evaluate_t(pytest.importorskip("aspire.image").Image(image)).to_complex().asnumpy()[0]

    disk = gpsf.DiskBasis(size)
    ours = dict(zip(map(tuple, disk.indices), disk.analyze(image), strict=True))
    indices = zip(map(int, basis.complex_angular_indices), map(int, basis.complex_radial_indices), strict=True)
    for (order, index), coefficient in zip(indices, theirs, strict=True):
        z = (ours[order, index, 0] - 1j * ours[order, index, 1]) / np.sqrt(2) if order else ours[0, index, 0]
        nu = abs(gpsf.Basis(2, disk.bandlimit).radial(order, index).nu)
        expected = radius * nu * 1j**order * z
        assert min(abs(coefficient - expected), abs(coefficient + expected)) < 1e-6 * np.abs(theirs).max()


@pytest.mark.parametrize("size", [32, 33])
def test_aspires_projections_are_ours_for_the_inverse_of_its_euler_angles(size):
    volumes, utilities = pytest.importorskip("aspire.volume"), pytest.importorskip("aspire.utils")
    z, y, x = np.mgrid[:size, :size, :size] - size // 2
    volume = np.exp(-((x - 4) ** 2 + (y + 1) ** 2 + (z - 2) ** 2) / 7) + np.exp(
        -(x**2 + (y - 3) ** 2 + (z + 1) ** 2) / 8
    )
    angles = np.array([[10.0, 20, 30], [-120, 100, 65], [0, 0, 40]])
    theirs = volumes.Volume(volume).project(utilities.Rotation.from_euler(np.radians(angles), np.float64)).asnumpy()

    projector, views = gpsf.Projector(gpsf.BallBasis(size)), Rotation.from_euler("ZYZ", angles, degrees=True).inv()
    ours = projector.disk.synthesize(projector.project(projector.ball.analyze(volume), views))
    # They agree to 7e-5, and any other convention is wrong in the first digit.
    assert np.abs(ours / size - theirs).max() < 1e-3 * theirs.max()
