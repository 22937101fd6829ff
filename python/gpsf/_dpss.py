"""The discrete prolate spheroidal sequences."""

from fractions import Fraction
from functools import partial
from typing import Any, Literal, SupportsIndex, overload

import numpy as np

from gpsf import _native
from gpsf._inputs import Doubles, flag, real, whole
from gpsf._memory import check_room

_Norm = Literal[2, "approximate", "subsample"] | None


@overload
def dpss(
    M: int,
    NW: float,
    Kmax: SupportsIndex | None = None,
    sym: bool = True,
    norm: _Norm = None,
    return_ratios: Literal[False] = False,
    *,
    first: SupportsIndex = 0,
) -> Doubles: ...
@overload
def dpss(
    M: int,
    NW: float,
    Kmax: SupportsIndex | None = None,
    sym: bool = True,
    norm: _Norm = None,
    return_ratios: bool = False,
    *,
    first: SupportsIndex = 0,
    xp: Any = None,
    device: Any = None,
) -> Any: ...
def dpss(
    M: int,
    NW: float,
    Kmax: SupportsIndex | None = None,
    sym: bool = True,
    norm: _Norm = None,
    return_ratios: bool = False,
    *,
    first: SupportsIndex = 0,
    xp: Any = None,
    device: Any = None,
) -> Any:
    """Compute discrete prolate spheroidal sequences (DPSS), the tapers of multitaper spectra.

    It replaces ``scipy.signal.windows.dpss``, and has the same arguments, defaults, signs and shapes. The error is at
    most 1e-12 of a taper's maximum, at any length. Tapers are exactly symmetric or antisymmetric.

    Parameters
    ----------
    M : int
        The number of samples, up to 1e8.
    NW : float
        The time-bandwidth product: the band reaches ``NW / M`` cycles per sample. It is positive, below M / 2,
        and at most 32,000.
    Kmax : int, optional
        The number of tapers, up to M and up to 64,000. Without it, the result is the first taper alone. It counts from
        taper 0 even with ``first``, so for a block of tapers it is ``first + count``.
    sym : bool, optional
        If false, the tapers are periodic: they are those of M + 1 samples, less their last sample.
    norm : {2, "approximate", "subsample"}, optional
        With 2, each taper has unit norm. The others scale all tapers by one factor, so that the largest sample is 1.
        For an even length the peak lies between two samples. "approximate" then multiplies by ``M^2 / (M^2 + NW)``,
        and "subsample" finds the peak by interpolation. The default is 2 if Kmax is given, and else "approximate".
    return_ratios : bool, optional
        If true, also return the share of each taper's energy that lies in the band, to within 1e-14.
    first : int, optional
        The index of the first taper to return, so that the result is ``dpss(M, NW, Kmax)[first:]``. The earlier tapers
        are not computed. It needs ``norm=2``, because the other scales depend on them.
    xp : module, optional
        The array library of the results, such as ``jax.numpy``. The default is NumPy.
    device : optional
        The device of that library on which to put the results.

    Returns
    -------
    tapers : numpy.ndarray
        The shape is ``(Kmax - first, M)``, or ``(M,)`` without Kmax. As in SciPy, an M of 0 or 1 gives ``np.ones(M)``.
    ratios : numpy.ndarray
        One for each taper, if they were asked for. Without Kmax it has no axes.

    Raises
    ------
    ValueError
        If an argument is outside its limits.
    MemoryError
        If the result would not fit in memory.

    Examples
    --------
    >>> import gpsf
    >>> tapers, ratios = gpsf.dpss(512, 2.5, 4, return_ratios=True)
    >>> tapers.shape, ratios.round(4).tolist()
    ((4, 512), [1.0, 0.9998, 0.9962, 0.9521])
    """
    if xp is not None or device is not None:
        # Older releases of NumPy and JAX take no device.
        convert = partial((xp or np).asarray, **({} if device is None else {"device": device}))
        results = dpss(M, NW, Kmax, sym, norm, return_ratios, first=first)
        return tuple(map(convert, results)) if return_ratios else convert(results)
    if norm is None:
        norm = "approximate" if Kmax is None else 2
    if norm not in (2, "approximate", "subsample"):
        raise ValueError(f"norm must be 2, 'approximate' or 'subsample', not {norm!r}")
    if isinstance(NW, Fraction):
        NW = float(NW)
    for name, number in ("M", M), ("NW", NW):
        if not isinstance(number, int) and real(number, name).ndim:
            raise TypeError(f"{name} must be one number, and is an array")
    if not (M >= 0 and float(M).is_integer()):
        raise ValueError(f"the length M must be a whole number that is not negative, not {M!r}")
    length, is_symmetric, wants_ratios = whole(int(M), "M"), flag(sym, "sym"), flag(return_ratios, "return_ratios")
    start, end = whole(first, "first"), 1 if Kmax is None or length <= 1 else whole(Kmax, "Kmax")
    if start and start >= end:
        raise ValueError(
            f"first={start} must be less than Kmax and than the length M={length}; for a block, give Kmax = first + count"
        )
    if start and norm != 2:
        raise ValueError(f"first={start} needs norm=2, because norm={norm!r} takes its scale from the earlier tapers")
    if length <= 1:
        return (np.ones(length), 1.0 if Kmax is None else np.ones(1)) if wants_ratios else np.ones(length)

    # A periodic taper is cut from a longer one, but these two limits go by M.
    if not 0 < end <= length:
        raise ValueError(f"Kmax={end} must be from 1 to the length M={length}")
    if length / 2 <= NW:
        raise ValueError(f"NW={NW} must be less than M/2 = {length / 2}")
    extended = length if is_symmetric else length + 1
    _native.check_dpss(extended, NW, end)

    advice = "ask for a block of them at a time, with first= and Kmax"
    check_room(8 * (end - start) * extended, f"an array of {end - start} tapers", advice)
    rows = np.zeros((end - start, extended))
    is_subsample = None if norm == 2 else norm == "subsample"
    ratios = np.array(_native.dpss(extended, NW, start, is_subsample, wants_ratios, rows.reshape(-1)))
    chosen = 0 if Kmax is None else slice(None)
    return (rows[chosen, :length], ratios[chosen, ...]) if wants_ratios else rows[chosen, :length]
