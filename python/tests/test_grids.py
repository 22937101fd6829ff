import subprocess
import sys

import numpy as np
import pytest

import gpsf

DISK = gpsf.DiskBasis(8)


def offsets(dimension, size):
    """(x, y) or (x, y, z) of each sample, on the last axis."""
    return np.stack(np.indices((size,) * dimension)[::-1], axis=-1) - size // 2


def phantom(dimension, size, centre=(2, 1, -1.5)):
    return np.exp(-np.square(offsets(dimension, size) - centre[:dimension]).sum(axis=-1) / 13)


@pytest.mark.parametrize(("kind", "dimension"), [(gpsf.DiskBasis, 2), (gpsf.BallBasis, 3)])
@pytest.mark.parametrize("size", [40, 41])
def test_a_gaussian_comes_back_and_turns(kind, dimension, size):
    basis, truth = kind(size), phantom(dimension, size)
    coefficients = basis.analyze(truth)
    assert np.abs(basis.synthesize(coefficients) - truth).max() < 1e-9
    assert coefficients @ coefficients == pytest.approx((6.5 * np.pi / 400) ** (dimension / 2), rel=1e-12)
    turned = basis.synthesize(basis.rotate(coefficients, [0, np.pi / 2]))
    assert np.abs(turned - [truth, phantom(dimension, size, (-1, 2, -1.5))]).max() < 1e-9


@pytest.mark.parametrize(("kind", "dimension"), [(gpsf.DiskBasis, 2), (gpsf.BallBasis, 3)])
def test_indices_name_the_functions(kind, dimension):
    basis, points = kind(7, bandlimit=8, truncation=0.1), offsets(dimension, 7) / 3
    functions, inside = gpsf.Basis(dimension, 8), np.linalg.norm(points, axis=-1) <= 1 + 1e-12
    for (order, index, m), samples in zip(basis.indices, basis.synthesize(np.eye(basis.count)), strict=True):
        assert np.abs(samples[inside] - functions.radial(order, index).psi(points[inside])[:, m]).max() < 1e-12
        assert not samples[~inside].any()
    every = [phi for order in functions.orders for phi in functions.radials(order)]
    kept = {(phi.order, phi.index) for phi in every if abs(phi.nu) > 0.1 * np.sqrt(phi.leakage)}
    assert kept == {(order, index) for order, index, _ in basis.indices}


def test_untidy_arrays_give_the_same_result():
    clean = np.random.default_rng(1).integers(0, 9, (2, 3, 8, 8)).astype(float)
    frozen = clean.copy()
    frozen.flags.writeable = False
    truth = DISK.analyze(clean)
    assert truth.shape == (2, 3, DISK.count)
    strided = np.repeat(clean, 2, -1)[..., ::-1][..., ::-2]
    for untidy in (
        clean.astype(np.uint8),
        np.asfortranarray(clean),
        strided,
        clean.astype(">f8"),
        frozen,
        clean.tolist(),
    ):
        assert np.array_equal(DISK.analyze(untidy), truth)
    assert np.array_equal(DISK.synthesize(np.asfortranarray(truth)), DISK.synthesize(truth))
    for dtype in ("<f4", ">f4"):
        single = DISK.analyze(clean.astype(dtype))
        assert single.dtype == DISK.synthesize(single).dtype == DISK.rotate(single, 1.0).dtype == np.float32
        assert np.linalg.norm(single - truth) < 3e-6 * np.linalg.norm(truth)


def test_an_empty_stack_gives_an_empty_result():
    coefficients = DISK.analyze(np.zeros((3, 0, 8, 8)))
    assert coefficients.shape == DISK.rotate(coefficients, 1).shape == (3, 0, DISK.count)
    assert DISK.synthesize(coefficients).shape == (3, 0, 8, 8)


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: DISK.analyze(np.zeros((8, 9))), ValueError, r"\(8, 9\).*\(\.\.\., 8, 8\)"),
        (lambda: DISK.analyze(np.zeros(64)), ValueError, "shape"),
        (lambda: DISK.synthesize(1.0), ValueError, "shape"),
        (lambda: DISK.analyze([np.zeros((8, 8)), np.full((8, 8), np.nan)]), ValueError, "item 1.*NaN"),
        (lambda: DISK.analyze(np.zeros((8, 8), str)), TypeError, "real"),
        (lambda: DISK.rotate(np.zeros(DISK.count), np.inf), ValueError, "infinity"),
        (lambda: gpsf.DiskBasis(10**6), ValueError, "1025"),
        (lambda: gpsf.BallBasis(-3), ValueError, "negative"),
        (lambda: gpsf.BallBasis(8.0), TypeError, "integer"),
        (lambda: gpsf.BallBasis(8, bandlimit=20), ValueError, "aliases"),
    ],
)
def test_bad_input_raises_with_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()


def test_memory_that_cannot_be_had_is_an_exception():
    script = """
import resource, gpsf, numpy as np
disk, image = gpsf.DiskBasis(500), np.zeros((500, 500))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (100 << 20),) * 2)
for call in (lambda: disk.analyze(image), lambda: gpsf.DiskBasis(1025)):
    try:
        call()
    except MemoryError as error:
        print(error)
"""
    if sys.platform != "linux":
        pytest.skip("only Linux limits address space")
    assert subprocess.check_output([sys.executable, "-c", script], text=True).count("MiB of memory") == 2


@pytest.mark.parametrize(("kind", "dimension"), [(gpsf.DiskBasis, 2), (gpsf.BallBasis, 3)])
def test_a_matrix_that_is_given_as_angles_is_warned_of(kind, dimension, recwarn):
    basis, matrix = kind(8), np.linalg.qr(np.random.default_rng(0).normal(size=(dimension, dimension)))[0]
    for given in (matrix, np.float32([matrix, np.eye(dimension)])):
        with pytest.warns(UserWarning, match="matrix="):
            basis.rotate(np.ones(basis.count), given)
    basis.rotate(np.ones(basis.count), 1.1 * matrix)
    assert not recwarn
