import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from test_grids import offsets, phantom

import gpsf

DISK, BALL = gpsf.DiskBasis(41), gpsf.BallBasis(41)
SMALL = gpsf.DiskBasis(16)
RANDOM = np.random.default_rng(1)


def blob(dimension, variance):
    """A Gaussian of a fixed mass."""
    squares = np.square(offsets(dimension, 41) - (2, 1, -1)[:dimension]).sum(axis=-1)
    return np.exp(-squares / (2 * variance)) / variance ** (dimension / 2)


@pytest.mark.parametrize("basis", [SMALL, gpsf.BallBasis(9)])
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float64, 1e-12), (np.float32, 1e-6)])
def test_expand_is_least_squares(basis, dtype, tolerance):
    matrix = basis.synthesize(np.eye(basis.count))
    stack = RANDOM.normal(size=(2, 9, *matrix.shape[1:])).astype(dtype)
    stack[0, 1] = 0
    truth = np.linalg.lstsq(matrix.reshape(basis.count, -1).T, stack.reshape(18, -1).T, rcond=None)[0].T
    found = basis.expand(stack, tolerance=tolerance)
    assert found.dtype == dtype and found.shape == (2, 9, basis.count)
    assert np.linalg.norm(found.reshape(18, -1) - truth) < 20 * tolerance * np.linalg.norm(truth)


@pytest.mark.parametrize(("basis", "dimension"), [(DISK, 2), (BALL, 3)])
def test_a_gaussian_filter_widens_a_gaussian(basis, dimension):
    added = np.array([0.0, 0.5, 1.0])
    coefficients = basis.analyze(blob(dimension, 5))
    filtered = basis.filter(coefficients, lambda k: np.exp(-added[:, None] * k**2 / 2))
    assert np.array_equal(filtered[0], coefficients)
    assert np.abs(basis.synthesize(filtered) - [blob(dimension, 5 + variance) for variance in added]).max() < 1e-10


@pytest.mark.parametrize(
    ("h", "edge"), [(lambda k: np.sin(300 * k**2), np.pi), (lambda k: k < 1.2345, 1.2345)], ids=["CTF", "jump"]
)
def test_a_filter_and_its_matrices_are_the_integral_that_defines_them(h, edge):
    matrices, coefficients = SMALL.filter_matrices(h), RANDOM.normal(size=SMALL.count)
    filtered, (orders, _, harmonics) = SMALL.filter(coefficients, h), SMALL.indices.T
    nodes, weights = np.polynomial.legendre.leggauss(40)
    ends = np.unique([*np.linspace(0, 1, 300), edge / np.pi])
    r = (ends[:-1, None] + np.diff(ends)[:, None] * (nodes + 1) / 2).ravel()
    weights = (np.diff(ends)[:, None] * weights / 2).ravel() * r * (h(np.pi * r) - float(h(np.pi)))
    for order in [0, 3]:
        radials = gpsf.Basis(2, SMALL.bandlimit).radials(order)[: len(matrices[order])]
        v = np.array([np.sqrt(SMALL.bandlimit) * phi.gamma * phi(r) for phi in radials])
        truth = h(np.pi) * np.eye(len(v)) + (v * weights) @ v.T
        assert np.abs(matrices[order] - truth).max() < 1e-9
        places = (orders == order) & (harmonics == 0)
        assert np.abs(filtered[places] - truth @ coefficients[places]).max() < 1e-8
    assert len(matrices) == orders[-1] + 1


def test_filters_broadcast_and_keep_float32():
    coefficients = RANDOM.normal(size=(2, 70, SMALL.count))
    widths = np.linspace(0, 1, 70)
    each = SMALL.filter(coefficients.astype(np.float32), lambda k: np.exp(-np.outer(widths, k**2)).astype(np.float32))
    last = SMALL.filter(coefficients[:, -1], lambda k: np.exp(-(k**2)))
    assert each.dtype == np.float32 and np.abs(each[:, -1] - last).max() < 1e-5
    assert SMALL.filter_matrices(lambda k: np.outer(widths, k))[0].shape[0] == 70
    assert SMALL.filter(coefficients[:0], np.cos).shape == (0, 70, SMALL.count)


def test_a_matrix_moves_a_gaussian_where_it_says():
    mirror = np.diag([1.0, -1.0, 1.0])
    turns = Rotation.from_rotvec([[0.3, -1.1, 2.0], [1e-9, 0, 0.4], [np.pi, 0, 0]])
    coefficients, centre = BALL.analyze(phantom(3, 41)), np.array([2, 1, -1.5])
    for given, matrices in [(turns, turns.as_matrix()), (turns.as_matrix() @ mirror,) * 2]:
        moved = BALL.synthesize(BALL.rotate(coefficients, matrix=given))
        assert np.abs(moved - [phantom(3, 41, matrix @ centre) for matrix in matrices]).max() < 1e-9

    for matrix in np.array([[[0.6, -0.8], [0.8, 0.6]], [[0.6, 0.8], [0.8, -0.6]]]):
        moved = DISK.synthesize(DISK.rotate(DISK.analyze(phantom(2, 41)), matrix=matrix))
        assert np.abs(moved - phantom(2, 41, matrix @ centre[:2])).max() < 1e-9


def test_progress_rises_to_one_and_can_stop_the_work():
    shares = []
    BALL.expand(phantom(3, 41), 1e-3, progress=shares.append)
    assert shares == sorted(set(shares)) and shares[0] > 0 and shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        BALL.analyze(phantom(3, 41), progress=lambda share: 1 / 0)


ZEROS = np.zeros(SMALL.count)


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: SMALL.expand(np.ones((16, 16), np.float32), 1e-9), ValueError, "f32.*1e-6"),
        (lambda: SMALL.expand(np.ones((16, 16)), np.nan), ValueError, "tolerance"),
        (
            lambda: gpsf.DiskBasis(32, truncation=1e-4).expand(RANDOM.normal(size=(32, 32)), 1e-14),
            RuntimeError,
            "converge",
        ),
        (lambda: SMALL.filter(ZEROS, lambda k: np.where(k < 1, np.nan, k)), ValueError, "NaN"),
        (lambda: SMALL.filter(ZEROS, lambda k: k[1:]), ValueError, "shape"),
        (lambda: SMALL.filter([ZEROS] * 2, lambda k: [k] * 3), ValueError, "shape"),
        (lambda: SMALL.filter(ZEROS, lambda k: np.sin(1e7 * k**2)), ValueError, "not resolved"),
        (lambda: SMALL.filter(ZEROS, lambda k: k if len(k) == 7 else {}["own"]), KeyError, "own"),
        (lambda: SMALL.rotate(ZEROS, matrix=[[1, 0.01], [0, 1]]), ValueError, "orthogonal.*at most 1e-5"),
        (lambda: SMALL.rotate(ZEROS, Rotation.identity()), TypeError, "matrix="),
        (lambda: SMALL.rotate(ZEROS, matrix=np.eye(3)), ValueError, "shape"),
        (lambda: SMALL.rotate(ZEROS, 1.0, matrix=np.eye(2)), TypeError, "both"),
        (lambda: SMALL.rotate(ZEROS), TypeError, "angle"),
    ],
)
def test_bad_input_raises_with_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
