"""Fits against the Gaussian process in multiple precision, to the bounds of docs/accuracy.md."""

import itertools
import math
import warnings

import numpy as np
import pytest
from gaussian_process import Process
from scipy.special import hyp0f1
from test_span import budget, in_ball

import gpsf

pytestmark = pytest.mark.filterwarnings("error")

# D, c, the weight and min_nu.
SPANS = [
    (1, 10, 0, 1e-8),
    (1, 3, 0, 1e-16),
    (1, 10, 8, 1e-12),
    (2, 6, 0, 1e-3),
    (2, 2, 0, 1e-16),
    (2, 3, 2.5, 1e-8),
    (2, 1e-4, 0, 1e-8),
    (3, 2, 0, 1e-8),
    (3, 1, 0.5, 1e-12),
    (5, 0.5, 0, 1e-7),
]
NOISES = [1, 1e-2, 1e-5, 1e-8, 1e-14, 1e-30]
ROWS = 30


def volume(span):
    half = span.dimension / 2
    return math.pi**half * math.gamma(span.weight + 1) / math.gamma(half + span.weight + 1)


def prior(span):
    return span.abs_nu * math.sqrt((2 * math.pi / span.bandlimit) ** span.dimension / volume(span))


def floor(span, samples, is_gradient=False):
    """The t of the manual."""
    slope, p = span.bandlimit if is_gradient else 1, prior(span)
    by_least = p.min() * math.sqrt(span.count / volume(span))
    by_trace = 30 * math.sqrt(max(1 - math.fsum(p**2) / volume(span), 0) + 1e-15)
    return max(min(by_least * slope, by_trace * max(slope, 1)), 2e-16 * math.sqrt(samples) * slope)


def left_out_at_the_rim(span, finer):
    """The u of the manual."""
    terms = prior(finer) * finer.matrix(np.eye(span.dimension)[0])
    return np.linalg.norm(terms[finer.abs_nu < span.abs_nu.min()])


