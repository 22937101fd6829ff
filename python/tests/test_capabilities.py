"""Slepian's functions, choosing a bandlimit, mapped tables, points outside the ball, and complex images."""

import pickle

import numpy as np
import pytest
from test_radial import FIXTURES, budget, fixtures, golden, jets

import gpsf

BASIS = gpsf.Basis(2, 10)


def test_pswf_matches_the_oracle_inside_and_outside_the_interval():
    checked = 0
    for fixture in fixtures("cross.jsonl"):
        (dimension, c, order, index), weight = fixture["case"], fixture["weight"]
        j, allowed = 2 * index + order, 10 * budget(fixture["case"], weight)
        for x, rate, value, slope, size in jets(fixture, (-1) ** index / np.sqrt(2)) if dimension == 1 else []:
            if 1e-290 < size < 1e290:
                assert abs(gpsf.pswf(j, c, x, weight=weight) - value) <= allowed * size
                mirrored = gpsf.pswf(j, c, -x, derivative=True, weight=weight)
                assert abs(mirrored + (-1) ** j * slope) <= allowed * size * rate
                checked += 1
    assert checked > 400


def test_pswf_broadcasts_and_is_orthonormal():
    x, weights = np.polynomial.legendre.leggauss(60)
    psi = gpsf.pswf(np.arange(8)[:, None], np.array([3.0, 11.5])[:, None, None], x)
    assert psi.shape == (2, 8, 60)
    assert np.abs(psi * weights @ psi.swapaxes(1, 2) - np.eye(8)).max() < 1e-13
    assert (gpsf.pswf(range(8), 3, 1) > 0).all()
    assert type(gpsf.pswf(0, 1, 0.5)) is np.float64
    assert gpsf.pswf(0, 1, np.float32([0.5])).dtype == np.float32
    assert gpsf.pswf(0, 1, []).shape == (0,)


@pytest.mark.parametrize(("leakage", "index"), [(1e-80, 0), (0.5, 0), (1e-6, 2), (1e-20, 0)])
def test_a_bandlimit_is_solved_for_where_the_built_in_table_ends(leakage, index):
    c = gpsf.bandlimit_for_leakage(1, leakage, index=index)
    assert c == gpsf.Table().bandlimit_for_leakage(1, leakage, index=index)
    assert gpsf.Basis(1, c).radial(0, index).leakage == pytest.approx(leakage, rel=1e-8, abs=0)
    c = gpsf.bandlimit_for_rim_value(1, leakage, index=index)
    assert gpsf.Basis(1, c).radial(0, index).rim_value == pytest.approx(leakage, rel=1e-8, abs=0)


def test_a_mapped_table_is_the_same_and_verify_finds_damage(tmp_path):
    golden = FIXTURES / "format-1.gpsf"
    mapped, read = gpsf.Table(golden, mmap=True), gpsf.Table(golden)
    mapped.verify()
    assert mapped.bases == read.bases == pickle.loads(pickle.dumps(mapped)).bases
    first = [table.basis(*read.bases[0]) for table in (mapped, read)]
    assert first[0].radial(first[0].orders[0], 0)(0.3) == first[1].radial(first[0].orders[0], 0)(0.3)

    damaged = bytearray(golden.read_bytes())
    damaged[50] ^= 1
    (tmp_path / "t").write_bytes(damaged)
    with pytest.raises(ValueError, match="damaged"):
        gpsf.Table(tmp_path / "t", mmap=True).verify()
    with pytest.raises(FileNotFoundError):
        gpsf.Table(tmp_path / "absent", mmap=True)


def test_a_family_extends_as_its_functions_do():
    family, r = BASIS.family(1), np.array([[0.5, 1.5], [-3.0, 1.0]])
    assert np.array_equal(family(r, extend=True), [phi(r, extend=True) for phi in BASIS.radials(1)])
    assert np.array_equal(family.derivative(r, extend=True)[2], family[2].derivative(r, extend=True))


def test_fill_stands_for_the_points_outside_the_ball():
    phi, side = BASIS.radial(2, 1), np.linspace(-1, 1, 9)
    points = np.stack(np.meshgrid(side, side), axis=-1)
    r = np.hypot(*points.T).T
    inside = r <= 1
    for filled, plain in [
        (phi(r, fill=-7), phi(r[inside])),
        (phi.psi(points, fill=-7), phi.psi(points[inside])),
        (np.moveaxis(BASIS.family(2)(r, fill=-7), 0, -1), BASIS.family(2)(r[inside]).T),
    ]:
        assert np.array_equal(filled[inside], plain) and (filled[~inside] == -7).all()
    assert np.isnan(phi(2.0, fill=np.nan)) and phi(np.float32(2), fill=0).dtype == np.float32


@pytest.mark.parametrize("dtype", [np.float32, np.float16])
def test_the_rim_allows_for_the_rounding_of_the_input(dtype):
    phi, angles = BASIS.radial(0, 3), np.linspace(0, 6, 200)
    points = np.column_stack([np.cos(angles), np.sin(angles)]).astype(dtype)
    outside = np.hypot(*np.float64(points).T) > 1 + 1e-12
    assert outside.sum() > 50
    for values in [
        phi.psi(points),
        phi.psi(points, fill=0),
        10 * phi.psi(10 * np.float64(points), fourier_side=True, extend=True),
    ]:
        assert np.abs(values / phi.psi([1, 0]) - 1).max() < 100 * np.finfo(dtype).eps
    beyond = np.nextafter(dtype(1), dtype(2))
    for evaluate in [phi, phi.derivative, phi.integral, phi.profile, phi.piecewise(1e-6), BASIS.family(0)]:
        assert np.array_equal(evaluate(beyond), evaluate(dtype(1)))
        with pytest.raises(ValueError, match="1.01"):
            evaluate(dtype(1.0156))


