"""Puts the numbers of a pickle under a checksum.

Tables, functions and spans have checksums of their own. They stay outside the seal, so that a pickle of many objects
holds each of them once. Pickles refer to `rebuild` and to ``_sealed`` by name, so neither may be renamed.
"""

import pickle
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

_PLAIN = (int, float, tuple, list, np.ndarray, np.generic, np.dtype)


def _checksum(contents: bytes) -> bytes:
    return zlib.crc32(contents).to_bytes(4, "little")


def _seal(data: object) -> bytes:
    contents = pickle.dumps(data, protocol=4)
    return _checksum(contents) + contents


def _unseal(sealed: bytes) -> Any:
    checksum, contents = sealed[:4], sealed[4:]
    if checksum != _checksum(contents):
        raise ValueError("the pickle is damaged: its checksum does not match its contents")
    return pickle.loads(contents)


def sealed_call(make: Callable[..., Any], shared: tuple[Any, ...], *arguments: Any, **options: Any) -> tuple[Any, ...]:
    """What ``__reduce__`` returns for ``make(*shared, *arguments, **options)``."""
    return rebuild, (make, shared, _seal((arguments, options)))


def rebuild(make: Callable[..., Any], shared: tuple[Any, ...], sealed: bytes) -> Any:
    """Makes the call that `sealed_call` recorded."""
    arguments, options = _unseal(sealed)
    return make(*shared, *arguments, **options)


class SealedAttributes:
    """A base for a class that is pickled by its attributes. Those that are plain data are sealed."""

    def __getstate__(self) -> dict[str, Any]:
        plain = {name: value for name, value in vars(self).items() if isinstance(value, _PLAIN)}
        others = {name: value for name, value in vars(self).items() if name not in plain}
        return {**others, "_sealed": _seal(plain)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # A pickle of an earlier release has no seal.
        if "_sealed" in state:
            vars(self).update(_unseal(vars(self).pop("_sealed")))
