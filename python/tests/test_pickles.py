"""Damage to a pickle is noticed, and the pickles of an earlier release load."""

import pickle
import pickletools

import numpy as np
import pytest
from test_radial import golden

import gpsf

BASIS = gpsf.Basis(1, 2.0, weight=1)
PHI, SPAN = BASIS.radial(0, 0), BASIS.span(1e-2)
POINTS = np.linspace(-1, 1, 9)[:, None]
THINGS = [
    BASIS,
    PHI.piecewise(1e-6, tapered=True),
    PHI.stencil(7, 1e-6),
    SPAN.field(1j * SPAN.abs_nu),
    SPAN.fit(POINTS, POINTS[:, 0], 0.1, covariance=True),
    gpsf.DiskBasis(8, bandlimit=9.5),
    gpsf.Projector(gpsf.BallBasis(6, truncation=0.5)),
]


@pytest.mark.parametrize("thing", THINGS, ids=lambda thing: type(thing).__name__)
def test_every_number_of_a_pickle_is_under_a_checksum(thing):
    pickled = pickle.dumps(thing, protocol=4)
    assert repr(pickle.loads(pickled)) == repr(thing)
    operations = list(pickletools.genops(pickled))
    assert not [code.name for code, _, _ in operations if any(kind in code.name for kind in ("INT", "FLOAT", "TRUE"))]
    sealed = [argument for _, argument, _ in operations if isinstance(argument, bytes)]
    assert sealed
    for contents in sealed:
        start = pickled.index(contents)
        for at in range(start, start + len(contents), 3):
            altered = bytearray(pickled)
            altered[at] ^= 1 << at % 8
            with pytest.raises(ValueError, match="damaged"):
                pickle.loads(altered)


def test_fields_that_are_pickled_together_share_their_span():
    first, second = pickle.loads(pickle.dumps([SPAN.field(SPAN.abs_nu), SPAN.field(-SPAN.abs_nu)]))
    assert first.span is second.span and first([0.3]) == -second([0.3])


@pytest.mark.skipif(np.lib.NumpyVersion(np.__version__) < "2.0.0", reason="the fixture holds arrays of NumPy 2")
def test_pickles_without_a_seal_load():
    """The fixture was written by commit 7af2103."""
    basis, piecewise, stencil, field, disk = golden("unsealed")
    assert repr(basis) == repr(BASIS) and repr(disk) == repr(THINGS[5])
    assert piecewise(0.3) == pytest.approx(THINGS[1](0.3), abs=2e-6)
    assert stencil(0.3) == pytest.approx(THINGS[2](0.3), abs=2e-6)
    assert field([0.3]) == pytest.approx(THINGS[3]([0.3]), abs=1e-14)


def test_sealed_pickles_load():
    """The fixture holds the first seven of THINGS, as commit 481d766 wrote them with NumPy 1.24."""
    loaded = golden("sealed")
    assert list(map(repr, loaded)) == list(map(repr, THINGS[:7]))
    _, piecewise, stencil, field, fitted, _, _ = loaded
    assert piecewise(0.3) == pytest.approx(THINGS[1](0.3), abs=2e-6)
    assert stencil(0.3) == pytest.approx(THINGS[2](0.3), abs=2e-6)
    assert field([0.3]) == pytest.approx(THINGS[3]([0.3]), abs=1e-14)
    assert fitted([0.3]) == pytest.approx(THINGS[4]([0.3]), abs=1e-12)
    assert fitted.std([0.3]) == pytest.approx(THINGS[4].std([0.3]), abs=1e-12)
