"""What a fit does with awkward samples, what it warns of, and what it refuses."""

import pickle
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from test_fit_accuracy import prior
from test_span import in_ball

import gpsf

pytestmark = pytest.mark.filterwarnings("error")

DISK = gpsf.Basis(2, 10).span()
ZERNIKE = gpsf.Basis(2, 1e-8).span(min_nu=1e-80)
POINTS, ANYWHERE = in_ball(2000, 2), in_ball(500, 2, seed=1)
NORMAL = np.random.default_rng(5).normal(size=2000)


def polynomial(points):
    x, y = points.T
    return 0.3 + x * y - 2 * x**3 * y + 0.7 * y**5 + 3 * x**4 * y**3 - x**7


def polynomial_gradient(points):
    return np.stack([polynomial(points + 1e-30j * step).imag * 1e30 for step in np.eye(2)], axis=-1)


def error(fitted, truth=polynomial):
    return np.sqrt(np.mean((fitted(ANYWHERE) - truth(ANYWHERE)) ** 2))


def test_a_pinned_point_does_not_hide_the_others():
    x = np.linspace(-1, 1, 101)
    for min_nu in [1e-8, 1e-16]:
        fitted = gpsf.Basis(1, 10).span(min_nu).fit(x[:, None], np.cos(5 * x), np.r_[1e-20, np.full(100, 0.01)])
        assert fitted([0.0]) == pytest.approx(1, abs=1e-3)
        assert fitted([-1.0]) == pytest.approx(np.cos(5), abs=1e-12)


def test_exact_samples_on_a_circle_are_not_magnified():
    angles = 2 * np.pi * np.random.default_rng(0).random(100)
    circle = np.c_[np.cos(angles), np.sin(angles)]
    exact, rough = (DISK.fit(circle, np.cos(circle @ [6, 7]), noise)([0.3, 0.2]) for noise in (1e-14, 1e-5))
    assert exact == pytest.approx(rough, abs=1e-6)


@pytest.mark.parametrize("min_nu", [1e-8, 1e-16])
@pytest.mark.parametrize(("dimension", "count"), [(1, 20), (2, 20), (2, 300)])
def test_repeated_points_that_disagree_give_the_fit_to_their_means_and_a_warning(dimension, count, min_nu):
    span, points = gpsf.Basis(dimension, 10).span(min_nu), in_ball(count, dimension)
    means = np.cos(5 * points[:, 0])
    with pytest.warns(gpsf.FitWarning, match="leave it out"):
        twice = span.fit(np.tile(points, (2, 1)), np.r_[means + 0.01, means - 0.01], 1e-14, scale=1, covariance=True)
    once, probes = span.fit(points, means, 1e-14, scale=1), in_ball(50, dimension, seed=1)
    assert (np.abs(twice(probes) - once(probes)) <= 2 * twice.std(probes)).all()
    assert twice.misfit == pytest.approx(0.01 / twice.noise, rel=1e-6)


def test_a_polynomial_is_warned_of_until_the_scale_is_estimated():
    span, samples = gpsf.Basis(2, 3).span(), polynomial(POINTS) + 1e-3 * NORMAL
    with pytest.warns(gpsf.FitWarning, match='scale="estimate".*larger bandlimit') as caught:
        assert span.fit(POINTS, samples, 1e-3).misfit > 5
    assert caught[0].filename == __file__
    assert error(span.fit(POINTS, samples)) < 2e-3
    assert error(span.fit(POINTS, samples, 1e-3, scale="estimate")) < 2e-3


def test_an_infinite_scale_is_plain_least_squares():
    samples, noise, matrix = polynomial(POINTS) + 1e-3 * NORMAL, 1e-3 * (2 + POINTS[:, 0]), ZERNIKE.matrix(POINTS)
    fitted = ZERNIKE.fit(POINTS, samples, scale=np.inf)
    expected, squares, *_ = np.linalg.lstsq(matrix, samples, rcond=None)
    np.testing.assert_allclose(fitted.coefficients, expected, rtol=0, atol=1e-13)
    assert fitted.noise == pytest.approx(np.sqrt(squares[0] / (2000 - ZERNIKE.count)), rel=1e-9)
    assert error(fitted) < 2e-4 and fitted.scale == np.inf

    fitted, inverse = (
        ZERNIKE.fit(POINTS, samples, noise, scale=np.inf, covariance=True),
        np.linalg.pinv(matrix / noise[:, None]),
    )
    np.testing.assert_allclose(fitted.coefficients, inverse @ (samples / noise), rtol=0, atol=1e-13)
    np.testing.assert_allclose(
        fitted.std(ANYWHERE), np.linalg.norm(ZERNIKE.matrix(ANYWHERE) @ inverse, axis=1), rtol=1e-12
    )
    assert error(ZERNIKE.fit(POINTS, polynomial(POINTS), 1e-30, scale=np.inf)) < 1e-14


