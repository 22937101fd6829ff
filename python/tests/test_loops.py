"""Fits as open data, and in Numba and JAX. Each is held to the full-precision evaluator, by the tolerance of the fit."""

import pickle
import subprocess
import sys

import jax
import numba
import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval

import gpsf
import gpsf.jax
import gpsf.numba

jax.config.update("jax_enable_x64", True)

TOLERANCE = 1e-11
# Even and odd, with one octave of pieces and with many, and with a weight.
FUNCTIONS = [
    gpsf.Basis(1, 28).radial(0, 0),
    gpsf.Basis(3, 300).radial(1, 200),
    gpsf.Basis(2, 30, weight=3).radial(5, 4),
]
RNG = np.random.default_rng(1)
RADII = np.r_[0, -0.0, 1, -1, 1 + 2e-16, RNG.uniform(-1, 1, 2000), 1 - 10 ** RNG.uniform(-9, -1, 500)]
OUTSIDE = np.array([np.nan, np.inf, -1.001, 1.001, 1e30])
OFFSETS = np.r_[1, 1023, RNG.integers(1, 1024, 200)] / 1024
# The width, the order and the weight.
STENCILS = [(2, 0, 0), (7, 1, 0), (13, 0, 1), (6, 0, 0.5), (5, 1, 1.5), (32, 0, 0)]


def assert_within(ours, truth, tolerance=TOLERANCE):
    assert np.shape(ours) == truth.shape and np.abs(ours - truth).max() <= tolerance * np.abs(truth).max()


def stencil_and_truth(width, order, weight):
    """The stencil, its weights at OFFSETS, and their derivatives."""
    phi = gpsf.Basis(1, np.pi * width / 2, weight=weight).radial(order, 0)
    r = 2 * (np.arange(width) + OFFSETS[:, None]) / width - 1
    gap = 1 - r * r
    slopes = gap ** (weight - 1) * (gap * phi.derivative(r) - 2 * weight * r * phi(r))
    # At weight 0.5, the bound on a derivative is divided by the root of its offset, which is at least 1/32.
    return phi.stencil(width, TOLERANCE / (32 if weight == 0.5 else 1), tapered=True), gap**weight * phi(r), slopes


@pytest.mark.parametrize("phi", FUNCTIONS, ids=repr)
def test_a_piecewise_fit_follows_its_documented_layout(phi):
    fit = phi.piecewise(TOLERANCE)
    for breaks, coefficients, parity, truth in [
        (fit.breaks, fit.coefficients, fit.parity, phi),
        (fit.derivative_breaks, fit.derivative_coefficients, -fit.parity, phi.derivative),
    ]:
        assert (breaks[0], breaks[-1]) == (0, 1) and np.all(np.diff(breaks) > 0)
        size = np.minimum(np.abs(RADII), 1)
        piece = np.searchsorted(breaks[1:-1], size, side="right")
        values = polyval(size - breaks[piece], coefficients[piece].T, tensor=False)
        assert_within(np.where(RADII < 0, parity, 1) * values, truth(RADII))
        with pytest.raises(ValueError, match="WRITEABLE"):
            coefficients.flags.writeable = True
    assert np.array_equal(pickle.loads(pickle.dumps(fit)).breaks, fit.breaks) and len(pickle.dumps(fit)) < 40_000


@pytest.mark.parametrize("case", STENCILS, ids=repr)
def test_a_stencil_follows_its_documented_layout(case):
    stencil, *truths = stencil_and_truth(*case)
    layouts = (
        (stencil.coefficients, stencil.edge_power),
        (stencil.derivative_coefficients, stencil.derivative_edge_power),
    )
    for (coefficients, power), truth in zip(layouts, truths, strict=True):
        weights = polyval(2 * OFFSETS - 1, coefficients.T).T
        weights[:, [0, -1]] *= np.column_stack([OFFSETS, 1 - OFFSETS]) ** power
        assert_within(weights, truth)


