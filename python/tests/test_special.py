import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.special
from test_radial import budget, exact, fixtures, function, jets

import gpsf
from gpsf import special

N = np.arange(10)[:, None, None]
C = np.array([0.25, 1, 3.3, 10])[:, None]


def close(ours, theirs, tolerance):
    return ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=tolerance, atol=tolerance)


def test_it_agrees_with_scipy_where_that_is_right():
    cv = scipy.special.pro_cv(0, N, C)
    assert close(special.pro_cv(0, N, C), cv, 1e-12)
    # No test calls SciPy's pro_cv_seq. In SciPy 1.15 it writes past the end of its array, and the process crashes later.
    assert close(special.pro_cv_seq(0, 5, 3.3), scipy.special.pro_cv(0, np.arange(6), 3.3), 1e-12)
    for name, x in [("pro_ang1", np.array([-0.9, -0.5, 0.01, 0.3])), ("pro_rad1", np.array([1.01, 1.5, 7, 40]))]:
        theirs = np.array(getattr(scipy.special, name)(0, N, C, x))
        assert close(np.array(getattr(special, name)(0, N, C, x)), theirs, 1e-9)
        assert close(np.array(getattr(special, name + "_cv")(0, N, C, cv, x)), theirs, 1e-9)


def test_every_order_agrees_with_the_oracle_out_to_the_tails():
    cases = [fixture for fixture in fixtures("cross.jsonl") if fixture["case"][0] == 1 and fixture["weight"] % 2 == 0]
    assert {(500, 90, 0), (0.25, 1, 0), (200, 125, 50)} <= {(*f["case"][1::2], f["weight"]) for f in cases}
    for fixture in cases:
        (_, c, order, index), m, (origin, rim, *_) = fixture["case"], int(fixture["weight"]), fixture["points"]
        j = 2 * index + order
        legendre = Fraction(math.prod(range(j + order + 2 * m - 1, 0, -2)), math.prod(range(j - order, 0, -2)))
        angular = (-1) ** index * legendre / exact(origin[2 + order])
        alpha = abs(exact(fixture["gamma"])) * Fraction(math.sqrt(2 * math.pi))
        radial = Fraction(c / 2) ** m * alpha / (2 * math.factorial(m) * exact(rim[2]))
        for x, rate, *jet in jets(fixture):
            gap = 1 - Fraction(x) ** 2
            call, scale = (special.pro_ang1, angular) if x <= 1 else (special.pro_rad1, radial)
            value, slope, size = (part * scale * abs(gap) ** (m // 2) for part in jet)
            if (m > 0 and gap == 0) or abs(size) > 1e290:
                continue
            ours, of_weight = call(m, m + j, c, x), m * Fraction(x) / gap if m else 0
            errors = abs(ours[0] - value), abs(ours[1] - (slope - of_weight * value)) / (rate + abs(of_weight))
            assert max(errors) <= 20 * budget(fixture["case"], m) * abs(size) + 1e-300, (fixture["case"], m, x)


def test_an_angular_function_too_large_for_float64_is_an_infinity():
    assert np.isinf(special.pro_ang1(150, 200, 5.0, 0.3)).all()


def test_radial_functions_agree_with_the_oracle():
    checked = 0
    for fixture in fixtures("outside.jsonl"):
        dimension, c, order, index = fixture["case"]
        phi = function(fixture["case"])
        scale = abs(phi.alpha) / 2 / phi.rim_value if dimension == 1 else None
        for x, *parts in fixture["points"] if scale else []:
            value, slope, size, rate = map(float, parts)
            ours = special.pro_rad1(0, 2 * index + order, c, x)
            errors = abs(ours[0] / scale - value), abs(ours[1] / scale - slope) / rate
            assert max(errors) <= 20 * budget(fixture["case"]) * size
            checked += 1
    assert checked >= 410
    (value, slope), beyond = special.pro_rad1(0, 3, 47, 1), special.pro_rad1(0, 3, 47, 1 + 2**-52)[0]
    assert beyond == pytest.approx(value + slope * 2**-52, rel=40 * budget((1, 47, 1, 1)))


@np.vectorize
def exact_legendre(degree, x):
    """Bonnet's recurrence in fractions. SciPy's own is off by 2e-13 at degree 300."""
    before, value = Fraction(0), Fraction(1)
    for k in range(degree):
        before, value = value, ((2 * k + 1) * Fraction(x) * value - k * before) / (k + 1)
    return float(value)


def test_no_bandlimit_gives_legendre_polynomials():
    n, x = np.array([[0], [1], [2], [7], [300]]), np.array([-1, -0.3, 0, 0.9, 1])
    assert close(special.pro_ang1(0, n, 0, x)[0], exact_legendre(n, x), 1e-14)
    assert close(special.pro_ang1(0, n, 0, 1)[1], n * (n + 1) / 2, 1e-13)
    assert np.array_equal(special.pro_cv(0, n, 0), n * (n + 1))
    assert special.pro_cv(0, 0, 1e-20) == pytest.approx(1e-40 / 3, rel=1e-14, abs=0)
    assert [special.pro_rad1(0, n, 0, 2) for n in (0, 1)] == [(1, 0), (0, 0)]


def test_it_behaves_as_a_ufunc():
    value, slope = special.pro_ang1(0, 2, 1.0, 0.5)
    assert type(value) is type(slope) is np.float64
    assert special.pro_ang1(0, 2, 1.0, np.float32([0.5]))[0].dtype == np.float32
    assert special.pro_cv(0, [], 1).shape == (0,)
    out = np.zeros(3), np.zeros(3)
    assert special.pro_ang1(0, 2, 1.0, 0.5, out=out)[1] is out[1] and list(out[0]) == [value] * 3
    assert special.pro_ang1(0, 2, 1.0, 0.5, out[1], out[0])[0] is out[1] and list(out[0]) == [slope] * 3
    assert special.pro_cv(0, 2, 0, out[0]) is out[0] and list(out[0]) == [6] * 3

    for m, n, c, x in [
        (np.nan, 1, 1, 0),
        (0, -1, 1, 0),
        (0, 1.5, 1, 0),
        (0, 1, np.nan, 0),
        (0, 1, -1, 0),
        (0, 1, 1, 1.1),
    ]:
        assert np.isnan(special.pro_ang1(m, n, c, x)).all()
    assert np.isnan([*special.pro_rad1(0, 1, 1, 0.5), *special.pro_ang1_cv(0, 1, 1, np.nan, 0)]).all()
    for arguments, cause in [
        (([0, 201], 300, 1), "m=201 is past the limit of 200"),
        ((0, 1, 2e4), "10000"),
        ((0, 40_000, 1), "39999"),
    ]:
        with pytest.raises(ValueError, match=cause):
            special.pro_cv(*arguments)


def test_the_rim_value_the_tails_and_second_derivatives():
    (fixture,) = [fixture for fixture in fixtures("cross.jsonl") if fixture["case"] == [1, 100, 1, 7]]
    phi, unit = function(fixture["case"]), budget(fixture["case"])
    for r, _, value, _, size in jets(fixture):
        assert abs(phi(r, extend=True) - value) <= 10 * unit * size
    r, second = np.transpose([(point[0], np.ldexp(*point[4])) for point in fixture["points"] if point[0] <= 1])
    assert np.abs(phi.second_derivative(r) - second).max() <= 100 * unit * np.abs(second).max()
    assert phi.rim_value == phi(1, extend=True)
    assert phi.rim_value == pytest.approx(-(10**phi.log10_rim_value), rel=1e-13, abs=0)
    assert gpsf.Table().bandlimit_for_rim_value(1, 1e-4 * np.sqrt(2)) == pytest.approx(12.024, abs=5e-4)


def test_the_second_kind_agrees_with_the_oracle():
    for fixture in fixtures("waves.jsonl"):
        (m, n, c), points = fixture["case"], [point for point in fixture["points"] if abs(point[4][1]) < 900]
        x, (first, second) = np.array([point[0] for point in points]), np.empty((2, 2, len(points)))
        for at, point in enumerate(points):
            first[:, at], second[:, at] = np.reshape([np.ldexp(*part) for part in point[1:]], (2, 2))
        bound = 20 * budget((1, c * x, 0, n / 2)) * np.hypot(first, second)
        assert np.all(np.abs(special.pro_rad2(m, n, c, x) - second) <= bound), fixture["case"]
    assert special.pro_rad2_cv(1, 1, 5, 0, 1.1547) == special.pro_rad2(1, 1, 5, 1.1547)
    assert special.pro_rad2(0, 0, 200, 1) == (-np.inf, np.inf) == special.pro_rad2(0, 300, 1, 1.5)
    assert np.isnan([special.pro_rad2(0, 0, 1, 0.5), special.pro_rad2(2, 1, 1, 2), special.pro_rad2(0, 0, -1, 2)]).all()


@pytest.mark.parametrize("name", ["pro_rad1", "pro_rad2", "pro_ang1", "pro_ang1_unit"])
def test_a_sweep_has_the_bits_of_single_calls(name):
    call, n = getattr(special, name), np.array([*range(2, 140), 7, 7, 500])
    x = np.array([1.001, 4.0, 1.2]) if "rad" in name else np.array([-0.99, 0.1, 1.0])
    alone = np.moveaxis([[call(2, degree, 30.0, point) for point in x] for degree in n], 2, 0)
    assert np.array_equal(call(2, n[:, None], 30.0, x), alone)
    assert np.array_equal(call(2, n, 30.0, x[:, None]), alone.transpose(0, 2, 1))
    assert np.array_equal(call(2, n, 30.0, x[n % 3]), alone[:, np.arange(len(n)), n % 3])


def test_the_angular_function_at_unit_norm_is_a_positive_multiple():
    (x, weights), n = np.polynomial.legendre.leggauss(60), np.arange(3, 12)[:, None]
    flammer, unit = np.array(special.pro_ang1(3, n, 8.0, x)), np.array(special.pro_ang1_unit(3, n, 8.0, x))
    assert close(unit, flammer / np.sqrt(flammer[0] ** 2 @ weights)[:, None], 1e-13)


def test_pswf_broadcasts_in_any_layout():
    rng = np.random.default_rng(1)
    for shapes in [
        ((3, 1), (), (4,)),
        ((3,), (), (4, 1)),
        ((2, 1, 1), (3,), (4, 1)),
        ((3,), (), (2, 3)),
        ((1, 1), (1,), ()),
    ]:
        j, c, x = rng.integers(0, 99, shapes[0]), rng.uniform(1, 40, shapes[1]), rng.uniform(-1.1, 1.1, shapes[2])
        values = gpsf.pswf(j, c, x)
        assert np.array_equal(values, np.vectorize(gpsf.pswf)(j, c, x)) and values.flags.c_contiguous
    assert gpsf.pswf([], 1, [[0.5]]).shape == (1, 0) and gpsf.pswf([[0], [1]], 1, []).shape == (2, 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits address space")
def test_a_call_that_lacks_memory_is_an_exception():
    script = """
import resource, numpy as np
from gpsf import special
x, values, slopes = np.zeros((3, 10_000_000))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (40 << 20),) * 2)
try:
    special.pro_ang1(0, 0, 1.0, x, out=(values, slopes))
except MemoryError as error:
    print(error)
"""
    assert "cannot allocate" in subprocess.check_output([sys.executable, "-c", script], text=True)


def test_an_empty_run_of_degrees_is_as_in_scipy():
    for m in (0, 2):
        assert special.pro_cv_seq(m, m - 1, 1.0).shape == (0,)
    with pytest.raises(ValueError, match="m <= n"):
        special.pro_cv_seq(3, 1, 1.0)


@pytest.mark.parametrize("kind", [np.int64, np.uint16, np.float32])
def test_a_long_array_of_any_type_is_refused_before_any_of_it_is_computed(kind):
    degrees, out = np.r_[np.zeros(20_000), 40_000].astype(kind), np.zeros(20_001)
    with pytest.raises(ValueError, match="39999"):
        special.pro_cv(0, degrees, np.float64(1), out=out)
    assert not out.any()
    long, short = special.pro_cv(0, degrees[:-1], 1.0), special.pro_cv(0, degrees[:2], 1.0)
    assert long.dtype == short.dtype and (long == short[0]).all()
