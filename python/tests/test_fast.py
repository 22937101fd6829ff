import json
import pickle

import numpy as np
import pytest
from numpy.polynomial import polynomial

import gpsf

BASIS = gpsf.Basis(dimension=3, bandlimit=20 * np.pi)
PHI = BASIS.radial(order=1, index=2)
RADII = np.random.default_rng(1).uniform(-1, 1, (3, 700))


def close(values, exact, tolerance):
    return values.shape == exact.shape and np.abs(values - exact).max() <= tolerance * np.abs(exact).max()


@pytest.mark.parametrize("method", ["__call__", "derivative", "weighted", "weighted_derivative"])
def test_a_family_gives_a_row_for_each_function(method):
    family, radials = BASIS.family(order=1), BASIS.radials(1)
    assert len(family) == len(radials) == len(list(family)) and family[-1].index == len(family) - 1
    exact = np.array([getattr(phi, method)(RADII) for phi in radials])
    assert close(getattr(family, method)(RADII), exact, 1e-13)
    assert getattr(family, method)(0.5).shape == (len(family),)
    assert getattr(family, method)([]).shape == (len(family), 0)


def test_a_family_is_the_same_in_chunks_and_counts_a_bad_radius_from_the_start():
    family = gpsf.Basis(3, 1000).family(0)
    r = np.linspace(-1, 1, 4001)
    assert np.array_equal(family(r)[:, 1::500], family(r[1::500]))
    r[3000] = 2
    with pytest.raises(ValueError, match="index 3000"):
        family(r)


def test_a_family_comes_from_a_range_too_and_is_never_empty():
    assert close(gpsf.Table().basis(1, 12.3).family(0)(RADII)[0], gpsf.Basis(1, 12.3).radial(0, 0)(RADII), 1e-13)
    with pytest.raises(ValueError, match="N=900"):
        BASIS.family(900)


@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float64, 1e-12), (np.float32, 1e-6), (np.float32, 1e-12)])
def test_fits_keep_their_tolerance_and_the_type_of_their_input(dtype, tolerance):
    r, t = RADII.astype(dtype), np.abs(RADII).astype(dtype)
    fast, stencil = PHI.piecewise(tolerance), PHI.stencil(13, tolerance)
    points = -1 + 2 * (np.arange(13) + t[..., None].astype(float)) / 13
    for values, exact in [
        (fast(r), PHI(r.astype(float))),
        (fast.derivative(r), PHI.derivative(r.astype(float))),
        (stencil(t), PHI(points)),
        (stencil.derivative(t), PHI.derivative(points)),
    ]:
        assert values.dtype == dtype and values.flags.c_contiguous
        assert close(values, exact, max(tolerance, np.finfo(dtype).eps))
    assert stencil(0.5).shape == (stencil.width,) == (13,)


def test_a_number_gives_what_an_array_does():
    fast = PHI.piecewise(1e-9)
    for call in [PHI, PHI.derivative, PHI.weighted, fast, fast.derivative]:
        assert type(call(0.3)) is np.float64 and call(0.3) == call(np.float64(0.3)) == call([0.3])[0]
        assert type(call(np.float32(0.3))) is np.float32
        for bad in [1.5, np.nan]:
            with pytest.raises(ValueError, match="radius"):
                call(bad)


def test_each_pickles():
    t = np.abs(RADII)
    for evaluator in [BASIS.family(2), PHI.piecewise(1e-6), PHI.stencil(7, 1e-6)]:
        copy = pickle.loads(pickle.dumps(evaluator))
        assert np.array_equal(copy(t), evaluator(t))
        assert copy(t.astype(np.float32)).dtype == np.float32


def test_bad_input_names_its_cause():
    with pytest.raises(ValueError, match="2 to 32"):
        PHI.stencil(33, 1e-6)
    with pytest.raises(ValueError, match="at least"):
        PHI.stencil(2, 1e-15)
    with pytest.raises(ValueError, match="at least"):
        PHI.piecewise(np.nan)
    for dtype in [np.float32, np.float64]:
        with pytest.raises(ValueError, match="offset at index 200"):
            PHI.stencil(13, 1e-4)(np.array([0.5] * 200 + [-0.1], dtype))
    with pytest.raises(OverflowError, match="float32"):
        gpsf.Basis(64, 1000).radial(0, 50).piecewise(1e-4)(np.float32(0))


def test_exported_json_sums_to_the_function_as_it_says(tmp_path):
    def export(**choices):
        PHI.export(tmp_path / "phi.json", name="phi", tolerance=1e-10, **choices)
        return json.loads((tmp_path / "phi.json").read_text())

    r = np.abs(RADII[0])
    fit = export(quantity="integral")
    place = np.searchsorted(fit["starts"], r, side="right") - 1
    terms = np.array(fit["coefficients"])[place].T
    values = fit["scale"] * polynomial.polyval(r - np.array(fit["origins"])[place], terms, tensor=False)
    assert close(values, PHI.integral(r), 1e-10) and (fit["c"], fit["chi"]) == (PHI.bandlimit, PHI.chi)

    fit = export(form="polynomial")
    terms = np.array(fit["coefficients"])
    if fit["chebyshev"]:
        values = np.cos(np.outer(np.arccos(r), 2 * np.arange(len(terms)) + fit["odd_powers"])) @ terms
    else:
        values = polynomial.polyval(2 * r**2 - 1, terms) * r ** fit["odd_powers"]
    assert close(values, PHI(r), 1e-10) and fit["odd"]

    terms = np.array(export(form="stencil", width=13, quantity="derivative")["coefficients"]).T
    assert close(polynomial.polyval(2 * 0.3 - 1, terms), PHI.derivative(-1 + 2 * (np.arange(13) + 0.3) / 13), 2e-10)
    for bad in [{"form": "stencil"}, {"width": 7}, {"precision": "f16"}, {"quantity": "area"}]:
        with pytest.raises(ValueError, match=r"width|must be"):
            export(**bad)