@pytest.mark.parametrize(
    "options", [{"noise": 1e-3}, {}, {"noise": 1e-3, "scale": "estimate"}, {"noise": 1e-3, "scale": 1e30}, {"scale": 1}]
)
def test_a_lost_signal_is_never_silent(options):
    with pytest.warns(gpsf.FitWarning):
        ZERNIKE.fit(POINTS, polynomial(POINTS) + 1e-3 * NORMAL, **options)
    with pytest.warns(gpsf.FitWarning):
        DISK.fit(POINTS, np.cos(25 * POINTS[:, 0]) + 1e-3 * NORMAL, **options)


def test_zernike_polynomials_without_plain_least_squares_are_warned_of_with_few_points():
    with pytest.warns(gpsf.FitWarning, match="scale=np.inf"):
        ZERNIKE.fit_gradients(POINTS[:30], polynomial_gradient(POINTS[:30]))


@pytest.mark.parametrize(("offset", "noise", "scale"), [(1e8, 0.05, None), (1e8, None, None), (0, 0.05, 1e10)])
def test_a_floor_that_hides_the_signal_is_warned_of(offset, noise, scale):
    with pytest.warns(gpsf.FitWarning, match="subtract any large constant"):
        DISK.fit(POINTS, offset + np.cos(POINTS @ [3, 4]) + 0.05 * NORMAL, noise, scale=scale)


def test_copies_of_samples_do_not_prove_that_there_is_no_noise():
    points, samples = POINTS[:100], np.cos(POINTS[:100] @ [3, 4]) + 0.05 * NORMAL[:100]
    assert DISK.fit(np.r_[points, points], np.r_[samples, samples]).noise == pytest.approx(
        DISK.fit(points, samples).noise
    )


def test_under_an_enormous_noise_the_error_bar_is_the_scale():
    assert DISK.fit(POINTS, NORMAL, 1e300, scale=2, covariance=True).std([0.1, 0.2]) == pytest.approx(2)


@pytest.mark.parametrize("count", [1, 5, 20, 200])
def test_a_correct_model_is_not_warned_of(count):
    span, points, rng = gpsf.Basis(2, 4).span(), POINTS[:count], np.random.default_rng(count)
    truth = span.field(prior(span)[:, None] * rng.normal(size=(span.count, 200)))
    samples = truth(points) + 0.3 * rng.normal(size=(count, 200))
    for scale in [None, 1, "estimate"]:
        assert span.fit(points, samples, 0.3, scale=scale).misfit.shape == (200,)
    fitted = span.fit(points, samples, 0.3, scale=1, covariance=True)
    assert np.std((fitted(ANYWHERE) - truth(ANYWHERE)) / fitted.std(ANYWHERE)) == pytest.approx(1, abs=0.05)
    if count > 100:
        assert np.mean(span.fit(points, samples).noise) == pytest.approx(0.3, rel=0.02)


def test_slopes_give_a_field_up_to_its_constant():
    ring = POINTS[np.hypot(*POINTS.T) > 0.3]
    noise = 1e-3 * np.array([1, 5]) * np.ones_like(ring)
    slopes = polynomial_gradient(ring) + noise * np.random.default_rng(1).normal(size=ring.shape)
    for fitted in [DISK.fit_gradients(ring, slopes), ZERNIKE.fit_gradients(ring, slopes, noise, np.inf)]:
        assert np.std(fitted(ring) - polynomial(ring)) < 2e-4
    assert abs(fitted.coefficients[0]) < 1e-12 and fitted.misfit == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("scale", [None, "estimate", 2.0, np.inf])
@pytest.mark.parametrize("noise", [None, 0.01, np.r_[1e-9, np.full(299, 0.01)]])
def test_each_set_is_fitted_as_if_it_were_alone(noise, scale):
    span, points = gpsf.Basis(2, 3).span(1e-6), POINTS[:300]
    samples = np.multiply.outer(np.cos(points @ [1, 2]), [[1, 0], [3j, -0.1]])
    samples += np.multiply.outer(0.01 * NORMAL[:300], [[1, 0], [1, 0.5j]])
    together = span.fit(points, samples, noise, scale=scale, covariance=True)
    assert not together.coefficients[:, 0, 1].any()
    for at in np.ndindex(2, 2):
        alone = span.fit(points, samples[(..., *at)], noise, scale=scale, covariance=True)
        for get in [
            lambda f: f(ANYWHERE),
            lambda f: f.std(ANYWHERE),
            lambda f: f.noise,
            lambda f: f.scale,
            lambda f: f.misfit,
        ]:
            np.testing.assert_allclose(get(together)[(..., *at)], get(alone), rtol=1e-5, atol=1e-8)


