"""Projections against quadrature of their definition, against sums of voxels, and against their own transpose."""

import pickle
import tracemalloc

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import gpsf

RANDOM = np.random.default_rng(1)
PROJECTOR = gpsf.Projector(gpsf.BallBasis(9))


def awkward_views():
    """At and next to both poles, on the equator, and anywhere; each with and without a mirror."""
    tilts = [0, 1e-17, 1e-9, 1e-4, np.pi / 2, np.pi - 1e-9, np.pi, 1.0]
    turns = Rotation.from_euler("ZYZ", [[0.4, tilt, -1.3] for tilt in tilts]).as_matrix()
    return np.concatenate([[np.eye(3)], turns, turns * [1, -1, 1]])


def distance(found, truth):
    return np.linalg.norm(found - truth) / np.linalg.norm(truth)


def by_quadrature(projector, coefficients, matrix):
    """The integrand is a polynomial on the ball, so Gaussian rules in r and cos(theta) are exact."""
    disk, count = projector.disk, int(projector.disk.bandlimit) + 32
    nodes, weights = np.polynomial.legendre.leggauss(count)
    r, cos, turn = np.meshgrid(nodes[nodes > 0], nodes, np.pi * np.arange(2 * count) / count, indexing="ij")
    weights = (weights[nodes > 0, None, None] * weights[:, None] * r**2 * np.pi / count).ravel()
    sin = np.sqrt(1 - cos**2)
    points = np.stack([r * sin * np.cos(turn), r * sin * np.sin(turn), r * cos], axis=-1).reshape(-1, 3)
    values = projector.ball.span.field(coefficients)(points @ matrix)
    return disk.size // 2 * disk.span.adjoint(points[:, :2], weights * values)


@pytest.mark.parametrize(
    ("size", "bandlimit", "truncation"),
    [
        (2, None, 1),
        (8, None, 1),
        (9, None, 1),
        (12, 4.5, 1),
        (5, None, 1e-8),
        (7, None, 1e-3),
        (16, None, 1e8),
        (3, 1e-4, 1e-8),
    ],
)
def test_a_projection_is_the_integral_that_defines_it(size, bandlimit, truncation):
    projector = gpsf.Projector(gpsf.BallBasis(size, bandlimit=bandlimit, truncation=truncation))
    assert (projector.disk.size, projector.disk.bandlimit) == (size, projector.ball.bandlimit)
    assert projector.disk.truncation == truncation
    coefficients, views = RANDOM.normal(size=projector.ball.count), awkward_views()[:: 1 if size == 9 else 4]
    truth = np.array([by_quadrature(projector, coefficients, view) for view in views])
    errors = np.linalg.norm(projector.project(coefficients, views) - truth, axis=1) / np.linalg.norm(truth, axis=1)
    print(f"{errors.max():.1e}")
    assert errors.max() <= max(1e-11, 1e-14 / truncation)
    single = projector.project(np.float32(coefficients), np.float32(views))
    assert single.dtype == np.float32 and distance(single, truth) <= 1e-5