def layouts(dimension, count):
    turns = np.linspace(0, 6, count)[:, None] + np.arange(dimension) * np.pi / 2
    curve = np.cos(turns) / {1: 3, 2: 1}.get(dimension, math.sqrt(dimension))
    return [in_ball(count, dimension), np.tile(in_ball(count // 3, dimension), (3, 1)), curve, in_ball(3, dimension)]


def noise_of_kind(kind, level, count, rng):
    """One noise, one for each point, or a single point that is pinned."""
    return [level, level * 10 ** rng.uniform(-1, 1, count), np.r_[level, np.full(count - 1, 0.01)]][kind]


@pytest.mark.parametrize("is_gradient", [False, True])
@pytest.mark.parametrize(("dimension", "c", "weight", "min_nu"), SPANS)
def test_a_fit_and_its_error_bars_are_those_of_the_gaussian_process(dimension, c, weight, min_nu, is_gradient):
    basis, rng = gpsf.Basis(dimension, c, weight=weight), np.random.default_rng(dimension)
    span, finer = basis.span(min_nu), basis.span(min_nu * 1e-6)
    fit, axes = (span.fit_gradients, dimension) if is_gradient else (span.fit, 1)
    probes = np.vstack([in_ball(4, dimension, seed=1), np.outer([1, 1.1, 3], np.eye(dimension)[0])])
    worst = 0
    if c < 1:
        # The samples hardly vary, and the floor hides even that.
        warnings.filterwarnings("ignore", "the functions that the span leaves out")

    for turn, points in enumerate(layouts(dimension, ROWS // axes)):
        process = Process(span, points, probes, is_gradient)
        t = floor(span, len(points) * axes, is_gradient)
        # With a weight, what the span leaves out is larger at the rim than the floor is.
        growth = max(1, left_out_at_the_rim(span, finer) / floor(span, 1)) if weight else 1
        for step, level in enumerate(NOISES):
            # Over the four layouts, each level meets every kind of noise and every kind of values.
            noise = noise_of_kind((turn + step) % 3, level, len(points), rng)
            factors = [np.array(1.0), np.array(0.6 + 0.8j), np.array([1.0, -30.0]), np.array([1j, 0.01])][
                (turn + step) % 4
            ]
            truth = finer.field(np.multiply.outer(prior(finer) * rng.normal(size=finer.count), factors))
            samples = truth.gradient(points) if is_gradient else truth(points)
            samples += (noise * rng.normal(size=samples.shape).T).T
            # The scale of several sets of values is the mean square of each.
            scale = None if factors.ndim and not is_gradient else 1.5 * np.abs(factors).max()

            fitted = fit(points, samples, noise, scale=scale, covariance=True)
            found = [fitted, fit(points, samples, noise, scale=scale), fitted.std]
            mean, plain_mean, std = (call(probes, extend=True).reshape(len(probes), -1).T for call in found)
            for at, own in enumerate(np.moveaxis(samples.reshape(len(points), -1, axes), 1, 0)):
                s = scale or np.sqrt(np.mean(np.abs(own) ** 2))
                raised = np.maximum(np.broadcast_to(noise, len(points)), s * t)
                true_mean, true_std = process.posterior(own, np.repeat(raised, axes), s)
                bound = 2 * growth * s * (floor(span, 1) + t * true_std / raised.min()) + 50 * budget(span) * s
                errors = np.abs([mean[at] - true_mean, plain_mean[at] - true_mean, std[at] - true_std])
                worst = max(worst, (errors / bound).max())
    print(f"{worst:.2f} of the bound")
    assert worst <= 1


@pytest.mark.parametrize("is_gradient", [False, True])
@pytest.mark.parametrize(("dimension", "c", "weight", "min_nu"), [(1, 8, 0, 1e-8), (2, 2, 1, 1e-8), (2, 3, 0, 1e-4)])
def test_no_other_noise_or_scale_is_more_likely_than_the_estimates(dimension, c, weight, min_nu, is_gradient):
    span, rng = gpsf.Basis(dimension, c, weight=weight).span(min_nu), np.random.default_rng(4)
    fit, axes = (span.fit_gradients, dimension) if is_gradient else (span.fit, 1)
    points = np.tile(in_ball(18 // axes, dimension), (2, 1))
    process, truth = (
        Process(span, points, points[:1], is_gradient),
        span.field(prior(span) * rng.normal(size=span.count)),
    )
    samples = (3 + 4j) * (truth.gradient(points) if is_gradient else truth(points))
    samples += rng.normal(size=(*samples.shape, 2)) @ [0.1, 0.1j]

    uneven = rng.uniform(0.1, 0.3, len(points))
    for noise, scale in [(None, "estimate"), (None, 2.0), (0.1, "estimate"), (uneven, "estimate")]:
        fitted = fit(points, samples, noise, scale=scale)
        noises = np.repeat(np.broadcast_to(fitted.noise, len(points)), axes)
        factors = [1, 0.99, 1.01, 0.1, 10]
        changes = itertools.product(factors if noise is None else [1], factors if scale == "estimate" else [1])
        costs = [process.cost(samples, noises * more, fitted.scale * larger) for more, larger in changes]
        assert np.argmin(costs) == 0

        again = fit(points, samples, fitted.noise, scale=fitted.scale)
        np.testing.assert_allclose(again(points), fitted(points), rtol=0, atol=1e-10)
        residuals = samples - (fitted.gradient(points) if is_gradient else fitted(points))
        assert fitted.misfit == pytest.approx(np.sqrt(np.mean(np.abs(residuals.ravel() / noises) ** 2)), rel=1e-8)


@pytest.mark.parametrize(("dimension", "weight", "count"), [(1, 0, 10), (2, 0, 900), (2, 2, 50), (3, 0, 300)])
def test_a_fit_to_many_samples_is_gaussian_process_regression(dimension, weight, count):
    c, rng = 6, np.random.default_rng(2)
    points, anywhere = in_ball(count, dimension), in_ball(50, dimension, seed=1)
    points[1] = points[0]
    noise = 0.1 + 0.2 * rng.random(count)
    values = np.stack([np.cos(4 * points[:, 0]), 5j * points[:, 0] + 1, 0 * noise], axis=1)
    values[:, 0] += noise * rng.normal(size=count)

    def kernel(x):
        return hyp0f1(dimension / 2 + weight + 1, -(c**2) * ((x[:, None] - points) ** 2).sum(axis=2) / 4)

    fitted = gpsf.Basis(dimension, c, weight=weight).span(1e-9).fit(points, values, noise)(anywhere)
    covariance = kernel(points)
    for ours, samples in zip(fitted.T, values.T, strict=True):
        power = np.mean(np.abs(samples) ** 2)
        truth = power * kernel(anywhere) @ np.linalg.solve(power * covariance + np.diag(noise**2), samples)
        # The closed form itself has the condition number count * power / noise^2.
        assert np.abs(ours - truth).max() <= 1e-14 * count * power / 0.1**2


@pytest.mark.parametrize("noise", [1e-4, 1e-7, 1e-12, 1e-300])
def test_a_small_noise_keeps_its_digits(noise):
    span, points = gpsf.Basis(2, 8).span(1e-14), in_ball(2500, 2)
    values = np.cos(points @ [5, 3] + 1)
    scale = span.abs_nu * np.sqrt(np.mean(values**2) * (2 * np.pi / 8) ** 2 / np.pi)
    stacked = np.vstack([span.matrix(points) * scale, max(noise, 1e-14) * np.eye(span.count)])
    truth = scale * np.linalg.lstsq(stacked, np.r_[values, np.zeros(span.count)], rcond=1e-20)[0]
    assert np.abs(span.fit(points, values, noise)(points) - span.field(truth)(points)).max() <= 100 * budget(span)
