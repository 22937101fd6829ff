"""Generalized prolate spheroidal functions, and expansion of images and volumes in them.

A function on the unit ball in D dimensions is psi = Phi(r) S(direction). It has a bandlimit c, an
angular order N and a radial index n. The integral of Phi^2 r^(D-1) over [0, 1] is 1, and Phi is
positive just off the origin.

    >>> import numpy as np, gpsf
    >>> phi = gpsf.Basis(dimension=3, bandlimit=20 * np.pi).radial(order=0, index=2)
    >>> phi(np.linspace(0, 1, 5)).shape
    (5,)
"""

from gpsf import special
from gpsf._family import Family
from gpsf._fits import Piecewise, Stencil
from gpsf._generate import generate
from gpsf._grids import BallBasis, DiskBasis
from gpsf._native import __version__
from gpsf._pswf import pswf
from gpsf._quadrature import quadrature
from gpsf._radial import Radial
from gpsf._tables import Basis, Table, bandlimit_for_leakage, bandlimit_for_rim_value

__all__ = [
    "BallBasis",
    "Basis",
    "DiskBasis",
    "Family",
    "Piecewise",
    "Radial",
    "Stencil",
    "Table",
    "__version__",
    "bandlimit_for_leakage",
    "bandlimit_for_rim_value",
    "generate",
    "pswf",
    "quadrature",
    "special",
]