@pytest.mark.parametrize("size", [40, 41])
def test_an_image_is_the_sum_of_the_rotated_voxels(size):
    positions = np.moveaxis(np.mgrid[:size, :size, :size][::-1] - size // 2, 0, -1)

    def blobs(matrix):
        return sum(
            np.exp(-((positions - matrix @ centre) ** 2).sum(axis=-1) / 10) for centre in ([3, 1, -2], [-1, 0, 3])
        )

    projector, views = gpsf.Projector(gpsf.BallBasis(size)), awkward_views()
    images = projector.disk.synthesize(projector.project(projector.ball.analyze(blobs(np.eye(3))), views))
    assert distance(images, np.array([blobs(view).sum(axis=0) for view in views])) < 1e-9


@pytest.mark.parametrize(("size", "views"), [(4, 300), (9, 1), (9, 33), (65, 3)])
def test_backprojection_is_the_transpose_and_a_view_is_a_rotation(size, views):
    projector = gpsf.Projector(gpsf.BallBasis(size))
    rotations = Rotation.random(views, random_state=0).as_matrix() * RANDOM.choice([-1, 1], (views, 1, 1))
    volume = RANDOM.normal(size=(projector.ball.count, 2)) @ [1, 1j]
    images = RANDOM.normal(size=(views, projector.disk.count, 2)) @ [1, 1j]
    forward, backward = projector.project(volume, rotations), projector.backproject(images, rotations)
    allowed = 1e-14 * np.linalg.norm(forward) * np.linalg.norm(images)
    assert abs(np.sum(forward * images) - volume @ backward) <= allowed
    assert distance(projector.backproject(np.complex64(images), rotations), backward) <= 1e-5

    turned = projector.ball.rotate(volume, matrix=rotations)
    assert distance(projector.project(turned[-1], np.eye(3)), forward[-1]) <= 1e-13


def test_views_have_any_axes_and_may_be_none():
    volume, views = RANDOM.normal(size=PROJECTOR.ball.count), Rotation.random(6, random_state=0)
    images = PROJECTOR.project(volume, views)
    assert np.array_equal(PROJECTOR.project(volume, views.as_matrix().reshape(2, 3, 3, 3)), images.reshape(2, 3, -1))
    assert distance(PROJECTOR.project(volume, views[2]), images[2]) < 1e-15
    for none in [np.zeros((0, 3, 3)), []]:
        assert PROJECTOR.project(volume, none).shape == (0, PROJECTOR.disk.count)
        assert np.array_equal(PROJECTOR.backproject(images[:0], none), 0 * volume)
    assert np.array_equal(pickle.loads(pickle.dumps(PROJECTOR)).project(volume, views), images)


def test_progress_is_reported_and_the_images_are_not_copied():
    views, shares = Rotation.random(3000, random_state=0).as_matrix(), []
    images = PROJECTOR.project(np.ones(PROJECTOR.ball.count), views, progress=shares.append)
    tracemalloc.start()
    PROJECTOR.backproject(images, views, progress=shares.append)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert shares.count(1) == 2 and shares[-1] == 1 and peak < images.nbytes / 10


def test_bad_input_names_its_cause_and_its_view():
    volume, views = np.ones(PROJECTOR.ball.count), np.tile(np.eye(3), (50, 1, 1))
    images = np.ones((50, PROJECTOR.disk.count))

    def spoiled(array, value):
        array = array.copy()
        array[41] = value
        return array

    for call, kind, words in [
        (lambda: gpsf.Projector(gpsf.DiskBasis(9)), TypeError, "BallBasis.*not DiskBasis"),
        (lambda: PROJECTOR.project(volume[1:], views), ValueError, rf"coefficients.*\({len(volume)},\)"),
        (lambda: PROJECTOR.project(spoiled(volume, np.nan), views), ValueError, "volume have a NaN"),
        (lambda: PROJECTOR.project(volume, spoiled(views, np.nan)), ValueError, "view 41 has a NaN"),
        (lambda: PROJECTOR.project(volume, spoiled(views, 1)), ValueError, "view 41 is not orthogonal"),
        (lambda: PROJECTOR.project(volume, np.eye(2)), ValueError, r"3, 3\)"),
        (lambda: PROJECTOR.project(1e308 * volume, views), RuntimeError, "overflows"),
        (lambda: PROJECTOR.project(volume, np.broadcast_to(np.eye(3), (10**12, 3, 3))), MemoryError, "fewer views"),
        (lambda: PROJECTOR.backproject(images[1:], views), ValueError, "one image for each view"),
        (lambda: PROJECTOR.backproject(spoiled(images, np.inf), views), ValueError, "image of view 41"),
        (lambda: PROJECTOR.backproject(images, spoiled(views, 1)), ValueError, "view 41 is not orthogonal"),
    ]:
        with pytest.raises(kind, match=words):
            call()
