"""SciPy's prolate spheroidal functions of the first kind, without its limits: `from gpsf.special import pro_ang1`.

The arguments, normalisation and signs are those of `scipy.special`, which is not imported. Each call but `pro_cv_seq`
goes through a NumPy ufunc. So it broadcasts, takes `out`, `where` and `dtype`, and works on pandas, xarray, dask and
masked arrays as SciPy's does. Unlike SciPy's, it also takes its arguments by name.

A NaN, or an argument outside the domain, gives NaN. Beyond SciPy, x may be at the end of its interval, and n may be
above 198. An m above 200, a c above 10,000 or an n - m of 40,000 or more raises ValueError.

The last functions that were solved are kept, so a loop over x with the same (m, n, c) solves only once.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gpsf import _native
from gpsf._inputs import Floats
from gpsf._native import Kind, special_at
from gpsf._ufuncs import call, like

__all__ = ["pro_ang1", "pro_ang1_cv", "pro_cv", "pro_cv_seq", "pro_rad1", "pro_rad1_cv"]

_EIGENVALUE, _ANGULAR, _RADIAL = Kind.EIGENVALUE, Kind.ANGULAR, Kind.RADIAL


@like(_native.pro_cv)
def pro_cv(m: ArrayLike, n: ArrayLike, c: ArrayLike, *outputs: Any, **options: Any) -> Any:
    """The characteristic value, which is n(n + 1) at c = 0."""
    if not (outputs or options) and (pair := special_at(_EIGENVALUE, m, n, c, 0.0, 0.0)):
        return pair[0]
    return call(_native.pro_cv, (m, n, c), outputs, options)


def pro_cv_seq(m: float, n: float, c: float) -> Floats:
    """The characteristic values of the modes from m to n."""
    if np.ndim(m) or np.ndim(n) or np.ndim(c):
        raise ValueError("m, n and c must be scalars")
    if not (float(m).is_integer() and float(n).is_integer() and n >= m >= 0):
        raise ValueError("m and n must be whole numbers, with 0 <= m <= n")
    # The last is asked for first, so that one past the limit is refused before any array is made.
    pro_cv(m, n, float(c))
    values: Floats = pro_cv(m, np.arange(int(m), int(n) + 1), float(c))
    return values


@like(_native.pro_ang1)
def pro_ang1(m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any) -> Any:
    """The angular function of the first kind and its derivative, for x in [-1, 1].

    It is normalised as Flammer's: at 0 it has the value of the Legendre function P_n^m, or for odd n - m its
    slope, with no Condon-Shortley sign.
    """
    if not (outputs or options) and (pair := special_at(_ANGULAR, m, n, c, 0.0, x)):
        return pair
    return call(_native.pro_ang1, (m, n, c, x), outputs, options)


@like(_native.pro_ang1_cv)
def pro_ang1_cv(
    m: ArrayLike, n: ArrayLike, c: ArrayLike, cv: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any
) -> Any:
    """The same as `pro_ang1`. The characteristic value `cv` is not used, since gpsf finds it to more digits."""
    if not (outputs or options) and (pair := special_at(_ANGULAR, m, n, c, cv, x)):
        return pair
    return call(_native.pro_ang1_cv, (m, n, c, cv, x), outputs, options)


@like(_native.pro_rad1)
def pro_rad1(m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any) -> Any:
    """The radial function of the first kind and its derivative, for x from 1 to 1e12.

    Far out it tends to the spherical Bessel function j_n(cx).
    """
    if not (outputs or options) and (pair := special_at(_RADIAL, m, n, c, 0.0, x)):
        return pair
    return call(_native.pro_rad1, (m, n, c, x), outputs, options)


@like(_native.pro_rad1_cv)
def pro_rad1_cv(
    m: ArrayLike, n: ArrayLike, c: ArrayLike, cv: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any
) -> Any:
    """The same as `pro_rad1`. The characteristic value `cv` is not used, since gpsf finds it to more digits."""
    if not (outputs or options) and (pair := special_at(_RADIAL, m, n, c, cv, x)):
        return pair
    return call(_native.pro_rad1_cv, (m, n, c, cv, x), outputs, options)