def test_a_piecewise_fit_fills_what_is_outside():
    fit = FUNCTIONS[0].piecewise(1e-6)
    for kind in (np.float64, np.float32):
        r = np.array([[0.3, 1.5], [-np.inf, 1 + np.finfo(kind).eps]], kind)
        for call in (fit, fit.derivative):
            values = call(r, fill=-7)
            assert values.dtype == kind and values.tolist() == [[call(r[0, 0]), -7], [-7, call(kind(1))]]
    assert fit(2.0, fill=0) == 0
    with pytest.raises(ValueError, match="index 1"):
        fit([2, np.nan], fill=0)


def test_a_stencil_writes_to_out():
    stencil = FUNCTIONS[0].stencil(7, 1e-5)
    for call, kind in [(stencil, np.float64), (stencil.derivative, np.float32)]:
        t, out, strided = OFFSETS.astype(kind), np.zeros((len(OFFSETS), 7), kind), np.zeros((7, len(OFFSETS))).T
        assert call(t, out=out) is out and np.array_equal(out, call(t))
        assert np.array_equal(call(t, out=strided), call(OFFSETS))
        with pytest.raises(ValueError, match="index 201"):
            call(np.r_[t[1:], kind(2)], out=out)
        assert np.array_equal(out, call(t))
        out.flat[: len(t)] = t
        assert np.array_equal(call(out.reshape(-1)[: len(t)], out=out), call(t))
    for out, error in [(np.zeros(8), ValueError), (np.zeros(7, int), TypeError), (np.broadcast_to(0.0, 7), ValueError)]:
        with pytest.raises(error, match="out"):
            stencil(0.5, out=out)


@pytest.mark.parametrize("phi, derivative", list(zip(FUNCTIONS, [False, False, True], strict=True)), ids=repr)
def test_numba_evaluates_a_piecewise_fit(phi, derivative):
    value, truth = (
        gpsf.numba.kernel(phi.piecewise(TOLERANCE), derivative=derivative),
        phi.derivative if derivative else phi,
    )

    @numba.njit(parallel=derivative)
    def loop(radii):
        values = np.empty(len(radii))
        for i in numba.prange(len(radii)):
            values[i] = value(radii[i])
        return values

    assert_within(loop(RADII), truth(RADII))
    assert np.isnan(loop(np.r_[OUTSIDE, 1 + 1e-14])).all() and value(np.float32(1.0000001)) == value(1.0)


@pytest.mark.parametrize("case", STENCILS, ids=repr)
def test_numba_evaluates_a_stencil(case):
    stencil, *truths = stencil_and_truth(*case)
    derivative = case[2] > 0
    row, out = gpsf.numba.kernel(stencil, derivative=derivative), np.full((len(OFFSETS), stencil.width + 1), 7.0)

    @numba.njit(parallel=case[0] == 7)
    def loop(offsets, out):
        for i in numba.prange(len(offsets)):
            row(offsets[i], out[i])

    loop(OFFSETS, out)
    assert_within(out[:, :-1], truths[derivative])
    loop(OUTSIDE, out)
    assert np.isnan(out[: len(OUTSIDE), :-1]).all() and (out[:, -1] == 7).all()


def test_numba_checks_the_array_for_a_row():
    stencil, weights, _ = stencil_and_truth(6, 0, 0.5)
    row, strided = gpsf.numba.kernel(stencil), np.zeros(12, np.float32)[::2]
    row(OFFSETS[2], strided)
    assert_within(strided, weights[2], 2e-7)
    with pytest.raises(ValueError, match="shorter"):
        row(0.5, strided[1:])
    with pytest.raises(numba.TypingError, match="float64 or float32"):
        row(0.5, np.zeros(6, int))


@pytest.mark.parametrize("phi", FUNCTIONS, ids=repr)
@pytest.mark.parametrize("kind, rounding", [(np.float64, 0), (np.float32, 1e-6)])
def test_jax_evaluates_and_differentiates_a_piecewise_fit(phi, kind, rounding):
    f, r = gpsf.jax.kernel(phi.piecewise(TOLERANCE)), np.r_[RADII, OUTSIDE].astype(kind)
    for call, truth in [(f, phi), (jax.vmap(jax.grad(f)), phi.derivative)]:
        inside, outside = np.split(np.asarray(jax.jit(call)(r)), [len(RADII)])
        assert_within(inside, truth(r[: len(RADII)].astype(float)), TOLERANCE + rounding)
        assert inside.dtype == kind and np.isnan(outside).all()


