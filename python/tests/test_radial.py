import base64
import json
import math
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import gpsf

FIXTURES = Path(__file__).parents[2] / "tests" / "fixtures"
PHI = gpsf.Basis(dimension=3, bandlimit=20 * np.pi).radial(order=1, index=2)


def golden(name):
    return pickle.loads(base64.b64decode((FIXTURES / f"objects-{name}.pickle.txt").read_text()))


def fixtures(name):
    return [json.loads(line) for line in (FIXTURES / name).read_text().splitlines()]


def function(case):
    return gpsf.Basis(*case[:2]).radial(*case[2:])


def budget(case, weight=0):
    """The E of docs/accuracy.md."""
    _, c, order, index = case
    return 2e-15 * (1 + (c + order + 2 * index + weight) / 100)


def exact(parts):
    return Fraction(parts[0]) * Fraction(2) ** parts[1]


def jets(fixture, factor=1):
    """For each point of a case in cross.jsonl: r, the local rate, and `factor` times Phi, Phi' and the local size."""
    for r, rate, *parts in fixture["points"]:
        value, slope = (exact(part) * Fraction(factor) for part in parts[:2])
        yield r, rate, value, slope, max(abs(value), abs(slope) / Fraction(rate))


def test_values_and_eigenvalues_match_the_oracle():
    for fixture in fixtures("oracle.jsonl")[:36]:
        phi, (_, _, order, index) = function(fixture["case"]), fixture["case"]
        r, *truths = np.transpose(fixture["points"])
        for method, truth, share in zip([phi, phi.derivative, phi.weighted], truths, [1, 10, 1], strict=True):
            assert np.abs(method(r) - truth).max() <= share * budget(fixture["case"]) * np.abs(truth).max()
        values = {name: value["nearest"] for name, value in fixture["eigenvalues"].items()}
        assert (phi.chi, phi.gamma, phi.beta) == (fixture["chi"], values["gamma"], values["beta"])
        sign = 1j ** (order % 4) * (-1) ** index
        assert (phi.alpha, phi.nu) == (sign * values["alpha_abs"], sign * values["nu_abs"])
        assert phi.log10_gamma == pytest.approx(fixture["eigenvalues"]["gamma"]["log10"], rel=1e-15, abs=1e-15)
        assert phi.log10_nu == pytest.approx(fixture["eigenvalues"]["nu_abs"]["log10"], rel=1e-15, abs=1e-15)
        assert all(abs(phi.coefficients[k] - h) <= 1e-25 for k, h in fixture["h"] if abs(h) >= 1e-16)


def test_leakage_and_values_outside_match_the_oracle():
    for fixture in fixtures("outside.jsonl")[:45]:
        phi = function(fixture["case"])
        assert phi.log10_leakage == pytest.approx(fixture["log10_leakage"], abs=4e-11)
        assert phi.leakage == pytest.approx(10 ** fixture["log10_leakage"], rel=1e-10, abs=0)
        r, value, _, size, _ = np.array(fixture["points"], dtype=float).T
        assert np.all(np.abs(phi(r, extend=True) - value) <= 10 * budget(fixture["case"]) * size)


def test_psi_integral_and_transform_agree_with_quadrature():
    phi = gpsf.Basis(2, 10).radial(2, 1)
    points, weights = gpsf.quadrature(2, 30, tolerance=1e-14, ball=True)
    psi = phi.psi(points)
    assert np.abs(psi.T * weights @ psi - np.eye(2)).max() < 1e-13
    for k in (np.array([3.0, 4.0]), np.array([-9.0, 12.0])):
        transform = weights * np.exp(1j * points @ k) @ psi
        assert np.abs(transform / (2 * np.pi) - phi.nu * phi.psi(k, extend=True, fourier_side=True)).max() < 1e-13
        radial = -phi.fourier_transform(math.hypot(*k), extend=True)
        assert transform[0] == pytest.approx(radial * math.cos(2 * math.atan2(k[1], k[0])) / math.sqrt(np.pi))
    ground, (radii, weights) = gpsf.Basis(2, 10).radial(0, 0), gpsf.quadrature(2, 10, nodes=10)
    assert ground.integral(1) == pytest.approx(weights @ ground(radii), rel=1e-14)
    assert ground.weighted_derivative(0.25) == pytest.approx(ground.derivative(0.25) / 2 + ground(0.25))


