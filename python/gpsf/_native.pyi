from collections.abc import Callable
from os import PathLike
from typing import Any, ClassVar, Final, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from gpsf._tables import Basis

_Doubles: TypeAlias = NDArray[np.float64]
_Floats: TypeAlias = NDArray[np.floating[Any]]

__version__: str

@final
class Quantity:
    VALUE: ClassVar[Quantity]
    DERIVATIVE: ClassVar[Quantity]
    WEIGHTED: ClassVar[Quantity]
    WEIGHTED_DERIVATIVE: ClassVar[Quantity]

@final
class Reach:
    BALL: ClassVar[Reach]
    SPACE: ClassVar[Reach]

@final
class Side:
    SPACE: ClassVar[Side]
    FOURIER: ClassVar[Side]

@final
class Shape:
    DISK: ClassVar[Shape]
    BALL: ClassVar[Shape]

@final
class Direction:
    ANALYSIS: ClassVar[Direction]
    SYNTHESIS: ClassVar[Direction]

@final
class Kind:
    EIGENVALUE: ClassVar[Kind]
    ANGULAR: ClassVar[Kind]
    RADIAL: ClassVar[Kind]

@final
class Rule:
    nodes: Final[_Doubles]
    weights: Final[_Doubles]

@final
class Radial:
    dimension: Final[int]
    bandlimit: Final[float]
    order: Final[int]
    index: Final[int]
    chi: Final[float]
    gamma: Final[float]
    beta: Final[float]
    alpha: Final[complex]
    nu: Final[complex]
    leakage: Final[float]
    log10_gamma: Final[float]
    log10_nu: Final[float]
    log10_leakage: Final[float]
    rim_value: Final[float]
    log10_rim_value: Final[float]
    def coefficients(self) -> _Doubles: ...
    def evaluate(self, quantity: Quantity, reach: Reach, radii: _Doubles, values: _Doubles) -> None: ...
    def at(self, quantity: Quantity, r: float) -> _Floats | None: ...
    def second_derivative(self, radii: _Doubles, values: _Doubles) -> None: ...
    def integral(self, radii: _Doubles, values: _Doubles) -> None: ...
    def fourier_transform(self, reach: Reach, frequencies: _Doubles, values: _Doubles) -> None: ...
    def psi(self, side: Side, reach: Reach, points: _Doubles, values: _Doubles) -> None: ...

@final
class Family:
    def __len__(self) -> int: ...
    def radial(self, index: int) -> Radial: ...
    def evaluate(self, quantity: Quantity, radii: _Doubles, rows: _Doubles) -> None: ...

@final
class Piecewise:
    def __new__(cls, radial: Radial, tolerance: float) -> Piecewise: ...
    def at(self, quantity: Quantity, r: float) -> _Floats | None: ...
    def evaluate(self, quantity: Quantity, radii: _Doubles, output: _Doubles) -> None: ...
    def evaluate_single(self, quantity: Quantity, radii: _Floats, output: _Floats) -> bool: ...

@final
class Stencil:
    width: Final[int]
    def __new__(cls, radial: Radial, width: int, tolerance: float) -> Stencil: ...
    def evaluate(self, quantity: Quantity, offsets: _Doubles, weights: _Doubles) -> None: ...
    def evaluate_single(self, quantity: Quantity, offsets: _Floats, weights: _Floats) -> bool: ...

@final
class Table:
    def __new__(cls, bytes: bytes | None) -> Table: ...
    @staticmethod
    def read(path: str | PathLike[str]) -> Table: ...
    def bases(self) -> list[tuple[int, float]]: ...
    def bandlimit_for_leakage(self, dimension: int, order: int, index: int, leakage: float) -> float: ...
    def bandlimit_for_rim_value(self, dimension: int, order: int, index: int, value: float) -> float: ...

@final
class Grid:
    def __new__(cls, shape: Shape, size: int, bandlimit: float | None, truncation: float) -> Grid: ...
    @property
    def bandlimit(self) -> float: ...
    @property
    def count(self) -> int: ...
    def indices(self) -> NDArray[np.int64]: ...
    def transform(self, direction: Direction, input: _Floats, output: _Floats) -> None: ...
    def rotate(self, coefficients: _Floats, angles: _Doubles) -> None: ...

def harmonic_count(dimension: int, order: int) -> int: ...
def orders(basis: Basis) -> list[int]: ...
def radials(basis: Basis, order: int, index: int | None) -> list[Radial]: ...
def family(basis: Basis, order: int) -> Family | None: ...
def export(phi: Radial, arguments: dict[str, Any], path: str | PathLike[str]) -> None: ...
def special(kind: Kind, n: _Doubles, c: _Doubles, x: _Doubles) -> _Doubles: ...
def radial_rule(dimension: int, bandlimit: float, nodes: int | None, tolerance: float | None) -> Rule: ...
def ball_rule(dimension: int, bandlimit: float, nodes: int | None, tolerance: float | None) -> Rule: ...
def generate(
    grid: dict[str, Any], path: str | PathLike[str], max_size: int | None, warn: Callable[[str], None]
) -> None: ...
