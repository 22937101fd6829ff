import itertools
from fractions import Fraction

import numpy as np
import pytest
import scipy
from scipy.signal import windows

import gpsf

# The promise, and as much again for SciPy, which is that good for short tapers.
TOLERANCE = 2e-12
# Before 1.16, SciPy gave a single ratio another type, and gave no ratios for a length of 0 or 1.
SCIPY_IS_OLD = np.lib.NumpyVersion(scipy.__version__) < "1.16.0"


@pytest.mark.parametrize("length, half_bandwidth", [(3, 1.2), (4, 0.3), (37, 3.5), (64, 4), (101, 45), (60, 29.5)])
def test_every_option_gives_what_scipy_gives(length, half_bandwidth):
    counts, norms = [None, 1, 3, length], [None, 2, "approximate", "subsample"]
    for options in itertools.product(counts, [True, False], norms):
        ours, ratios = gpsf.dpss(length, half_bandwidth, *options, True)
        theirs, their_ratios = windows.dpss(length, half_bandwidth, *options, True)
        assert ours.shape == theirs.shape and (SCIPY_IS_OLD or type(ratios) is type(their_ratios))
        assert np.array_equal(ours, gpsf.dpss(length, half_bandwidth, *options))
        assert np.abs(ratios - their_ratios).max() < 2e-14
        # SciPy signs a symmetric taper by its sum, which is noise if the taper is not concentrated at all.
        is_noise = (np.arange(np.size(ratios)) % 2 == 0) & (np.atleast_1d(ratios) < 1e-12)
        ours, theirs = np.atleast_2d(ours, theirs)
        signs = np.where(is_noise, np.sign((ours * theirs).sum(axis=1)), 1)[:, None]
        if options[2] in (None, 2) or not is_noise.any():
            assert np.abs(ours - signs * theirs).max() <= TOLERANCE * np.abs(theirs).max(), options


def test_lengths_of_zero_and_one_are_as_in_scipy():
    for arguments in itertools.product([0, 1], [4], [None, 3], [True], [None], [False, not SCIPY_IS_OLD]):
        np.testing.assert_equal(gpsf.dpss(*arguments), windows.dpss(*arguments))


def test_long_tapers_are_orthonormal_and_tend_to_slepians_functions():
    length = 4_000_000
    tapers, ratios = gpsf.dpss(length, 4, 10, return_ratios=True)
    assert np.abs(tapers @ tapers.T - np.eye(10)).max() < TOLERANCE
    # The two differ by about 15 / length^2 of the maximum.
    j, samples = np.arange(7)[:, None], np.arange(0, length, 9973)
    continuous = (-1) ** j * gpsf.pswf(j, 4 * np.pi, (2 * samples + 1) / length - 1)
    assert np.abs(tapers[:7, samples] * np.sqrt(length / 2) - continuous).max() < TOLERANCE * continuous.max()
    assert ratios[6] == pytest.approx(1 - gpsf.Basis(1, 4 * np.pi).radial(0, 3).leakage, abs=TOLERANCE)


@pytest.mark.parametrize(
    "arguments, name",
    [
        ((-1, 1), "M"),
        ((8.5, 1), "M"),
        ((8, 4), "NW"),
        ((8, 4, 2, False), "NW"),
        ((8, 0), "NW"),
        ((8, 1, 0), "Kmax"),
        ((8, 1, -1), "Kmax"),
        ((8, 1, 9, False), "Kmax"),
        ((8, 1, 2, True, "peak"), "norm"),
    ],
)
def test_it_refuses_what_scipy_refuses(arguments, name):
    for dpss in (windows.dpss, gpsf.dpss):
        with pytest.raises(ValueError, match=name):
            dpss(*arguments)


def test_it_refuses_what_is_past_its_limits():
    for arguments, cause in [((8, np.nan), "NW"), ((2 * 10**8, 4), "1e8"), ((10**6, 32_001), "32000")]:
        with pytest.raises(ValueError, match=cause):
            gpsf.dpss(*arguments)
    with pytest.raises(TypeError, match="Kmax"):
        gpsf.dpss(8, 1, 2.0)
    with pytest.raises(TypeError, match="NW"):
        gpsf.dpss(8, "2")
    with pytest.raises(MemoryError, match="a block of them at a time"):
        gpsf.dpss(10**8, 4, 40_000)


@pytest.mark.parametrize("sym", [True, False])
def test_a_block_is_a_slice_of_all_the_tapers(sym):
    whole = gpsf.dpss(20_000, 30, 60, sym, return_ratios=True)
    for block, all_ in zip(gpsf.dpss(20_000, 30, 60, sym, return_ratios=True, first=37, xp=np), whole, strict=True):
        assert np.array_equal(block, all_[37:])
    for length, options in [(64, {"Kmax": 3}), (64, {}), (1, {"Kmax": 5}), (64, {"Kmax": 5, "norm": "subsample"})]:
        with pytest.raises(ValueError, match="first=3"):
            gpsf.dpss(length, 4, first=3, **options)
    with pytest.raises(ValueError, match="first"):
        gpsf.dpss(64, 4, 5, first=-1)


def test_the_last_tapers_of_the_widest_band_are_orthonormal():
    tapers, ratios = gpsf.dpss(240_000, 32_000, 64_000, return_ratios=True, first=63_980)
    assert np.abs(tapers @ tapers.T - np.eye(20)).max() < TOLERANCE
    assert (np.diff(ratios) < 0).all() and 0.5 < ratios[-1] < 0.6


def test_a_fraction_is_taken_as_scipy_takes_it():
    assert np.abs(gpsf.dpss(32, Fraction(5, 2), 3) - windows.dpss(32, Fraction(5, 2), 3)).max() < TOLERANCE
