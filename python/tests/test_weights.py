"""Functions with a weight, and SciPy's functions of every order m."""

import pickle

import numpy as np
import pytest
import scipy.special

import gpsf
from gpsf import special


@pytest.mark.parametrize("m", range(1, 6))
def test_every_order_agrees_with_scipy_where_that_is_right(m):
    n, c = m + np.arange(7)[:, None, None], np.array([0.5, 3.3, 10])[:, None]
    assert np.allclose(special.pro_cv(m, n, c), scipy.special.pro_cv(m, n, c), rtol=1e-12)
    assert np.allclose(special.pro_cv_seq(m, m + 6, 2.0), scipy.special.pro_cv(m, n.ravel(), 2.0), rtol=1e-12)
    for name, x in [("pro_ang1", np.array([-0.9, -0.5, 0.01, 0.3])), ("pro_rad1", np.array([1.01, 1.5, 7, 40]))]:
        ours, theirs = (np.array(getattr(module, name)(m, n, c, x)) for module in (special, scipy.special))
        assert (np.abs(ours - theirs) <= 1e-7 * np.abs(theirs).max(axis=(0, 3), keepdims=True)).all()
    assert np.isnan(special.pro_ang1(m, m - 1, 1.0, 0.5)).all()


def test_the_ends_have_their_limits():
    for function, near in [(special.pro_ang1, 1 - 1e-12), (special.pro_rad1, 1 + 1e-12)]:
        assert function(1, 1, 2.0, 1.0) == (0, np.copysign(np.inf, function(1, 1, 2.0, near)[1]))
        assert function(2, 3, 2.0, 1.0) == pytest.approx(function(2, 3, 2.0, near), abs=1e-9)
        assert function(3, 3, 2.0, 1.0) == (0, 0)


def test_a_gridder_gets_schwabs_kernel(tmp_path):
    gpsf.generate(tmp_path / "t.gpsf", 1, 3 * np.pi, weight=[0, 1], count=1)
    table = gpsf.Table(tmp_path / "t.gpsf")
    assert table.weights == [0, 1] and table.bases == table.bases_with_weight(1) == [(1, 3 * np.pi)]
    for basis in [gpsf.Basis(1, 3 * np.pi, weight=1), table.basis(1, 3 * np.pi, weight=1)]:
        phi = pickle.loads(pickle.dumps(basis.radial(0, 0)))
        assert phi.weight == basis.family(0)[0].weight == 1
        assert phi.profile([0.75, 1], unit_at_origin=True) == pytest.approx([0.08203343, 0.004028559], abs=5e-8)
        stencil = pickle.loads(pickle.dumps(phi.stencil(6, 1e-6, tapered=True, unit_at_origin=True)))
        for t in [0.25, np.float32(0.25)]:
            assert stencil(t)[5] == pytest.approx(0.4375 * 0.08203343, abs=1e-6)
        fit = pickle.loads(pickle.dumps(phi.piecewise(1e-6, tapered=True, unit_at_origin=True)))
        assert [fit(0.75), fit(np.float32(0.75))] == pytest.approx([0.4375 * 0.08203343] * 2, abs=1e-6)
    assert gpsf.pswf(0, 3 * np.pi, 0.3, weight=1) == pytest.approx(phi(0.3) / np.sqrt(2), rel=1e-15)
    phi.export(tmp_path / "kernel.h", name="kernel", tolerance=1e-7, tapered=True)
    assert "--tapered" in (tmp_path / "kernel.h").read_text()

    for call, cause in [
        (lambda: phi.leakage, "only for the weight 0"),
        (lambda: table.basis(1, 3 * np.pi, weight=2), "the weights 0, 1"),
        (lambda: gpsf.Basis(1, 1, weight=0.3), "multiple of 0.5"),
        (lambda: gpsf.pswf(0, 1, 0, weight=-1), "multiple of 0.5"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_a_fit_too_small_for_float32_is_evaluated_in_float64():
    phi = gpsf.Basis(10, 5.0, weight=100).radial(2000, 3)
    fit, r = phi.piecewise(1e-6, tapered=True), np.linspace(0.9, 1, 50)
    truth = phi.profile(r, tapered=True)
    assert 0 < np.abs(truth).max() < 1e-40 and np.abs(fit(r) - truth).max() <= 1e-6 * np.abs(truth).max()
    assert np.array_equal(fit(np.float32(r)), np.float32(fit(np.float64(np.float32(r)))))
