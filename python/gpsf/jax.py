"""Turns a piecewise fit or a stencil into a JAX function, which works under ``jit``, ``vmap`` and ``grad``.

It needs JAX: ``pip install "gpsf[jax]"``. The function is made of JAX's own operations, so nothing calls back into Python.
"""

from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from gpsf._fits import Pieces, Piecewise, Stencil
from gpsf._inputs import Doubles, Floats, flag
from gpsf._outputs import narrowed
from gpsf._outside import checked_fill

__all__ = ["kernel"]


def kernel(fit: Piecewise | Stencil, *, derivative: bool = False, fill: float | None = None) -> Callable[[Any], Any]:
    """Make a JAX function of a fit.

    It computes in float64 if its input is float64, which needs ``jax_enable_x64``, and then keeps the tolerance of the
    fit. Otherwise it computes in float32, which can add 1e-6 of the maximum to a piecewise fit, and 1e-5 to a stencil.
    A point outside the domain, or a NaN, gives NaN, and so do its derivatives of every order. A mask after the call
    does not remove those from a gradient, so give ``fill`` for a kernel with a cutoff.

    Differentiating it uses the fit of the derivative, which has a bound of its own. A second derivative comes from
    differentiating those polynomials, and has no bound. At the rim, a derivative is its limit from inside. With a weight
    such as 0.5 or 1.5, that limit can be infinite for an outer weight of a tapered stencil. Differentiating then takes
    the limit from outside, which is 0.

    Parameters
    ----------
    fit : Piecewise or Stencil
        The fit.
    derivative : bool, optional
        If true, the function gives the derivative with respect to r. For a stencil, multiply that by ``2 / width`` to
        get the derivative with respect to the offset.
    fill : float, optional
        The value outside the domain, where the derivatives are then 0. A NaN still gives NaN.

    Returns
    -------
    callable
        For a piecewise fit, it takes an array of radii in [-1, 1], and gives values of the same shape. For a stencil,
        it takes an array of offsets in [0, 1], and adds a last axis of ``width`` weights.

    Examples
    --------
    >>> import gpsf, gpsf.jax, jax
    >>> f = gpsf.jax.kernel(gpsf.Basis(2, 10).radial(0, 1).piecewise(1e-9))
    >>> round(float(f(0.5)), 4), round(float(jax.grad(f)(0.5)), 4)
    (-1.9196, -4.8522)
    """
    if not isinstance(fit, Piecewise | Stencil):
        raise TypeError(f"fit must come from Radial.piecewise or Radial.stencil, and has the type {type(fit).__name__}")
    evaluate = _rows if isinstance(fit, Stencil) else _values
    values, slopes = fit._pieces

    def rule(points: tuple[Any], tangents: tuple[Any]) -> tuple[Any, Any]:
        # An offset moves each radius of a stencil by 2 / width times as much.
        change = tangents[0][..., None] * (2 / fit.width) if isinstance(fit, Stencil) else tangents[0]
        slope = evaluate(slopes, *points)
        # In reverse mode, an infinite slope would make the gradient of every other weight NaN.
        return value(*points), jnp.where(jnp.isinf(slope), 0, slope) * change

    value = jax.custom_jvp(lambda x: evaluate(values, x))
    value.defjvp(rule)
    chosen = (lambda x: evaluate(slopes, x)) if flag(derivative, "derivative") else value
    if fill is not None:
        chosen = _filled(chosen, float(checked_fill(fill)), isinstance(fit, Stencil))
    compiled = jax.jit(chosen)
    return lambda x: compiled(_real(x))


def _is_outside(x: Any, is_offset: bool) -> Any:
    # A radius may be four steps of its own precision past the rim.
    return (x < 0) | (x > 1) if is_offset else jnp.abs(x) > 1 + 4 * np.finfo(x.dtype).eps


def _nan_outside(x: Any, is_offset: bool) -> Any:
    """The points, with NaN for those outside. It is a factor, and not a choice, so that every derivative is NaN too."""
    return x * jnp.where(_is_outside(x, is_offset) | jnp.isnan(x), np.nan, 1).astype(x.dtype)


def _filled(function: Callable[[Any], Any], fill: float, is_stencil: bool) -> Callable[[Any], Any]:
    def filled(x: Any) -> Any:
        is_outside = _is_outside(x, is_stencil)
        values = function(jnp.where(is_outside, 0.5, x))
        return jnp.where(is_outside[..., None] if is_stencil else is_outside, fill, values)

    return filled