@pytest.mark.parametrize("case", STENCILS, ids=repr)
@pytest.mark.parametrize("kind, rounding", [(np.float64, 0), (np.float32, 1e-5)])
def test_jax_evaluates_and_differentiates_a_stencil(case, kind, rounding):
    stencil, weights, slopes = stencil_and_truth(*case)
    f, t = gpsf.jax.kernel(stencil), np.r_[OFFSETS, OUTSIDE].astype(kind)
    for call, truth in [(f, weights), (jax.vmap(jax.jacrev(f)), slopes * 2 / stencil.width)]:
        inside, outside = np.split(np.asarray(jax.jit(call)(t)), [len(OFFSETS)])
        assert_within(inside, truth, TOLERANCE + rounding)
        assert inside.dtype == kind and np.isnan(outside).all()


def test_jax_takes_any_real_points_and_refuses_what_float32_cannot_hold():
    phi = FUNCTIONS[0]
    assert_within(
        gpsf.jax.kernel(phi.piecewise(TOLERANCE), derivative=True)([[0.2], [1]]), phi.derivative([[0.2], [1]])
    )
    assert_within(gpsf.jax.kernel(phi.piecewise(TOLERANCE))(0), phi(0))
    with pytest.raises(OverflowError, match="float32"):
        gpsf.jax.kernel(gpsf.Basis(64, 1000).radial(0, 50).piecewise(1e-6))(np.float32(0.5))
    for module in (gpsf.jax, gpsf.numba):
        with pytest.raises(TypeError, match=r"Radial\.piecewise"):
            module.kernel(phi)


def test_importing_gpsf_imports_neither():
    subprocess.run(
        [sys.executable, "-c", "import sys, gpsf; assert not {'jax', 'numba'} & set(sys.modules)"], check=True
    )


def test_an_infinite_slope_at_the_rim_spoils_no_other_gradient():
    stencil = stencil_and_truth(6, 0, 0.5)[0]
    ends = np.array([0.0, 1.0])
    slopes = np.nan_to_num(stencil.derivative(ends), posinf=0, neginf=0) / 3
    for differentiate in (jax.jacrev, jax.jacfwd):
        assert_within(jax.vmap(differentiate(gpsf.jax.kernel(stencil)))(ends), slopes)


def test_a_short_row_is_nan_where_numba_loses_the_exception():
    row, out = gpsf.numba.kernel(FUNCTIONS[0].stencil(7, 1e-5)), np.zeros(6)
    with pytest.raises(ValueError, match="shorter"):
        row(0.3, out)
    assert np.isnan(out).all()


def test_tapers_come_in_the_array_library_that_is_asked_for():
    arguments = {"M": 16, "NW": 2, "Kmax": 3, "return_ratios": True}
    for theirs, plain in zip(gpsf.dpss(**arguments, xp=jax.numpy), gpsf.dpss(**arguments), strict=True):
        assert isinstance(theirs, jax.Array) and np.array_equal(theirs, plain)


CACHED = """
import sys, gpsf, gpsf.numba, numba, numpy as np
phi, cacheable = gpsf.Basis(1, float(sys.argv[1])).radial(0, 0), sys.argv[2] == "True"
value = gpsf.numba.kernel(phi.piecewise(1e-9), cacheable=cacheable)
row = gpsf.numba.kernel(phi.stencil(4, 1e-9), cacheable=cacheable)

@numba.njit(cache=True)
def of_value(r):
    return value(r)

@numba.njit(cache=True)
def of_row(out):
    row(0.0, out)
    return out[3]

assert abs(of_value(0.5) - phi(0.5)) < 1e-8 and abs(of_row(np.zeros(4)) - phi(0.5)) < 1e-8
print(len(of_value.stats.cache_hits), len(of_row.stats.cache_hits))
"""


