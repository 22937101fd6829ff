"""Makes the arrays that the native module fills, in the precision of the input."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf._inputs import Floats, real

Fill = Callable[[NDArray[np.float64], NDArray[np.float64]], None]

# The numbers that are evaluated with no array.
SCALARS = frozenset({float, np.float64})


def filled(fill: Fill, inputs: Floats, shape: tuple[int, ...]) -> Floats:
    """An array of `shape`, computed in float64."""
    values = np.empty(shape)
    fill(inputs.astype(np.float64, copy=False).reshape(-1), values.reshape(-1))
    if inputs.dtype == np.float64:
        return values[()]
    try:
        with np.errstate(over="raise", under="ignore"):
            return values.astype(inputs.dtype)[()]
    except FloatingPointError:
        raise OverflowError("a value is too large for float32; pass float64") from None


def each(fill: Fill, inputs: ArrayLike, name: str) -> Floats:
    """One value for each input."""
    array = real(inputs, name)
    return filled(fill, array, array.shape)
