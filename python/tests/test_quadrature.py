"""Rules on the interval, and roots."""

import os
import signal
import threading
import time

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


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_ctrl_c_stops_a_rule_and_leaves_no_work_behind():
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        gpsf.quadrature(3, 1e4, tolerance=1e-12)
    before = time.process_time()
    time.sleep(0.5)
    assert time.process_time() - before < 0.1