def test_a_family_takes_a_count_or_a_least_eigenvalue():
    for basis in [BASIS, gpsf.Basis(2, 10.5)]:
        long = basis.family(1, count=40)
        assert len(long) == 40 and long[39](0.3) == basis.radial(1, 39)(0.3)
        for min_nu in [0.5, 1e-10, 1e-40]:
            assert len(basis.family(1, min_nu=min_nu)) == sum(abs(long[n].nu) >= min_nu for n in range(40))


def test_no_altered_bit_of_a_pickled_function_goes_unnoticed():
    for thing in [gpsf.Basis(2, 1).radial(1, 0), gpsf.Basis(1, 1e-3).family(0)]:
        (saved,), pickled = thing._native.__getnewargs__(), pickle.dumps(thing)
        start = pickled.index(saved)
        for at in range(start, start + len(saved)):
            altered = bytearray(pickled)
            altered[at] ^= 1 << at % 8
            with pytest.raises(ValueError, match="damaged"):
                pickle.loads(altered)


@pytest.mark.parametrize(("dtype", "tolerance"), [(np.complex128, 1e-13), (np.complex64, 1e-5)])
@pytest.mark.parametrize(("kind", "shape"), [(gpsf.DiskBasis, (2, 12, 12)), (gpsf.BallBasis, (8, 8, 8))])
def test_every_transform_is_linear_over_the_complex_numbers(kind, shape, dtype, tolerance):
    basis, factor = kind(shape[-1]), dtype(0.6 - 0.8j)
    samples = np.random.default_rng(1).random(shape).astype(factor.real.dtype)
    coefficients = basis.analyze(samples)
    for transform, real, slack in [
        (basis.analyze, samples, 1),
        (basis.synthesize, coefficients, 1),
        (basis.expand, samples, 1e4 if dtype is np.complex128 else 100),
        (lambda a: basis.rotate(a, 0.3), coefficients, 1),
        (lambda a: basis.filter(a, lambda k: np.exp(-k)), coefficients, 1),
    ]:
        result, truth = transform(factor * real), factor * transform(real)
        assert result.dtype == dtype
        assert np.abs(result - truth).max() <= slack * tolerance * np.abs(truth).max()


def test_pickles_of_an_earlier_release_load():
    solved, interpolated, family, fit = golden("0.1")
    assert solved(0.3) == gpsf.Basis(2, 1).radial(1, 0)(0.3)
    assert interpolated(0.3) == gpsf.Table().basis(1, 2.5).radial(0, 0)(0.3)
    assert np.array_equal(family(0.3), gpsf.Basis(1, 1e-3).family(0)(0.3))
    assert fit(0.3) == pytest.approx(solved(0.3), abs=1e-5)


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: gpsf.pswf(-1, 1, 0), ValueError, "from 0 to 39999"),
        (lambda: gpsf.pswf(1.5, 1, 0), ValueError, "whole"),
        (lambda: gpsf.pswf(0, np.nan, 0), ValueError, "c=NaN is outside the limits: it must be from 1e-8 to 10000"),
        (lambda: gpsf.pswf(0, 1, [0, np.nan]), ValueError, "index 1"),
        (lambda: gpsf.pswf(400, 1, 1e3), OverflowError, "too large"),
        (lambda: gpsf.pswf(10000, 1, 1.0, weight=200), OverflowError, "too large"),
        (lambda: gpsf.pswf(0, 10, 0.5, derivative=2), ValueError, "derivative must be True or False"),
        (lambda: BASIS.radial(0, 0)(0.5, extend="no"), TypeError, "extend must be True or False"),
        (lambda: BASIS.family(0)(0.5, extend=2), ValueError, "extend must be True or False"),
        (lambda: BASIS.radial(0, 0).profile(0.5, tapered=0.5), ValueError, "tapered must be True or False"),
        (lambda: gpsf.quadrature(2, 10, nodes=5, ball=3), ValueError, "ball must be True or False"),
        (lambda: BASIS.family(0, 3, min_nu=0.1), ValueError, "not both"),
        (lambda: BASIS.family(0, 0), ValueError, "count"),
        (lambda: BASIS.family(90, min_nu=0.1), ValueError, "N=90"),
        (lambda: gpsf.Table().basis(2, 10).family(0, min_nu=1e-40), ValueError, "before .nu. falls below 1e-40"),
        (lambda: gpsf.bandlimit_for_leakage(0, 0.5), ValueError, "D=0 is outside the limits: it must be from 1 to 64"),
        (lambda: gpsf.bandlimit_for_leakage(1, np.nan), ValueError, "above 0 and below 1"),
        (lambda: BASIS.radial(0, 0)([2, np.nan], fill=0), ValueError, "index 1 is NaN"),
        (lambda: BASIS.radial(0, 0).psi([np.nan, 3], fill=0), ValueError, "NaN"),
        (lambda: BASIS.radial(0, 0)(2, fill=0, extend=True), ValueError, "not both"),
        (lambda: BASIS.family(0)([0, np.nan], extend=True), ValueError, "index 1"),
    ],
)
def test_bad_input_raises_with_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