@pytest.mark.parametrize("shape", [(), (0,), (5,), (2, 0, 3), (2, 3, 4)])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_shape_and_precision_are_kept(shape, dtype):
    r = np.random.default_rng(1).random(shape).astype(dtype)
    values = PHI(r)
    assert (values.shape, values.dtype) == (shape, dtype)
    assert np.array_equal(values.ravel(), [dtype(PHI(float(x))) for x in r.ravel()])
    assert PHI.psi(np.zeros((*shape, 3), dtype)).shape == (*shape, 3)


def test_untidy_arrays_give_the_same_values():
    r = np.linspace(-1, 1, 12).reshape(3, 4)
    unaligned = np.frombuffer(b"0" + r.tobytes(), offset=1).reshape(3, 4)
    for untidy in (r.tolist(), np.asfortranarray(r), r.astype(">f8"), np.repeat(r, 2, 1)[:, ::2], unaligned):
        assert np.array_equal(PHI(untidy), PHI(r))
    assert np.array_equal(PHI([-1, 0, 1]), PHI([-1.0, 0.0, 1.0]))
    assert isinstance(PHI(0.5), float)


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: PHI([0.5, 1.5]), ValueError, "index 1 is 1.5"),
        (lambda: PHI(np.r_[np.zeros(3_000_000), np.nan]), ValueError, "index 3000000 is NaN"),
        (lambda: PHI(0.5j), TypeError, "real"),
        (lambda: PHI("0.5"), TypeError, "real"),
        (lambda: PHI(np.ma.array([0.5], mask=True)), ValueError, "masked"),
        (lambda: PHI([np.ma.array([0.5], mask=True), np.ma.array([0.5])]), ValueError, "masked"),
        (lambda: PHI(([[0.1, np.ma.masked]],)), ValueError, "masked"),
        (lambda: PHI(type("Lazy", (), {"__array__": lambda *_, **__: np.ma.masked_all(2)})()), ValueError, "masked"),
        (lambda: gpsf.Basis(2, 1).radial(np.ma.array(1, mask=True), 0), ValueError, "masked"),
        (lambda: PHI.psi([0.1, 0.2]), ValueError, r"\(\.\.\., 3\)"),
        (lambda: PHI.psi([1, 1, 1]), ValueError, "at most 1.0"),
        (lambda: gpsf.Basis(2, 1).radial(0, 200)(1e3, extend=True), OverflowError, "too large for f64"),
        (lambda: gpsf.Basis(2, 1).radial(0, 30)(np.float32(1e3), extend=True), OverflowError, "float32"),
        (lambda: gpsf.Basis(65, 1), ValueError, "from 1 to 64"),
        (lambda: gpsf.Basis(2.5, 1), TypeError, "integer"),
        (lambda: gpsf.Basis(2, math.nan), ValueError, "c=NaN"),
        (lambda: gpsf.Basis(1, 1).radial(2, 0), ValueError, "D=1"),
        (lambda: gpsf.Basis(2, 1).radial(0, -1), ValueError, "negative"),
        (lambda: gpsf.Basis(2, 1).radial(0, 20_000), ValueError, "19999"),
        (lambda: gpsf.Basis(2, 1).radial(10**30, 0), ValueError, "too large"),
        (lambda: gpsf.quadrature(2, 10), TypeError, "nodes or tolerance"),
        (lambda: gpsf.quadrature(2, 10, tolerance=1e-30), RuntimeError, "converges"),
    ],
)
def test_bad_input_raises_with_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