def _real(x: Any) -> Any:
    array = jnp.asarray(x)
    if jnp.iscomplexobj(array):
        raise TypeError(f"the points must be real numbers, not {array.dtype}")
    return array.astype(jnp.promote_types(jnp.result_type(array, float), jnp.float32))


def _constants(coefficients: Doubles, dtype: np.dtype[Any]) -> Floats:
    # JAX turns subnormal numbers into zero.
    if dtype == np.float32 and np.abs(coefficients).max() < 1e-30:
        raise OverflowError("the function is too small for float32; pass float64")
    return narrowed(coefficients, dtype)


def _horner(terms: Any, x: Any) -> Any:
    """The sum over the last axis of the terms."""
    total = terms[..., -1]
    for power in reversed(range(terms.shape[-1] - 1)):
        total = total * x + terms[..., power]
    return total


def _values(pieces: Pieces, r: Any) -> Any:
    starts, widths = pieces.breaks[:-1], np.diff(pieces.breaks)
    # In float32 a start is the first radius of its piece, and what that leaves over. Each polynomial goes from 0 to 1, so
    # that no coefficient overflows.
    firsts = starts.astype(r.dtype)
    firsts = np.where(firsts < starts, np.nextafter(firsts, r.dtype.type(2)), firsts)
    units = 2.0 ** np.ceil(np.log2(np.maximum(widths, 1e-30)))
    terms = _constants(pieces.coefficients * units[:, None] ** np.arange(pieces.coefficients.shape[1]), r.dtype)
    rows = jnp.asarray(np.column_stack([firsts, firsts - starts, 1 / units, terms]).astype(r.dtype))

    r = _nan_outside(r, is_offset=False)
    magnitude = jnp.where(r < 0, -r, r)
    # Just past the rim, the value and its derivatives are those of the rim.
    size = magnitude - jax.lax.stop_gradient(jnp.maximum(magnitude - 1, 0))
    row = _looked_up(rows, firsts[1:], jax.lax.stop_gradient(size))
    values = _horner(row[..., 3:], (size - row[..., 0] + row[..., 1]) * row[..., 2])
    return jnp.where(r < 0, -values, values) if pieces.is_odd else values


def _looked_up(rows: Any, breaks: Floats, sizes: Any) -> Any:
    """The row of the piece that holds each size."""
    sharding = jax.typeof(sizes).sharding if hasattr(jax.sharding, "auto_axes") else None
    if sharding is None or not sharding.mesh.explicit_axes:
        return rows[jnp.searchsorted(breaks, sizes, side="right", method="scan_unrolled")]

    # Over the explicit axes of a mesh, JAX must be told that what is gathered is sharded as the sizes are.
    def gathered(array: Any, places: Any) -> Any:
        return jnp.asarray(array).at[places].get(out_sharding=sharding)

    steps = [1 << bit for bit in reversed(range(len(breaks).bit_length()))]
    padded, places = np.pad(breaks, (1, sum(steps) - len(breaks)), constant_values=np.inf), jnp.zeros_like(sizes, int)
    for step in steps:
        places = jnp.where(sizes >= gathered(padded, places + step), places + step, places)
    return gathered(rows, places)


def _rows(pieces: Pieces, t: Any) -> Any:
    width = len(pieces.coefficients)
    terms = np.expand_dims(_constants(pieces.coefficients, t.dtype), tuple(range(t.ndim)))
    offsets = _nan_outside(t, is_offset=True)[..., None]
    z = 2 * offsets - 1
    weights = _horner(terms[..., ::2], z * z) + z * _horner(terms[..., 1::2], z * z)
    if not pieces.edge_power:
        return weights

    # The outer weights have a power of their depth inside the rim. At the rim it must not be differentiated.
    cells = np.arange(width).reshape(terms.shape[:-1])
    depths = jnp.where(cells == 0, offsets, jnp.where(cells == width - 1, 1 - offsets, 1))
    is_at_rim = depths == 0
    at_rim = jax.lax.stop_gradient(weights) * (0 if pieces.edge_power > 0 else np.inf)
    return jnp.where(is_at_rim, at_rim, weights * jnp.where(is_at_rim, 1, depths) ** pieces.edge_power)