@pytest.mark.parametrize("unit", [1e-280, 1e280])
@pytest.mark.parametrize("noise", [None, 0.01])
def test_the_unit_of_the_samples_does_not_matter(noise, unit):
    points = POINTS[:400]
    samples = np.cos(points @ [1, 2]) + 0.01 * NORMAL[:400]
    plain, scaled = (DISK.fit(points, by * samples, noise and by * noise, covariance=True) for by in (1, unit))
    for get in [lambda f: f(ANYWHERE), lambda f: f.std(ANYWHERE), lambda f: f.noise, lambda f: f.scale]:
        np.testing.assert_allclose(get(scaled) / unit, get(plain), rtol=1e-5, atol=1e-8)


def test_zeros_give_the_zero_field_however_few_they_are():
    for count in [1, 300]:
        zeros = np.zeros((count, 2))
        for fitted in [DISK.fit(POINTS[:count], zeros[:, 0]), DISK.fit_gradients(POINTS[:count], zeros, 0.1)]:
            assert not fitted.coefficients.any() and fitted.scale == fitted.misfit == 0


def test_a_fit_is_pickled_whole_and_small_without_its_covariance():
    samples = np.cos(POINTS @ [1, 2]) + 0.01 * NORMAL
    fitted = DISK.fit(POINTS, samples, covariance=True)
    loaded = pickle.loads(pickle.dumps(fitted))
    assert (loaded.noise, loaded.scale, loaded.misfit) == (fitted.noise, fitted.scale, fitted.misfit)
    assert loaded.std([1.0, 2.0], extend=True) == fitted.std([1.0, 2.0], extend=True)
    assert loaded.std(np.float32([[0, 0], [2, 0]]), fill=7).tolist() == [np.float32(fitted.std([0, 0])), 7]
    assert len(pickle.dumps(DISK.fit(POINTS, samples))) < len(pickle.dumps(DISK)) + 20 * DISK.count


@pytest.mark.parametrize("noise", [0.1, 1e-7, None])
def test_memory_is_flat_in_the_number_of_samples(noise):
    def peak(count):
        points = in_ball(count, 2)
        tracemalloc.start()
        DISK.fit(points, points[:, 0], noise)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(60_000) < 1.2 * peak(6000)


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_what_would_not_fit_in_memory_is_refused_on_every_path():
    script = """
import resource, numpy as np, pytest, gpsf
span = gpsf.Basis(3, 28).span(1e-8)
points = np.random.default_rng(0).uniform(-0.5, 0.5, (20_000, 3))
x = points[:, 0]
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 10**9,) * 2)
for call in [
    lambda: span.fit(points, x, 0.1), lambda: span.fit(points, x, 1e-9), lambda: span.fit(points, x),
    lambda: span.fit(points, points, 0.1), lambda: span.fit(points, x, scale=np.inf),
    lambda: span.fit(points, x, 0.1, covariance=True), lambda: span.fit_gradients(points, points),
    lambda: span.concentrate(points, 1e-4),
]:
    with pytest.raises(MemoryError, match="functions needs about"):
        call()
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)


def test_bad_input_names_its_cause():
    ones, circle = np.ones(2000), POINTS / np.hypot(*POINTS.T)[:, None]
    for call, words in [
        (lambda: DISK.fit(POINTS[:1], ones[:1]), r"too few samples \(1\) to estimate the noise"),
        (lambda: DISK.fit(POINTS[:8], NORMAL[:8], scale=1), "too few samples"),
        (lambda: DISK.fit_gradients(POINTS[:3], POINTS[:3]), "too few samples"),
        (lambda: ZERNIKE.fit(POINTS[: ZERNIKE.count], NORMAL[: ZERNIKE.count], scale=np.inf), "too few samples"),
        (lambda: DISK.fit(POINTS[:50], ones[:50], 1, scale=np.inf), "do not determine"),
        (lambda: ZERNIKE.fit(circle, ones, 1, scale=np.inf), "do not determine"),
        (lambda: ZERNIKE.fit_gradients(circle, POINTS, 1, scale=np.inf), "do not determine"),
        *[(lambda s=s: DISK.fit(POINTS, ones, scale=s), "scale must be") for s in (0, -1, np.nan, "auto", [1, 2], 1j)],
        (lambda: DISK.fit(POINTS, ones, 1).std([0, 0]), "covariance=True"),
        (lambda: DISK.fit(POINTS, ones, 1, covariance=True).std([1e13, 0], extend=True), "must be at most"),
        (lambda: DISK.fit_gradients(POINTS, ones), r"shape \(2000, 2\)"),
        (lambda: DISK.fit_gradients(POINTS, POINTS, [1, 2]), "noise has the shape"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
