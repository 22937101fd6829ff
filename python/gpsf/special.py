"""SciPy's prolate spheroidal functions for m = 0, without its limits: `from gpsf.special import pro_ang1`.

The arguments, normalisation, signs, broadcasting and `out=` are those of `scipy.special`, which is not imported.
A NaN, or an argument outside the domain, gives NaN. Beyond SciPy, x may be at the end of its interval, c may be 0,
and n may be above 198. Any other m, a c above 10,000 or an n of 40,000 or more raises ValueError.

Each distinct (n, c) of a call is solved once, so pass arrays and not one point at a time.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _native
from gpsf._inputs import Floats, flat_for_each_point, real
from gpsf._native import Kind

__all__ = ["pro_ang1", "pro_ang1_cv", "pro_cv", "pro_cv_seq", "pro_rad1", "pro_rad1_cv"]

_Out = NDArray[Any] | tuple[NDArray[Any] | None, ...] | None
_Pair = tuple[Floats, Floats]


def _result_type(arguments: list[ArrayLike]) -> type:
    """As a ufunc chooses: float32 if every array fits in it. Python's own numbers do not count."""
    types = [np.asarray(argument).dtype for argument in arguments if type(argument) not in (bool, int, float)]
    return np.float32 if types and all(np.can_cast(kind, np.float32) for kind in types) else np.float64


def _targets(count: int, positional: tuple[NDArray[Any] | None, ...], out: _Out) -> list[NDArray[Any] | None]:
    if positional and out is not None:
        raise TypeError("the outputs are given both by position and as `out`")
    given = list(positional) if out is None else list(out) if isinstance(out, tuple) else [out]
    if len(given) > count or (out is not None and len(given) < count):
        raise ValueError(f"`out` must be a tuple of {count}, with an array or None for each output")
    if not all(target is None or isinstance(target, np.ndarray) for target in given):
        raise TypeError("an output must be an array")
    return given + [None] * (count - len(given))


def _call(kind: Kind, targets: list[NDArray[Any] | None], **arguments: ArrayLike) -> list[Floats]:
    arrays = {name: real(argument, name) for name, argument in arguments.items()}
    if ((arrays["m"] != 0) & ~np.isnan(arrays["m"])).any():
        raise ValueError(
            "m must be 0: only those functions are the prolate functions of a bandlimited interval, which gpsf solves; "
            "for any other m, use scipy.special"
        )
    shapes = [array.shape for array in [*arrays.values(), *targets] if array is not None]
    shape = np.broadcast_shapes(*shapes)
    if any(target is not None and target.shape != shape for target in targets):
        raise ValueError(f"an output must have the shape {shape}")

    # A NaN in m or in cv makes n one.
    n = np.where(np.isnan(arrays["m"]) | np.isnan(arrays.get("cv", 0.0)), np.nan, arrays["n"])
    flat = flat_for_each_point(n, arrays["c"], arrays.get("x", np.zeros(())), shape)
    both = _native.special(kind, *flat).reshape(2, *shape)

    results = []
    dtype = _result_type(list(arguments.values()))
    for result, target in zip(both, targets, strict=False):
        if target is not None:
            np.copyto(target, result)
        results.append(result.astype(dtype, copy=False) if target is None else target)
    return results


def pro_cv(m: ArrayLike, n: ArrayLike, c: ArrayLike, out: _Out = None) -> Floats:
    """The characteristic value, which is n(n + 1) at c = 0."""
    (value,) = _call(Kind.EIGENVALUE, _targets(1, (), out), m=m, n=n, c=c)
    return value


def pro_cv_seq(m: float, n: float, c: float) -> Floats:
    """The characteristic values of the modes from m to n."""
    if np.ndim(m) or np.ndim(n) or np.ndim(c):
        raise ValueError("m, n and c must be scalars")
    if not (float(m).is_integer() and float(n).is_integer() and n >= 0):
        raise ValueError("m and n must be whole numbers, and n must not be negative")
    # The last is asked for first, so that one past the limit is refused before any array is made.
    pro_cv(m, n, float(c))
    return pro_cv(m, np.arange(int(n) + 1), float(c))


def pro_ang1(
    m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: NDArray[Any] | None, out: _Out = None
) -> _Pair:
    """The angular function of the first kind and its derivative, for x in [-1, 1].

    It is normalised as Flammer's: at 0 it has the value of the Legendre polynomial P_n, or for odd n its slope.
    """
    value, slope = _call(Kind.ANGULAR, _targets(2, outputs, out), m=m, n=n, c=c, x=x)
    return value, slope


def pro_ang1_cv(
    m: ArrayLike,
    n: ArrayLike,
    c: ArrayLike,
    cv: ArrayLike,
    x: ArrayLike,
    *outputs: NDArray[Any] | None,
    out: _Out = None,
) -> _Pair:
    """The same as `pro_ang1`. The characteristic value `cv` is not used, since gpsf finds it to more digits."""
    value, slope = _call(Kind.ANGULAR, _targets(2, outputs, out), m=m, n=n, c=c, cv=cv, x=x)
    return value, slope


def pro_rad1(
    m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: NDArray[Any] | None, out: _Out = None
) -> _Pair:
    """The radial function of the first kind and its derivative, for x from 1 to 1e12.

    Far out it tends to the spherical Bessel function j_n(cx).
    """
    value, slope = _call(Kind.RADIAL, _targets(2, outputs, out), m=m, n=n, c=c, x=x)
    return value, slope


def pro_rad1_cv(
    m: ArrayLike,
    n: ArrayLike,
    c: ArrayLike,
    cv: ArrayLike,
    x: ArrayLike,
    *outputs: NDArray[Any] | None,
    out: _Out = None,
) -> _Pair:
    """The same as `pro_rad1`. The characteristic value `cv` is not used, since gpsf finds it to more digits."""
    value, slope = _call(Kind.RADIAL, _targets(2, outputs, out), m=m, n=n, c=c, cv=cv, x=x)
    return value, slope
