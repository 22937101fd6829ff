import _thread
import multiprocessing
import signal
import threading
import time

import numpy as np
import pytest

import gpsf
from gpsf._native import Quantity, Reach


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_bases_work_in_child_processes(method):
    disk, images = gpsf.DiskBasis(12, bandlimit=15, truncation=0.5), np.random.default_rng(1).random((3, 12, 12))
    truth = [disk.analyze(image) for image in images]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert np.array_equal(pool.map_async(disk.analyze, images).get(60), truth)


def interrupt(work):
    """Another thread can raise the signal only if the work lets go of the GIL."""
    # A shell's background job inherits an ignored SIGINT, and Python then installs no handler.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, _thread.interrupt_main)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, inherited)


def test_ctrl_c_stops_a_rule_and_leaves_no_work_behind():
    interrupt(lambda: gpsf.quadrature(3, 1e4, tolerance=1e-12))
    before = time.process_time()
    time.sleep(0.5)
    assert time.process_time() - before < 0.1


def test_ctrl_c_stops_a_table_before_it_is_written(tmp_path):
    interrupt(lambda: gpsf.generate(tmp_path / "t", 3, 1500))
    assert {path.name for path in tmp_path.iterdir()} == {"t.checkpoint", "t.checkpoint-data"}


def test_ctrl_c_stops_a_transform_and_an_evaluation_part_way():
    ball, coefficients = gpsf.BallBasis(65), np.full(200 * gpsf.BallBasis(65).count, 7, np.float32)
    interrupt(lambda: ball._native.analyze(np.zeros(200 * 65**3, np.float32), coefficients, None))
    assert coefficients[-1] == 7
    phi, values = gpsf.Basis(1, 10_000).radial(0, 3000), np.full(1_000_000, 7.0)
    interrupt(lambda: phi._native.evaluate(Quantity.VALUE, Reach.SPACE, np.full(len(values), 2.0), values))
    assert values[-1] == 7
    interrupt(lambda: gpsf.DiskBasis(1025))
    projector, views, shares = gpsf.Projector(ball), np.tile(np.eye(3), (20_000, 1, 1)), []
    interrupt(lambda: projector.project(coefficients[: ball.count], views, progress=shares.append))
    images = np.zeros((len(views), projector.disk.count), np.float32)
    interrupt(lambda: projector.backproject(images, views, progress=shares.append))
    assert 1 not in shares
    assert not ball.analyze(np.zeros((65, 65, 65))).any()