@pytest.mark.parametrize("cacheable, bandlimits, hits", [(False, (10, 20), "0 0"), (True, (10, 10), "1 1")])
def test_numba_caches_a_caller_only_if_the_fit_is_promised_not_to_change(tmp_path, cacheable, bandlimits, hits):
    script = tmp_path / "cached.py"
    script.write_text(CACHED)
    for c in bandlimits:
        run = subprocess.run(
            [sys.executable, script, str(c), str(cacheable)], check=False, capture_output=True, text=True
        )
        assert run.returncode == 0 and ("Cannot cache" in run.stderr) != cacheable, run.stderr
    assert run.stdout.strip() == hits


@pytest.mark.parametrize("weight", [0.5, 1.5, 2.5, 3.5])
def test_second_derivatives_at_the_rim_are_the_limits_from_inside(weight):
    stencil = stencil_and_truth(6, 0, weight)[0]
    value, slope = gpsf.jax.kernel(stencil), gpsf.jax.kernel(stencil, derivative=True)
    ends, near = np.array([0.0, 1.0]), np.array([1e-15, 1 - 1e-15])
    is_finite = np.ones((2, 6), bool)
    is_finite[0, 0] = is_finite[1, -1] = weight > 2
    truth = (stencil.derivative(near + [1e-6, -1e-6]) - stencil.derivative(near)) / [[1e-6], [-1e-6]]
    for second, factor in [(jax.hessian(value), 3), (jax.jacrev(jax.jacrev(value)), 3), (jax.jacrev(slope), 1)]:
        ours = factor * np.asarray(jax.jit(jax.vmap(second))(ends))
        assert_within(ours, np.where(is_finite, truth, 0), 1e-4)


@pytest.mark.parametrize("derivative", [False, True])
def test_outside_every_derivative_is_nan_unless_there_is_a_fill(derivative):
    for fit in (FUNCTIONS[2].piecewise(1e-6), stencil_and_truth(5, 1, 1.5)[0]):
        plain, filled = (gpsf.jax.kernel(fit, derivative=derivative, fill=fill) for fill in (None, 7.0))
        for outside in (7, 0, 0):
            inside, *others = jax.jit(jax.vmap(filled))(np.r_[0.3, OUTSIDE])
            values = jax.jit(jax.vmap(plain))(np.r_[0.3, OUTSIDE])
            assert np.allclose(inside, values[0], rtol=1e-12) and np.isnan(values[1:]).all()
            assert np.isnan(others[0]).all() and (np.array(others[1:]) == outside).all()
            plain, filled = jax.jacrev(plain), jax.jacrev(filled)


SHARDED = """
import os
os.environ["XLA_FLAGS"] = "--xla_force_host_platform_device_count=2"
import gpsf, gpsf.jax, jax, numpy as np
jax.config.update("jax_numpy_rank_promotion", "raise")
phi, points = gpsf.Basis(1, 10, weight=1.5).radial(1, 0), np.linspace(0, 1, 8, dtype=np.float32).reshape(4, 2)
mesh = jax.sharding.Mesh(jax.devices(), ("x",)) if not hasattr(jax, "make_mesh") else jax.make_mesh((2,), ("x",))
sharded = jax.device_put(points, jax.sharding.NamedSharding(mesh, jax.sharding.PartitionSpec("x")))
for fit in (phi.piecewise(1e-6), phi.stencil(5, 1e-6, tapered=True)):
    f = gpsf.jax.kernel(fit, fill=0.0)
    assert np.abs(np.asarray(f(sharded)) - fit(points)).max() < 1e-4
    for call in (jax.jit(jax.grad(lambda x: f(x).sum())), jax.vmap(f)):
        assert np.abs(np.asarray(call(sharded)) - np.asarray(call(points))).max() < 1e-4
"""


def test_jax_takes_sharded_points_and_promotes_no_rank():
    subprocess.run([sys.executable, "-c", SHARDED], check=True)
