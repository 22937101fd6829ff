"""Rules on the interval, and roots."""

import numpy as np
import pytest

import gpsf


def test_with_no_bandlimit_they_are_those_of_legendre():
    nodes, weights = np.polynomial.legendre.leggauss(7)
    assert np.allclose(gpsf.quadrature(1, 1e-8, nodes=7, interval=True), [nodes, weights], rtol=0, atol=1e-15)
    assert np.allclose(gpsf.Basis(1, 1e-8).radial(1, 3).roots(), nodes[4:], rtol=1e-15, atol=0)
    simpson = gpsf.quadrature(1, 1e-8, nodes=3, interval=True, lobatto=True)
    assert np.allclose(simpson, [[-1, 0, 1], [1 / 3, 4 / 3, 1 / 3]], rtol=0, atol=1e-15)
    with pytest.raises(ValueError, match="D=2"):
        gpsf.quadrature(2, 1, nodes=3, interval=True)
