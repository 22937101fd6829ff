"""Makes the arrays that the native module fills, in the precision of the input."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gpsf._inputs import Doubles, Floats, real

# It takes flat inputs, and writes the flat values, which are not initialised.
Writer = Callable[[Doubles, Doubles], None]

# The numbers that are evaluated with no array.
SCALARS = frozenset({float, np.float64})


def narrowed(values: Doubles, dtype: np.dtype[Any]) -> Floats:
    """The values in the precision `dtype`, and as a scalar if they have no axes."""
    if dtype == np.float64:
        return values[()]
    try:
        with np.errstate(over="raise", under="ignore"):
            return values.astype(dtype)[()]
    except FloatingPointError:
        raise OverflowError("a value is too large for float32; pass float64") from None


def written(write: Writer, inputs: Floats, shape: tuple[int, ...]) -> Floats:
    """An array of `shape`, computed in float64."""
    values = np.empty(shape)
    write(inputs.astype(np.float64, copy=False).reshape(-1), values.reshape(-1))
    return narrowed(values, inputs.dtype)


def each(write: Writer, inputs: ArrayLike, name: str) -> Floats:
    """One value for each input."""
    array = real(inputs, name)
    return written(write, array, array.shape)
