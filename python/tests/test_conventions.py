"""The conversion to ASPIRE's own prolate basis, as docs/definitions.md gives it."""

import numpy as np
import pytest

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
