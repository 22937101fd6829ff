"""Replacements for SciPy's prolate spheroidal functions, with wider limits.

The arguments, normalisation and signs are those of ``scipy.special``, which is not imported. Every function except
`pro_cv_seq` calls a NumPy ufunc. It therefore broadcasts, accepts ``out``, ``where`` and ``dtype``, and works on
pandas, xarray and masked arrays, whose masked entries are ignored. A dask array stays lazy; inside xarray, that needs
``xarray.apply_ufunc``. Unlike SciPy's functions, these also accept arguments by name.

A NaN, or an argument outside the domain, gives NaN. Unlike in SciPy, x may be at an end of its interval, and n may
be above 198. An m above 200, a c above 10,000, or an n - m of 40,000 or more raises ValueError. So does an x above
1e12 in the radial functions.

An array of n at one (m, c) shares its work, and so do the points of one call, so pass arrays where you can. The most
recently solved functions are cached, so a loop over x with the same (m, n, c) solves only once.

Examples
--------
>>> from gpsf.special import pro_ang1
>>> value, derivative = pro_ang1(0, 250, 500.0, [0.0, 0.5, 1.0])
>>> value.shape
(3,)
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gpsf import _native
from gpsf._inputs import Floats
from gpsf._native import Kind, special_at
from gpsf._ufuncs import call, like

__all__ = [
    "pro_ang1",
    "pro_ang1_cv",
    "pro_ang1_unit",
    "pro_cv",
    "pro_cv_seq",
    "pro_rad1",
    "pro_rad1_cv",
    "pro_rad2",
    "pro_rad2_cv",
]

_EIGENVALUE, _ANGULAR, _UNIT_ANGULAR = Kind.EIGENVALUE, Kind.ANGULAR, Kind.UNIT_ANGULAR
_FIRST_KIND, _SECOND_KIND = Kind.FIRST_KIND, Kind.SECOND_KIND


@like(_native.pro_cv)
def pro_cv(m: ArrayLike, n: ArrayLike, c: ArrayLike, *outputs: Any, **options: Any) -> Any:
    """Compute the characteristic value (eigenvalue) of the prolate spheroidal wave equation.

    It equals ``n (n + 1)`` at c = 0.

    Parameters
    ----------
    m, n : array_like
        The order and the degree. They are integers with ``0 <= m <= n``.
    c : array_like
        The spheroidal parameter (bandlimit), which is not negative.
    *outputs, **options
        Output arrays and keyword arguments for the ufunc, such as ``out``, ``where`` and ``dtype``.

    Returns
    -------
    numpy.ndarray or scalar
        The characteristic values.

    Raises
    ------
    ValueError
        If m is above 200, c is above 10,000, or n - m is 40,000 or more.

    Examples
    --------
    >>> from gpsf.special import pro_cv
    >>> pro_cv(0, 2, [0.0, 1.0]).round(6).tolist()
    [6.0, 6.533472]
    """
    if not (outputs or options) and (pair := special_at(_EIGENVALUE, m, n, c, 0.0, 0.0)):
        return pair[0]
    return call(_native.pro_cv, (m, n, c), outputs, options)


def pro_cv_seq(m: float, n: float, c: float) -> Floats:
    """Compute the characteristic values for the degrees from m to n.

    Parameters
    ----------
    m : int
        The order, from 0 to 200.
    n : int
        The highest degree, with ``n - m < 40000``. As in SciPy, ``m - 1`` gives an empty array.
    c : float
        The spheroidal parameter (bandlimit), from 0 to 10,000.

    Returns
    -------
    numpy.ndarray
        The ``n - m + 1`` characteristic values.

    Raises
    ------
    ValueError
        If an argument is not a scalar or is above its limit, or if m and n are not integers with ``0 <= m <= n + 1``.

    Examples
    --------
    >>> from gpsf.special import pro_cv_seq
    >>> pro_cv_seq(0, 2, 1.0).round(6).tolist()
    [0.319, 2.593085, 6.533472]
    """
    if np.ndim(m) or np.ndim(n) or np.ndim(c):
        raise ValueError("m, n and c must be scalars")
    if not (float(m).is_integer() and float(n).is_integer() and n + 1 >= m >= 0):
        raise ValueError("m and n must be whole numbers, with 0 <= m <= n + 1")
    # The last is asked for first, so that one past the limit is refused before any array is made.
    pro_cv(m, n, float(c))
    values: Floats = pro_cv(m, np.arange(int(m), int(n) + 1), float(c))
    return values


@like(_native.pro_ang1)
def pro_ang1(m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any) -> Any:
    """Evaluate the prolate spheroidal angular function of the first kind and its derivative.

    The normalisation is Flammer's. At x = 0 the function has the value of the associated Legendre function
    ``P_n^m``, or its slope if n - m is odd, without the Condon-Shortley sign. That value grows as ``n^m``, so for a
    large m the result can be too large for float64. It is then an infinity.

    Parameters
    ----------
    m, n : array_like
        The order and the degree. They are integers with ``0 <= m <= n``.
    c : array_like
        The spheroidal parameter (bandlimit), which is not negative.
    x : array_like
        Points in [-1, 1].
    *outputs, **options
        Output arrays and keyword arguments for the ufunc, such as ``out``, ``where`` and ``dtype``.

    Returns
    -------
    value : numpy.ndarray or scalar
        The function.
    derivative : numpy.ndarray or scalar
        Its derivative with respect to x.

    Raises
    ------
    ValueError
        If m is above 200, c is above 10,000, or n - m is 40,000 or more.

    Examples
    --------
    >>> from gpsf.special import pro_ang1
    >>> [round(float(y), 6) for y in pro_ang1(0, 2, 1.0, 0.5)]
    [-0.098751, 1.576815]
    """
    if not (outputs or options) and (pair := special_at(_ANGULAR, m, n, c, 0.0, x)):
        return pair
    return call(_native.pro_ang1, (m, n, c, x), outputs, options)


@like(_native.pro_ang1_cv)
def pro_ang1_cv(
    m: ArrayLike, n: ArrayLike, c: ArrayLike, cv: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any
) -> Any:
    """Evaluate `pro_ang1`, with SciPy's extra argument for the characteristic value.

    ``cv`` is not used, because gpsf computes it to higher precision. The other arguments, the results and the errors
    are those of `pro_ang1`.

    Examples
    --------
    >>> from gpsf.special import pro_ang1_cv, pro_cv
    >>> [round(float(y), 6) for y in pro_ang1_cv(0, 2, 1.0, pro_cv(0, 2, 1.0), 0.5)]
    [-0.098751, 1.576815]
    """
    if not (outputs or options) and (pair := special_at(_ANGULAR, m, n, c, cv, x)):
        return pair
    return call(_native.pro_ang1_cv, (m, n, c, cv, x), outputs, options)


@like(_native.pro_ang1_unit)
def pro_ang1_unit(m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any) -> Any:
    """Evaluate the angular function at unit norm, and its derivative.

    It is `pro_ang1` times a positive number, chosen so that the integral of its square over [-1, 1] is 1. It never
    overflows. SciPy has no such function. The arguments, the results and the errors are those of `pro_ang1`.

    Examples
    --------
    >>> from gpsf.special import pro_ang1_unit
    >>> [round(float(y), 6) for y in pro_ang1_unit(0, 0, 0.0, 0.5)]
    [0.707107, 0.0]
    """
    if not (outputs or options) and (pair := special_at(_UNIT_ANGULAR, m, n, c, 0.0, x)):
        return pair
    return call(_native.pro_ang1_unit, (m, n, c, x), outputs, options)


@like(_native.pro_rad1)
def pro_rad1(m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any) -> Any:
    """Evaluate the prolate spheroidal radial function of the first kind and its derivative.

    For large x, the function approaches the spherical Bessel function ``j_n(c x)``.

    Parameters
    ----------
    m, n : array_like
        The order and the degree. They are integers with ``0 <= m <= n``.
    c : array_like
        The spheroidal parameter (bandlimit), which is not negative.
    x : array_like
        Points from 1 to 1e12.
    *outputs, **options
        Output arrays and keyword arguments for the ufunc, such as ``out``, ``where`` and ``dtype``.

    Returns
    -------
    value : numpy.ndarray or scalar
        The function.
    derivative : numpy.ndarray or scalar
        Its derivative with respect to x.

    Raises
    ------
    ValueError
        If m is above 200, c is above 10,000, n - m is 40,000 or more, or x is above 1e12.

    Examples
    --------
    >>> from gpsf.special import pro_rad1
    >>> [round(float(y), 6) for y in pro_rad1(0, 2, 1.0, 1.5)]
    [0.113488, 0.15072]
    """
    if not (outputs or options) and (pair := special_at(_FIRST_KIND, m, n, c, 0.0, x)):
        return pair
    return call(_native.pro_rad1, (m, n, c, x), outputs, options)


@like(_native.pro_rad1_cv)
def pro_rad1_cv(
    m: ArrayLike, n: ArrayLike, c: ArrayLike, cv: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any
) -> Any:
    """Evaluate `pro_rad1`, with SciPy's extra argument for the characteristic value.

    ``cv`` is not used, because gpsf computes it to higher precision. The other arguments, the results and the errors
    are those of `pro_rad1`.

    Examples
    --------
    >>> from gpsf.special import pro_cv, pro_rad1_cv
    >>> [round(float(y), 6) for y in pro_rad1_cv(0, 2, 1.0, pro_cv(0, 2, 1.0), 1.5)]
    [0.113488, 0.15072]
    """
    if not (outputs or options) and (pair := special_at(_FIRST_KIND, m, n, c, cv, x)):
        return pair
    return call(_native.pro_rad1_cv, (m, n, c, cv, x), outputs, options)


@like(_native.pro_rad2)
def pro_rad2(m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any) -> Any:
    """Evaluate the prolate spheroidal radial function of the second kind and its derivative.

    For large x, the function approaches the spherical Bessel function ``y_n(c x)``. At x = 1, at c = 0, and where
    they are too large for float64, the value is -inf and the derivative is +inf. The arguments, the results and the
    errors are those of `pro_rad1`.

    Examples
    --------
    >>> from gpsf.special import pro_rad2
    >>> [round(float(y), 6) for y in pro_rad2(1, 1, 5.0, 1.1547)]
    [0.097233, 1.896461]
    """
    if not (outputs or options) and (pair := special_at(_SECOND_KIND, m, n, c, 0.0, x)):
        return pair
    return call(_native.pro_rad2, (m, n, c, x), outputs, options)


@like(_native.pro_rad2_cv)
def pro_rad2_cv(
    m: ArrayLike, n: ArrayLike, c: ArrayLike, cv: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any
) -> Any:
    """Evaluate `pro_rad2`, with SciPy's extra argument for the characteristic value.

    ``cv`` is not used, because gpsf computes it to higher precision. The other arguments, the results and the errors
    are those of `pro_rad2`.

    Examples
    --------
    >>> from gpsf.special import pro_cv, pro_rad2_cv
    >>> [round(float(y), 6) for y in pro_rad2_cv(0, 2, 1.0, pro_cv(0, 2, 1.0), 1.5)]
    [-1.973696, 4.427979]
    """
    if not (outputs or options) and (pair := special_at(_SECOND_KIND, m, n, c, cv, x)):
        return pair
    return call(_native.pro_rad2_cv, (m, n, c, cv, x), outputs, options)
