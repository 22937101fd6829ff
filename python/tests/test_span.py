"""Spans and fields, against plane waves."""

import pickle

import numpy as np
import pytest

import gpsf


def in_ball(count, dimension, seed=0):
    rng = np.random.default_rng(seed)
    points = rng.normal(size=(count, dimension))
    return points * rng.random((count, 1)) ** (1 / dimension) / np.linalg.norm(points, axis=1, keepdims=True)


def budget(span):
    """The largest E of any function."""
    order, index, _ = span.indices.T
    return 2e-15 * (1 + (span.bandlimit + (order + 2 * index).max() + span.weight) / 100)


@pytest.mark.parametrize(("dimension", "c", "weight"), [(1, 30, 0), (2, 12, 0), (2, 12, 1.5), (3, 5, 0)])
def test_the_projection_of_a_wave_has_the_coefficients_of_the_integral_equation(dimension, c, weight):
    span, k = gpsf.Basis(dimension, c, weight=weight).span(1e-16), np.array([0.5, -0.6, 0.3])[:dimension]
    wave = span.project(lambda x: np.exp(1j * c * x @ k))
    order, index, _ = span.indices.T
    alpha = 1j**order * (-1) ** index * span.abs_nu * (2 * np.pi / c) ** (dimension / 2)
    assert np.abs(wave.coefficients - alpha * span.matrix(k)).max() <= 10 * budget(span)
    np.testing.assert_allclose(span.alpha, alpha, rtol=1e-14)
    np.testing.assert_allclose(span.nu, 1j**order * (-1) ** index * span.abs_nu, rtol=1e-14)

    points = 0.9 * in_ball(3000, dimension).reshape(2, -1, dimension)
    exact = np.exp(1j * c * points @ k)
    assert np.abs(wave(points) - exact).max() <= 100 * budget(span)
    assert np.abs(wave.gradient(points) - 1j * c * exact[..., None] * k).max() <= 100 * c * budget(span)


def test_every_call_agrees_with_the_matrix_for_stacks_of_any_kind():
    span, points, rng = gpsf.Basis(3, 6).span(1e-3), in_ball(2000, 3).reshape(4, 500, 3), np.random.default_rng(1)
    matrix, slopes = span.matrix(points), span.gradient_matrix(points)
    phi, columns = gpsf.Basis(3, 6).radial(2, 1), (span.indices[:, :2] == [2, 1]).all(axis=1)
    allowed = {"rtol": 0, "atol": 1000 * budget(span)}
    np.testing.assert_allclose(matrix[..., columns], phi.psi(points), **allowed)
    np.testing.assert_allclose(slopes[..., columns, :], phi.psi_gradient(points), **allowed)
    np.testing.assert_allclose(
        phi.psi_gradient(6 * points, fourier_side=True), phi.psi_gradient(points, extend=True) / 6**2.5, **allowed
    )

    coefficients = (rng.normal(size=(span.count, 2, 2)) @ [1, 1j]) / span.count
    field = span.field(coefficients)
    assert np.array_equal(field.coefficients, coefficients)
    np.testing.assert_allclose(field(points), matrix @ coefficients, **allowed)
    np.testing.assert_allclose(field.gradient(points), np.einsum("abjd,jc->abcd", slopes, coefficients), **allowed)
    np.testing.assert_allclose(
        span.adjoint(points, field(points) / 500), np.einsum("abj,abc->jc", matrix, field(points) / 500), **allowed
    )
    assert field(points.astype(np.float32)).dtype == np.complex64
    assert field(np.zeros((0, 3))).shape == (0, 2)
    assert isinstance(span.field(coefficients[:, 0].real)([0, 0, 0]), np.float64)


def test_outside_the_ball_a_field_is_filled_or_extended():
    basis, points = gpsf.Basis(2, 10), [[0.1, 0.2], [1.5, -2.0]]
    span, phi = basis.span(1e-3), basis.radial(3, 1)
    field = span.field((1 + 1j) * (span.indices == [3, 1, 1]).all(axis=1))
    allowed = {"rtol": 0, "atol": 100 * budget(span) / abs(phi.nu)}
    np.testing.assert_allclose(field(points, extend=True).real, phi.psi(points, extend=True)[:, 1], **allowed)
    np.testing.assert_allclose(
        field.gradient(points, extend=True).imag, phi.psi_gradient(points, extend=True)[:, 1], **allowed
    )
    assert field(points, fill=7.0).tolist() == [field(points[0]), 7]
    assert field.gradient(points, fill=7.0)[1].tolist() == [7, 7]
    assert (span.matrix(points, fill=7.0)[1] == 7).all()


@pytest.mark.parametrize("kind", [gpsf.DiskBasis, gpsf.BallBasis])
def test_the_span_of_a_grid_gives_its_pixels(kind):
    basis = kind(11)
    span = basis.span
    coefficients = np.random.default_rng(3).normal(size=span.count) / span.count
    pixels = np.moveaxis(np.mgrid[(slice(-5, 6),) * span.dimension][::-1], 0, -1) / 5
    assert np.abs(span.field(coefficients)(pixels, fill=0) - basis.synthesize(coefficients)).max() <= 1e-12


def test_spans_and_fields_are_pickled_whole():
    span = gpsf.Basis(2, 10, table=gpsf.Table()).span(1e-3)
    field = span.field(1j * span.abs_nu)
    assert pickle.loads(pickle.dumps(field))([1.0, 2.0], extend=True) == field([1.0, 2.0], extend=True)
    altered = bytearray(pickle.dumps(span))
    altered[len(altered) // 2] ^= 1
    with pytest.raises(ValueError, match="damaged"):
        pickle.loads(altered)


def test_bad_input_names_its_cause_and_its_row():
    span, points = gpsf.Basis(2, 10).span(1e-3), in_ball(50_000, 2)
    field, ones = span.field(span.abs_nu), np.ones(len(points))

    def spoiled(array, value):
        array = array.copy()
        array[40_001] = array[49_000] = value
        return array

    on_points = [field, field.gradient, span.matrix, span.fit(points[:9], ones[:9], 1, covariance=True).std]
    on_points += [lambda x, call=call: call(x, ones) for call in (span.adjoint, span.fit, span.concentrate)]
    on_points += [lambda x: span.fit_gradients(x, points)]
    for call in on_points:
        for bad, words in [(spoiled(points, np.nan), "40001.*NaN"), (spoiled(points, 1), "40001"), (ones, r", 2\)")]:
            with pytest.raises(ValueError, match=words):
                call(bad)
    for call, words in [
        (lambda: span.field([1, 2]), rf"coefficients.*\({span.count},\)"),
        (lambda: span.fit(points, spoiled(ones, np.inf), 1), "values.*40001"),
        (lambda: span.fit(points, ones, spoiled(ones, 0)), "noise.*40001"),
        (lambda: span.fit(points, ones, -1), "noise must be positive"),
        (lambda: span.fit(points, ones, [1, 2]), "noise has the shape"),
        (lambda: span.fit(points[:0], ones[:0], 1), "no samples"),
        (lambda: span.project(lambda x: x.T), "function's values"),
        (lambda: gpsf.Basis(4, 1).span().project(np.sum), "D=4"),
        (lambda: gpsf.Basis(3, 60).span(1e-2).fit([[0, 0, 0]], [1], 1), "lsqr"),
        (lambda: gpsf.Basis(2, 10).span(0), "min_nu"),
        (lambda: gpsf.Basis(20, 50).span(), "too many functions"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
