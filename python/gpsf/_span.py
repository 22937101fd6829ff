"""The whole basis at any points."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _least_squares, _native
from gpsf._columns import Columns, columns_of, refuse_rows
from gpsf._inputs import Doubles, Floats, Numbers, leading_shape, real
from gpsf._native import PointQuantity
from gpsf._outputs import Points, points_of, written
from gpsf._outside import writer

# A fit holds about three square matrices of its size, which comes to 10 GB here.
_MAX_FITTED = 20_000
_DOUBLE = np.dtype(np.float64)


class Span:
    """Every function ``psi`` of one dimension and bandlimit whose eigenvalue ``|nu|`` is large enough.

    Get one from `Basis.span`, `DiskBasis.span` or `BallBasis.span`. The functions are real, and orthonormal on the
    unit ball with the weight of their basis. They are ordered by the angular order N, then the radial index n, and
    then the harmonic m. Large arrays of points are evaluated on every core.

    Examples
    --------
    >>> import gpsf
    >>> gpsf.Basis(2, 10).span(min_nu=1e-4)
    <Span of 113 functions, with dimension=2, bandlimit=10.0>
    """

    def __init__(self, native: _native.Span) -> None:
        self._native = native

    def __repr__(self) -> str:
        weight = f", weight={self.weight}" if self.weight else ""
        return f"<Span of {self.count} functions, with dimension={self.dimension}, bandlimit={self.bandlimit}{weight}>"

    @property
    def dimension(self) -> int:
        """The dimension D of the ball."""
        return self._native.dimension

    @property
    def bandlimit(self) -> float:
        """The bandlimit c."""
        return self._native.bandlimit

    @property
    def weight(self) -> float:
        """The exponent mu of the weight ``(1 - r^2)^mu``. It is 0 if there is no weight."""
        return self._native.weight

    @property
    def count(self) -> int:
        """The number of functions."""
        return self._native.count

    @property
    def indices(self) -> NDArray[np.int64]:
        """The angular order N, radial index n and harmonic m of each function, with shape ``(count, 3)``.

        The number m is the position of the harmonic on the last axis of the result of `Radial.psi`.
        """
        indices = np.zeros((self.count, 3), np.int64)
        self._native.indices(indices.reshape(-1))
        return indices

    @property
    def abs_nu(self) -> Doubles:
        """The eigenvalue ``|nu|`` of each function. With no weight, its square is the share of the energy in the band."""
        values = np.zeros(self.count)
        self._native.abs_nu(values)
        return values

    def matrix(self, points: ArrayLike, *, fill: float | None = None) -> Floats:
        """Evaluate every function at every point.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        fill : float, optional
            The value to return outside the ball.

        Returns
        -------
        numpy.ndarray
            The values, with shape ``(..., count)``.

        Raises
        ------
        ValueError
            If the last axis does not have length D, or if a point is NaN or outside the ball.
        MemoryError
            If the matrix would not fit in memory. `field` and `adjoint` multiply by it without storing it.

        Examples
        --------
        >>> import gpsf
        >>> gpsf.Basis(2, 10).span(1e-4).matrix([[0.1, 0.2], [0.0, 0.5], [0.3, 0.3]]).shape
        (3, 113)
        """
        return self._in_the_ball(PointQuantity.VALUE, points, fill, (self.count,))

    def gradient_matrix(self, points: ArrayLike, *, fill: float | None = None) -> Floats:
        """Evaluate the Cartesian gradient of every function at every point.

        It takes the same arguments as `matrix`.

        Returns
        -------
        numpy.ndarray
            The gradients, with shape ``(..., count, D)``.

        Examples
        --------
        >>> import gpsf
        >>> gpsf.Basis(2, 10).span(1e-4).gradient_matrix([0.0, 0.0]).shape
        (113, 2)
        """
        return self._in_the_ball(PointQuantity.GRADIENT, points, fill, (self.count, self.dimension))

    def adjoint(self, points: ArrayLike, values: ArrayLike) -> Numbers:
        """Compute ``matrix(points).T @ values``, without storing the matrix.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        values : array_like
            A real or complex number for each point. Several sets of values go on further axes, after those of the points.

        Returns
        -------
        numpy.ndarray
            The sums, in double precision, with shape ``(count,)`` and then any further axes of ``values``.

        Raises
        ------
        ValueError
            If a shape is wrong, a point is NaN or outside the ball, or a value is not finite.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> span, points = gpsf.Basis(2, 10).span(1e-4), [[0.1, 0.2], [0.0, 0.5]]
        >>> np.allclose(span.adjoint(points, [1, 2]), span.matrix(points).T @ [1, 2])
        True
        """
        rows, columns = self._samples(points, values)
        return columns.restored(self._adjoint(rows, columns.matrix), _DOUBLE)

    def field(self, coefficients: ArrayLike) -> "Field":
        """Add up the functions, each times its coefficient.

        Parameters
        ----------
        coefficients : array_like
            Real or complex numbers, with shape ``(count,)``. For a field with several components, add further axes,
            as in ``(count, 3)``.

        Returns
        -------
        Field
            The sum, whose values are ``matrix(points) @ coefficients``.

        Raises
        ------
        ValueError
            If the first axis does not have length `count`, or if a coefficient is not finite.

        Examples
        --------
        >>> import gpsf
        >>> span = gpsf.Basis(2, 10).span(1e-4)
        >>> span.field(span.abs_nu)([[0.1, 0.2], [0.0, 0.5]]).shape
        (2,)
        """
        return Field(self, coefficients)

    def project(self, function: Callable[[Doubles], ArrayLike], *, bandlimit: float | None = None) -> "Field":
        """Find the field that is nearest to a function over the ball, by quadrature.

        The distance is the root mean square of the difference, with the weight of the basis. D must be 1, 2 or 3.

        Parameters
        ----------
        function : callable
            It is called once, with points of shape ``(samples, D)``. It returns real or complex values with shape
            ``(samples,)``, or with further axes for several components.
        bandlimit : float, optional
            The largest frequency in the function, which the quadrature must resolve. The default is that of the span.
            Raise it for a function that has sharper features than the span.

        Returns
        -------
        Field
            The projection. Its coefficients are the inner products of the function with those of the span.

        Raises
        ------
        ValueError
            If D is above 3, or if the function returns the wrong shape or a value that is not finite.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> wave = gpsf.Basis(2, 10).span().project(lambda x: np.cos(x @ [3, 4]))
        >>> round(float(wave([0.2, 0.1])), 6), round(float(np.cos(1)), 6)
        (0.540302, 0.540302)
        """
        nodes, weights = self._native.projection_rule(self.bandlimit if bandlimit is None else bandlimit)
        nodes = nodes.reshape(-1, self.dimension)
        columns = columns_of(function(nodes.copy()), weights.shape, "function's values", "point")
        return Field(self, columns.restored(self._adjoint(nodes, weights[:, None] * columns.matrix), _DOUBLE))

    def fit(self, points: ArrayLike, values: ArrayLike, noise: ArrayLike) -> "Field":
        """Find the most probable field, given noisy samples of it at any points of the ball.

        The field is taken to be random, with a flat spectrum in the band and the mean square of the samples. So this is
        Gaussian-process regression, at a cost that is linear in the number of samples. With a weight, the spectrum
        has the shape of that weight. There may be fewer samples than functions, and points may repeat.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        values : array_like
            A real or complex sample at each point. Several sets of samples go on further axes, after those of the
            points. Each set is fitted as if it were alone, but they share most of the work.
        noise : float or array_like
            The standard deviation of the noise, for all samples or for the one at each point. It must be positive. For
            exact samples, give the size of their rounding errors, or of what the span leaves out. Leave out a bad
            sample instead of giving it a huge noise, because it would still count towards the mean square.

        Returns
        -------
        Field
            The fit. It has a component for each set of samples.

        Raises
        ------
        ValueError
            If there are no samples, a shape is wrong, a point is NaN or outside the ball, a value is not finite, or a
            noise is not positive. Also if the span has over 20,000 functions; solve such a problem by iteration,
            with `field` and `adjoint`.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> x = np.linspace(-1, 1, 50)
        >>> wave = gpsf.Basis(1, 10).span().fit(x[:, None], np.cos(5 * x), noise=1e-6)
        >>> round(float(wave([0.2])), 4), round(float(np.cos(1)), 4)
        (0.5403, 0.5403)
        """
        if self.count > _MAX_FITTED:
            raise ValueError(
                f"the span has {self.count} functions, which is too large for a dense fit; the limit is {_MAX_FITTED}. "
                "Use field and adjoint inside scipy.sparse.linalg.lsqr, as the guide to scattered samples shows"
            )
        rows, columns = self._samples(points, values)
        if len(rows) == 0:
            raise ValueError("there are no samples to fit")
        deviations = _deviations(noise, np.shape(points)[:-1])
        self._native.check_points(rows.reshape(-1))

        # The unknowns are the coefficients over their prior deviations, for a field whose mean square is 1.
        prior, precisions = self._prior(), deviations.min() / deviations
        sizes = _root_mean_squares(columns)
        targets = precisions * (columns.matrix / sizes)

        def block(part: slice) -> Doubles:
            matrix = np.asarray(self.matrix(rows[part]), np.float64)
            matrix *= prior.T
            matrix *= precisions[part]
            return matrix

        def descent(unknowns: Doubles, which: NDArray[np.intp]) -> Doubles:
            misses = targets[:, which] - precisions * Field(self, prior * unknowns)(rows)
            return prior * self._adjoint(rows, precisions * misses)

        with np.errstate(over="ignore", under="ignore"):
            norm, dampings = float(np.linalg.norm(precisions)), deviations.min() / sizes
            unknowns = _least_squares.solve(_least_squares.Problem(self.count, block, descent, norm, targets, dampings))
        return Field(self, columns.restored(prior * unknowns * sizes, _DOUBLE))

    def _prior(self) -> Doubles:
        """The deviation of each coefficient in a random field whose mean square is 1, as a column."""
        half, mu = self.dimension / 2, self.weight
        log_volume = half * math.log(math.pi) + math.lgamma(mu + 1) - math.lgamma(half + mu + 1)
        return self.abs_nu[:, None] * math.exp(half * math.log(2 * math.pi / self.bandlimit) - log_volume / 2)

    def _points(self, points: ArrayLike, *, extend: bool = False) -> tuple[Points, tuple[int, ...]]:
        """The points, and their axes before that of the coordinates."""
        given = points_of(points, "points", extend=extend, coordinates=self.dimension)
        if self.dimension == 1 and given.doubles.shape[-1:] != (1,):
            raise ValueError(f"points has the shape {given.doubles.shape}, and must have (..., 1); pass x[..., None]")
        return given, leading_shape(given.doubles, (self.dimension,), "points")

    def _samples(self, points: ArrayLike, values: ArrayLike) -> tuple[Doubles, Columns]:
        given, stack = self._points(points)
        return given.doubles.reshape(-1, self.dimension), columns_of(values, stack, "values", "point")

    def _in_the_ball(
        self, wanted: PointQuantity, points: ArrayLike, fill: float | None, each: tuple[int, ...]
    ) -> Floats:
        write = writer(lambda _, *arrays: self._native.matrix(wanted, *arrays), False, fill, coordinates=self.dimension)
        given, stack = self._points(points)
        return written(write, given, (*stack, *each))

    def _adjoint(self, rows: Doubles, matrix: Doubles) -> Doubles:
        sums = np.zeros((matrix.shape[1], self.count))
        for values, column in zip(matrix.T, sums, strict=True):
            self._native.adjoint(rows.reshape(-1), np.ascontiguousarray(values), column)
        return sums.T


def _deviations(noise: ArrayLike, stack: tuple[int, ...]) -> Doubles:
    """The noise of each sample, as a column."""
    given = real(noise, "noise").astype(np.float64)
    if given.shape not in ((), stack):
        raise ValueError(
            f"noise has the shape {given.shape}, and must be one number or have the shape {stack}; "
            "fit sets of samples with different noises one at a time"
        )
    deviations = np.broadcast_to(given, stack).reshape(-1, 1)
    is_bad = ~((deviations > 0) & np.isfinite(deviations))
    if given.ndim == 0 and is_bad.any():
        raise ValueError(f"noise must be positive and finite, and is {given}")
    refuse_rows(is_bad, deviations, "each noise must be positive and finite")
    return deviations


def _root_mean_squares(columns: Columns) -> Doubles:
    """That of each set of samples, or 1 if they are all zero. Both parts of a complex set get that of its modulus."""
    parts = 1 + columns.is_complex
    sets = np.vstack(np.hsplit(columns.matrix, parts))
    largest = np.where(sets.any(axis=0), np.abs(sets).max(axis=0), 1.0)
    shares = np.sqrt(parts * np.mean((sets / largest) ** 2, axis=0))
    return np.tile(largest * np.where(shares > 0, shares, 1.0), parts)


class Field:
    """A sum of the functions of a `Span`, from `Span.field`, `Span.project` or `Span.fit`.

    Each point takes one pass over the field's Zernike coefficients, so its cost grows as ``c^D``. Large arrays of
    points are evaluated on every core.

    Examples
    --------
    >>> import numpy as np
    >>> import gpsf
    >>> wave = gpsf.Basis(2, 10).span().project(lambda x: np.sin(x @ [3, 4]))
    >>> wave.gradient([0.0, 0.0]).round(5).tolist()
    [3.0, 4.0]
    """

    def __init__(self, span: Span, coefficients: ArrayLike) -> None:
        self._span = span
        self._columns = columns_of(coefficients, (span.count,), "coefficients", "function")
        self._natives = [span._native.field(np.ascontiguousarray(column)) for column in self._columns.matrix.T]

    def __reduce__(self) -> tuple[Any, ...]:
        return Field, (self.span, self.coefficients)

    def __repr__(self) -> str:
        return f"<Field of {self.span}>"

    @property
    def span(self) -> Span:
        """The functions that it is a sum of."""
        return self._span

    @property
    def coefficients(self) -> Numbers:
        """A copy of the coefficients, with shape ``(count,)`` and then any axes of the components."""
        return self._columns.restored(self._columns.matrix.copy(), _DOUBLE)

    def __call__(self, points: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Numbers:
        """Evaluate the field.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        extend : bool, optional
            If true, accept points outside the ball too. There each function grows to about ``1 / |nu|`` times its size
            inside, and so does any error in its coefficient.
        fill : float, optional
            The value to return outside the ball. It cannot be combined with ``extend``.

        Returns
        -------
        numpy.ndarray
            The values, with shape ``(...)`` and then any axes of the components.

        Raises
        ------
        ValueError
            If the last axis does not have length D, or if a point is NaN or out of range.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> wave = gpsf.Basis(2, 10).span().project(lambda x: np.cos(x @ [3, 4]))
        >>> wave([[0.0, 0.0], [1.0, 1.0]], fill=0).round(6).tolist()
        [1.0, 0.0]
        """
        return self._evaluate(PointQuantity.VALUE, points, extend, fill, ())

    def gradient(self, points: ArrayLike, *, extend: bool = False, fill: float | None = None) -> Numbers:
        """Evaluate the Cartesian gradient of the field.

        It takes the same arguments as a call of the field.

        Returns
        -------
        numpy.ndarray
            The gradients. They have the shape of the values, and then an axis of length D.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> span = gpsf.Basis(3, 5).span()
        >>> span.field(span.abs_nu).gradient(np.zeros((7, 3))).shape
        (7, 3)
        """
        return self._evaluate(PointQuantity.GRADIENT, points, extend, fill, (self.span.dimension,))

    def _evaluate(
        self, wanted: PointQuantity, points: ArrayLike, extend: bool, fill: float | None, each: tuple[int, ...]
    ) -> Numbers:
        given, stack = self.span._points(points, extend=extend)
        results = np.empty((len(self._natives), math.prod(stack) * math.prod(each)))
        for at, (native, result) in enumerate(zip(self._natives, results, strict=True)):
            is_imaginary = self._columns.is_complex and 2 * at >= len(results)
            constant = 0.0 if is_imaginary and fill is not None else fill
            write = writer(partial(native.evaluate, wanted), extend, constant, coordinates=self.span.dimension)
            write(given.doubles.reshape(-1), result)
        by_point = np.moveaxis(results.reshape(len(results), *stack, *each), 0, len(stack))
        return self._columns.restored(by_point, given.dtype, trailing=len(each))
