"""Generalized prolate spheroidal functions, and expansion of images and volumes in them.

These functions are the eigenfunctions of the Fourier transform restricted to the unit ball in D dimensions::

    integral over |t| <= 1 of exp(i c x.t) psi(t) dt = alpha psi(x)

Each is a product ``psi = Phi(r) S(direction)`` of a radial function and a spherical harmonic. It has a bandlimit c,
an angular order N and a radial index n. The integral of ``Phi(r)^2 r^(D-1)`` over [0, 1] is 1, and Phi is positive
for small r > 0.

Start with `Basis` for radial functions, `Basis.span` for the whole basis at your own points, `pswf` for Slepian's
functions in one dimension, `dpss` for multitaper spectra, and `DiskBasis` or `BallBasis` for images and
volumes. `Projector` gives the projections of a volume.

Examples
--------
>>> import numpy as np
>>> import gpsf
>>> phi = gpsf.Basis(dimension=3, bandlimit=20 * np.pi).radial(order=0, index=2)
>>> phi(np.linspace(0, 1, 5)).shape
(5,)
"""

from gpsf import special
from gpsf._dpss import dpss
from gpsf._family import Family
from gpsf._field import Field
from gpsf._fits import Piecewise, Stencil
from gpsf._fitted import FittedField
from gpsf._fitting.checks import FitWarning
from gpsf._generate import generate
from gpsf._grids import BallBasis, DiskBasis
from gpsf._native import __version__
from gpsf._projector import Projector
from gpsf._pswf import pswf
from gpsf._quadrature import quadrature
from gpsf._radial import Radial
from gpsf._span import Span
from gpsf._tables import Basis, Table, bandlimit_for_leakage, bandlimit_for_rim_value

__all__ = [
    "BallBasis",
    "Basis",
    "DiskBasis",
    "Family",
    "Field",
    "FitWarning",
    "FittedField",
    "Piecewise",
    "Projector",
    "Radial",
    "Span",
    "Stencil",
    "Table",
    "__version__",
    "bandlimit_for_leakage",
    "bandlimit_for_rim_value",
    "dpss",
    "generate",
    "pswf",
    "quadrature",
    "special",
]
