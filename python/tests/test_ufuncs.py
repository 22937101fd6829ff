"""`gpsf.special` dispatches as SciPy's ufuncs do. Each test makes the same call of both."""

import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import scipy.special
import xarray as xr

import gpsf
from gpsf import special

pytestmark = pytest.mark.filterwarnings("error")


def both(call):
    return call(special), call(scipy.special)


def test_series_keep_their_labels_and_are_aligned_by_them():
    c, x = pd.Series([1.0, 2.0, 3.0], list("abc"), name="c"), pd.Series([0.1, 0.2, 0.3], list("cba"))
    pd.testing.assert_series_equal(*both(lambda module: module.pro_cv(0, 2, c)))
    for ours, theirs in zip(*both(lambda module: module.pro_ang1(0, 2, c, x)), strict=True):
        pd.testing.assert_series_equal(ours, theirs)
    pd.testing.assert_series_equal(special.pro_cv(m=0, n=2, c=c), scipy.special.pro_cv(0, 2, c))


def test_data_arrays_broadcast_by_the_names_of_their_axes():
    c, x = xr.DataArray([1.0, 2.0], {"c": [1, 2]}), xr.DataArray([1.1, 1.5], {"x": [5, 6]})
    for ours, theirs in zip(*both(lambda module: module.pro_rad1(0, 1, c, x)), strict=True):
        assert ours.dims == ("c", "x")
        xr.testing.assert_allclose(ours, theirs)


@pytest.mark.parametrize("labelled", [pd.Series, xr.DataArray, np.ma.array])
def test_a_long_labelled_array_of_integers_is_refused_before_any_of_it_is_computed(labelled):
    degrees, out = labelled(np.r_[np.zeros(20_000), 40_000].astype(np.uint16)), np.zeros(20_001)
    with pytest.raises(ValueError, match="39999"):
        special.pro_cv(0, degrees, np.float64(1), out=out)
    assert not out.any()
    ours, theirs = both(lambda module: module.pro_cv(0, degrees[:-1], np.float64(1)))
    assert type(ours) is type(theirs) and ours.dtype == theirs.dtype and np.allclose(ours, theirs)


def test_a_mask_is_kept():
    x = np.ma.array([0.1, 0.2, 0.3], mask=[False, True, False])
    for ours, theirs in zip(*both(lambda module: module.pro_ang1(0, 2, 1.0, x)), strict=True):
        assert list(ours.mask) == list(theirs.mask) == [False, True, False] and np.ma.allclose(ours, theirs)


def test_what_lies_under_a_mask_trips_no_limit():
    huge, truth = np.ma.masked_values([1.0, 1e20], 1e20), special.pro_rad2(1, 1, 1.0, 1.0 + 1)
    for arguments in [
        (huge, 1, 1, 2),
        (1, np.ma.array([1, 10**9], mask=[0, 1]), 1, 2),
        (1, 1, huge, 2),
        (1, 1, 1, huge + 1),
    ]:
        assert [part.tolist() for part in special.pro_rad2(*arguments)] == [[y, None] for y in truth]
    assert special.pro_cv(0, 2, huge).tolist() == [special.pro_cv(0, 2, 1), None] and huge.data[1] == 1e20
    assert special.pro_cv(0, 10**9, np.ma.masked) is np.ma.masked


@pytest.mark.parametrize("name", [name for name in special.__all__ if not name.startswith("pro_cv")])
def test_a_dask_array_stays_lazy_with_two_outputs(name):
    call, x = getattr(special, name), da.linspace(0.1, 0.9, 9, chunks=4) + ("rad" in name)
    first = (0, np.arange(3)[:, None], da.from_array(np.linspace(1, 2, 9), chunks=5), 0.0)[: call.nin - 1]
    lazy = call(*first, x)
    assert all(isinstance(part, da.Array) for part in lazy)
    assert np.array_equal(da.compute(*lazy), call(*map(np.asarray, first), x.compute()))


def test_a_dask_array_stays_lazy():
    c = da.linspace(1, 5, 9, chunks=4)
    ours, theirs = both(lambda module: module.pro_cv(0, 2, c))
    assert isinstance(ours, da.Array) and ours.chunks == theirs.chunks
    assert np.allclose(pickle.loads(pickle.dumps(ours)).compute(), theirs.compute())


def test_where_leaves_the_other_outputs_alone():
    where, x = np.array([True, False, True]), np.array([0.1, 0.2, 0.3])
    ours = special.pro_ang1(0, 2, 1.0, x, out=(np.full(3, 7.0), np.full(3, 7.0)), where=where)
    assert np.allclose(ours, np.where(where, scipy.special.pro_ang1(0, 2, 1.0, x), 7))


@pytest.mark.parametrize("share", [0, 0.05, 0.6])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_where_gives_the_same_bits_and_ignores_what_it_leaves_out(dtype, share):
    n, x = np.arange(20, dtype=dtype)[:, None], np.linspace(1.1, 3, 30, dtype=dtype)
    where = np.random.default_rng(0).random((20, 30)) < share
    whole = special.pro_rad2(0, n, 5.0, x)
    for degrees in [n, np.where(where, n, dtype(1e6))]:
        out = np.full((2, 20, 30), 7, dtype)
        ours = special.pro_rad2(0, degrees, 5.0, x, out[0], out[1], where=where)
        assert np.array_equal(out, np.where(where, whole, 7)) and ours[0].base is out
        ours = special.pro_cv(0, degrees, 5.0, out=None, where=where)
        assert ours.dtype == dtype and np.array_equal(ours[where], special.pro_cv(0, n + 0 * x, 5.0)[where])


def test_kept_steps_give_the_bits_of_a_batch_in_any_order():
    x = np.random.default_rng(0).permutation(np.r_[1, 1 + np.geomspace(1e-6, 300, 60)])
    for m, n, c in [(0, 2, 10.0), (3, 400, 2.0)]:
        assert np.array_equal(np.transpose([special.pro_rad1(m, n, c, one) for one in x]), special.pro_rad1(m, n, c, x))


def test_arguments_may_be_named_or_long_doubles():
    pair = special.pro_ang1(0, 1, 2.0, 0.5)
    assert (
        special.pro_ang1(m=0, n=1, c=2.0, x=0.5) == special.pro_ang1(0, 1, x=np.longdouble(0.5), c=2, out=None) == pair
    )
    assert special.pro_ang1(0, 1, 2.0, np.array(0.5)) == pair


def test_an_error_comes_through_a_large_array_and_a_callback():
    c, out = np.r_[np.ones(2000), 2e4], np.full(2001, 7.0)
    with pytest.raises(ValueError, match="10000"):
        special.pro_cv(0, 0, c, out=out)
    assert (out == 7).all()
    disk = gpsf.DiskBasis(8)
    assert disk.filter_matrices(lambda k: special.pro_ang1(0, 0, 3.0, np.repeat(k / 4, 600))[0][::600])[0].any()


def at_a_half(c):
    return special.pro_rad1(0, 3, c, 1.5), special.pro_ang1(0, 3, c, 0.5)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_kept_functions_give_the_same_values_on_threads_and_after_a_fork():
    bandlimits = np.tile(np.linspace(1, 40, 300), 2)
    truth = np.transpose(at_a_half(bandlimits), (2, 0, 1))
    with ThreadPoolExecutor(4) as threads:
        running = threads.map(at_a_half, bandlimits)
        if "fork" in multiprocessing.get_all_start_methods():
            with multiprocessing.get_context("fork").Pool(2) as pool:
                assert np.array_equal(pool.map_async(at_a_half, bandlimits).get(60), truth)
        assert np.array_equal(list(running), truth)
