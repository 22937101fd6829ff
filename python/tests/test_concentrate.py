"""The most concentrated functions of a region, against dense eigenproblems and our own eigenvalues."""

import numpy as np
import pytest
from scipy.special import hyp0f1
from test_fit_accuracy import volume
from test_span import in_ball

import gpsf


@pytest.mark.parametrize("length", [12, 300, 3000])
def test_without_gaps_they_are_the_discrete_tapers_with_their_signs(length):
    x = (2 * np.arange(length) - length + 1)[:, None] / length
    ratios, functions = gpsf.Basis(1, 2.5 * np.pi).span(1e-14).concentrate(x, 2 / length, count=7)
    tapers, true_ratios = gpsf.dpss(length, 2.5, 7, return_ratios=True)
    assert np.abs(ratios - true_ratios).max() < 1e-13
    assert np.abs(np.sqrt(2 / length) * functions(x).T - tapers).max() < 1e-10


@pytest.mark.parametrize("min_nu", [1e-3, 1e-8, 1e-16])
@pytest.mark.parametrize(("dimension", "c", "weight"), [(1, 12, 0), (1, 12, 1.5), (2, 5, 0), (3, 1.5, 0), (2, 1e-2, 0)])
def test_they_solve_the_eigenproblem_of_the_kernel(dimension, c, weight, min_nu):
    span, rng = gpsf.Basis(dimension, c, weight=weight).span(min_nu), np.random.default_rng(0)
    points = 0.8 * in_ball(400, dimension)
    weights = rng.random(400) * (points[:, 0] > -0.3) / 200
    ratios, functions = span.concentrate(points, weights)

    squares = ((points[:, None] - points) ** 2).sum(axis=2)
    kernel = (c / (2 * np.pi)) ** dimension * volume(span) * hyp0f1(dimension / 2 + weight + 1, -(c**2) * squares / 4)
    matrix, vectors = kernel * np.sqrt(np.outer(weights, weights)), np.sqrt(weights)[:, None] * functions(points)
    assert np.abs(ratios - np.linalg.eigvalsh(matrix)[::-1][: len(ratios)]).max() <= 1e-13 + 2 * min_nu**2
    rounding = 1e-14 * np.sqrt(ratios[0] / ratios)
    assert (np.abs(matrix @ vectors - ratios * vectors) <= rounding + min_nu * np.sqrt(ratios[0])).all()
    assert (np.abs(vectors.T @ vectors - np.eye(len(ratios))) <= np.maximum.outer(rounding, rounding)).all()

    order, count = rng.permutation(400), min(len(ratios), 3)
    shuffled = span.concentrate(points[order], weights[order], count)[1]
    np.testing.assert_allclose(shuffled(points), functions(points)[:, :count], rtol=0, atol=1e-6)


def test_a_disk_inside_the_disk_has_the_eigenvalues_of_a_smaller_bandlimit():
    nodes, weights = gpsf.quadrature(2, 20, nodes=20, ball=True)
    ratios, _ = gpsf.Basis(2, 10).span().concentrate([0.3, 0.1] + 0.6 * nodes, 0.36 * weights, count=30)
    assert np.abs(ratios - np.sort(gpsf.Basis(2, 6).span().abs_nu)[::-1][:30] ** 2).max() < 1e-13


def test_bad_input_names_its_cause():
    span, points = gpsf.Basis(2, 10).span(), in_ball(50, 2)
    with pytest.warns(UserWarning, match="weights add up to 50"):
        span.concentrate(points, 1)
    for arguments, words in [
        ((points, np.r_[np.ones(49), -1]), "not negative.*index 49"),
        ((points, np.nan), "finite"),
        ((points, [1, 2]), "weights has the shape"),
        ((points, 0), "empty"),
        ((points[:0], 1), "empty"),
        ((points, 0.01, 51), "count=51 is more than the region can hold: only 50"),
        ((points / 1000, 1e-8, 20), "more than the region can hold"),
        ((points, 1e-30), "too small to hold any"),
        ((points, 0.01, 0), "at least 1"),
        ((points, 0.01, -1), "negative"),
    ]:
        with pytest.raises(ValueError, match=words):
            span.concentrate(*arguments)
