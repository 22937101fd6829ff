"""Slepian's functions, choosing a bandlimit, mapped tables, points outside the ball, and complex images."""

import base64
import pickle

import numpy as np
import pytest
from test_radial import FIXTURES, fixtures

import gpsf

BASIS = gpsf.Basis(2, 10)


def test_pswf_matches_the_oracle_inside_and_outside_the_interval():
    checked = 0
    for fixture in fixtures("tails.jsonl") + fixtures("outside.jsonl"):
        dimension, c, order, index = fixture["case"]
        j, factor = 2 * index + order, (-1) ** index / np.sqrt(2)
        for point in fixture["points"] if dimension == 1 else []:
            if "top" in fixture:
                x, rate, (value, slope, _, size) = point[0], point[1], (np.ldexp(*part) for part in point[2:])
            else:
                x, value, slope, size, rate = map(float, point)
            if size * rate < 1e300:
                assert abs(gpsf.pswf(j, c, x) - factor * value) <= 1e-11 * size
                assert abs(gpsf.pswf(j, c, -x, derivative=True) + (-1) ** j * factor * slope) <= 1e-11 * size * rate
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
    solved, interpolated, family, fit = pickle.loads(
        base64.b64decode((FIXTURES / "objects-0.1.pickle.txt").read_text())
    )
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
