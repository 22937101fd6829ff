import pickle

import numpy as np
import pytest

import gpsf


@pytest.fixture
def path(tmp_path):
    gpsf.generate(tmp_path / "t.gpsf", np.array([2, 3]), 7.5, bandlimit_range=(4, 6), order=range(2), count=3)
    return tmp_path / "t.gpsf"


def test_a_generated_table_gives_what_the_solver_does(path):
    table = gpsf.Table(path)
    assert table.bases == [(2, 7.5), (3, 7.5)]
    for bandlimit, tolerance in [(7.5, 0), (5.1, 1e-13)]:
        basis = table.basis(3, bandlimit)
        assert basis.orders == (0, 1)
        assert [phi.index for phi in basis.radials(1)] == [0, 1, 2]
        assert abs(basis.radial(1, 2)(0.3) - gpsf.Basis(3, bandlimit).radial(1, 2)(0.3)) <= tolerance
    found = table.bandlimit_for_leakage(2, 1e-3)
    assert gpsf.Basis(2, found).radial(0, 0).leakage == pytest.approx(1e-3, rel=1e-8)


def test_a_table_never_solves(path):
    table = gpsf.Table(str(path))
    for call, cause in [
        (lambda: table.basis(3, 7), "4:6"),
        (lambda: table.basis(4, 7.5), "D = 2, 3"),
        (lambda: table.basis(3, 7.5).radial(0, 3), "n = 0 to 2"),
        (lambda: table.basis(3, 5).radial(2, 0), "N = 0 to 1"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_objects_pickle_and_outlive_their_file(path):
    table = gpsf.Table(path)
    blob = pickle.dumps([table, table.basis(2, 5), table.basis(2, 5).radial(1, 1), gpsf.Basis(2, 3), gpsf.Table()])
    path.unlink()
    copy, basis, phi, solved, built_in = pickle.loads(blob)
    assert copy.basis(2, 5).radial(1, 1)(0.4) == basis.radial(1, 1)(0.4) == phi(0.4) != 0
    assert phi.leakage == basis.radial(1, 1).leakage
    assert solved.radial(0, 0).bandlimit == 3
    assert (1, 10.0) in built_in.bases


def test_damage_and_missing_files_raise(path):
    sound = path.read_bytes()
    path.write_bytes(sound[:50] + bytes([sound[50] ^ 1]) + sound[51:])
    with pytest.raises(ValueError, match="damaged"):
        gpsf.Table(path).basis(2, 7.5).radial(0, 0)
    for content, cause in [(sound[:-8], "truncated"), (b"", "not a gpsf table")]:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=cause):
            gpsf.Table(path)
    with pytest.raises(FileNotFoundError, match="absent"):
        gpsf.Table(path.parent / "absent")
    with pytest.raises(FileNotFoundError):
        gpsf.generate(path.parent / "absent" / "t", 1, 1)


def test_bad_grids_raise_and_write_nothing(tmp_path):
    for arguments, cause in [
        ({"bandlimit": float("inf")}, "10000"),
        ({"bandlimit": []}, "empty"),
        ({"bandlimit": 1, "count": 2, "min_nu": 0.1}, "not both"),
        ({"bandlimit_range": (5, 1)}, "reversed"),
        ({"bandlimit": 100, "max_size": 1000}, "size limit"),
    ]:
        with pytest.raises(ValueError, match=cause):
            gpsf.generate(tmp_path / "t", 2, **arguments)
    assert not list(tmp_path.iterdir())
    with pytest.warns(UserWarning, match="N >= 90"):
        gpsf.generate(tmp_path / "t", 2, 1, order=[0, 90])


@pytest.mark.filterwarnings("error")
def test_a_warning_that_is_an_error_costs_no_table(tmp_path):
    with pytest.raises(UserWarning, match="N >= 90"):
        gpsf.generate(tmp_path / "t", 2, 1, order=[0, 90])
    assert gpsf.Table(tmp_path / "t").bases == [(2, 1.0)]
