"""The whole basis at any points."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf import _fitted, _native
from gpsf._columns import columns_of
from gpsf._field import Field  # Pickles look for it in this module too.
from gpsf._fitted import FittedField
from gpsf._fitting import concentration, samples
from gpsf._fitting.model import check_size
from gpsf._inputs import Doubles, Floats, Numbers, flag, leading_shape, whole
from gpsf._native import PointQuantity, Reach
from gpsf._outputs import Points, points_of, written
from gpsf._outside import writer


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

    @property
    def nu(self) -> NDArray[np.complex128]:
        """The eigenvalue ``nu`` of each function, with its phase ``i^N (-1)^n``. See `Radial.nu`."""
        values = np.zeros(self.count, np.complex128)
        self._native.nu(values)
        return values

    @property
    def alpha(self) -> NDArray[np.complex128]:
        """The eigenvalue ``alpha`` of each function, with its phase ``i^N (-1)^n``.

        The integral of ``exp(i c x.t) psi(t)`` over the points t of the ball, with the weight of the basis, is
        ``alpha psi(x)``. So ``span.field(span.alpha * field.coefficients)(-k / c)`` is the Fourier transform of a
        field at the wave vectors k, with NumPy's sign ``exp(-i k.t)``.
        """
        values = np.zeros(self.count, np.complex128)
        self._native.alpha(values)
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
        given, stack = self._points(points)
        columns = columns_of(values, stack, "values", "point")
        sums = np.zeros((columns.matrix.shape[1], self.count))
        for column, sum_ in zip(columns.matrix.T, sums, strict=True):
            self._native.adjoint(given.doubles.reshape(-1), np.ascontiguousarray(column), sum_)
        return columns.restored(sums.T)

    def field(self, coefficients: ArrayLike) -> Field:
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

    def project(self, function: Callable[[Doubles], ArrayLike], *, bandlimit: float | None = None) -> Field:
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
        nodes, weights, radii = self._native.projection_rule(self.bandlimit if bandlimit is None else bandlimit)
        values = function(nodes.reshape(-1, self.dimension).copy())
        columns = columns_of(values, weights.shape, "function's values", "point")
        sums = np.zeros((self.count, columns.matrix.shape[1]))
        for at, column in enumerate(columns.matrix.T):
            sums[:, at] = self._native.adjoint_on_rule(nodes, radii, weights * column)
        return Field(self, columns.restored(sums))

    def fit(
        self,
        points: ArrayLike,
        values: ArrayLike,
        noise: ArrayLike | None = None,
        *,
        scale: float | Literal["estimate"] | None = None,
        covariance: bool = False,
    ) -> FittedField:
        """Find the most probable field, given noisy samples of it at any points of the ball.

        The field is taken to be random, with a mean of zero, a flat spectrum in the band and the root mean square
        ``scale``. So this is Gaussian-process regression, at a cost that is linear in the number of samples. With a
        weight, the spectrum has the shape of that weight. There may be fewer samples than functions, and points may
        repeat.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        values : array_like
            A real or complex sample at each point. Several sets of samples go on further axes, after those of the
            points. Each set is fitted as if it were alone, but they share most of the work.
        noise : float or array_like, optional
            The standard deviation of the noise, for all samples or for the one at each point. It must be positive. By
            default it is estimated. The functions that the span leaves out act as noise too, so a noise below their
            size is raised to it, and exact samples may have any tiny noise.
        scale : float or "estimate", optional
            The root mean square of the field. ``"estimate"`` finds the most likely one, and ``np.inf`` gives plain
            least squares. By default it is estimated if the noise is, and is otherwise the root mean square of the
            samples. Every sample counts towards that, so leave out a bad one instead of giving it a huge noise.
        covariance : bool, optional
            If true, the fit keeps a square matrix as large as the span, which `FittedField.std` needs for error bars.

        Returns
        -------
        FittedField
            The fit. It has a component for each set of samples.

        Warns
        -----
        FitWarning
            If the residuals are too large for the noise that was given, or too smooth to be the noise that was estimated.
            Also if what the span leaves out hides how the samples vary.

        Raises
        ------
        ValueError
            If a shape is wrong, a point is NaN or outside the ball, a value is not finite, or a noise or the scale is
            not positive. Also if there are too few samples to estimate the noise or to determine plain least squares,
            or if the span has over 20,000 functions; solve such a problem by iteration, with `field` and `adjoint`.
        MemoryError
            If the work would not fit in memory.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> x = np.linspace(-1, 1, 50)
        >>> wave = gpsf.Basis(1, 10).span().fit(x[:, None], np.cos(5 * x))
        >>> round(float(wave([0.2])), 4), round(float(np.cos(1)), 4)
        (0.5403, 0.5403)
        """
        rows, stack = self._points_of_dense_solve(points)
        given = samples.of_values(rows, stack, values)
        return _fitted.fit(
            self,
            given,
            samples.checked_noise(noise, [stack]),
            samples.checked_scale(scale, "estimate" if noise is None else "mean square"),
            is_gradient=False,
            covariance=flag(covariance, "covariance"),
        )

    def fit_gradients(
        self,
        points: ArrayLike,
        gradients: ArrayLike,
        noise: ArrayLike | None = None,
        scale: float | Literal["estimate"] = "estimate",
        *,
        covariance: bool = False,
    ) -> FittedField:
        """Find the most probable field, given noisy samples of its gradient, such as the slopes of a wavefront.

        Gradients do not determine the constant part of a field, so use only differences of its values, or subtract
        its mean. Its error bars include the uncertainty of that constant. Otherwise this is as `fit`.

        Parameters
        ----------
        points : array_like
            Points in the unit ball, with shape ``(..., D)``.
        gradients : array_like
            The real or complex gradient at each point, with shape ``(..., D)``. Several sets of them go on further
            axes before the last, as `Field.gradient` gives them.
        noise : float or array_like, optional
            The standard deviation of the noise in a coordinate of a gradient: one number, one for each point, or one
            for each coordinate of each point. By default it is estimated.
        scale : float or "estimate", optional
            The root mean square of the field itself, or ``np.inf`` for plain least squares.
        covariance : bool, optional
            If true, the fit keeps what `FittedField.std` needs for error bars.

        Returns
        -------
        FittedField
            The fit. It has a component for each set of gradients.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> x = np.linspace(-1, 1, 50)[:, None]
        >>> wave = gpsf.Basis(1, 10).span().fit_gradients(x, 5 * np.cos(5 * x))
        >>> round(float(wave([0.2]) - wave([0.0])), 4), round(float(np.sin(1)), 4)
        (0.8415, 0.8415)
        """
        rows, stack = self._points_of_dense_solve(points)
        given = samples.of_gradients(rows, stack, gradients)
        return _fitted.fit(
            self,
            given,
            samples.checked_noise(noise, [stack, (*stack, self.dimension)]),
            samples.checked_scale(scale, "estimate"),
            is_gradient=True,
            covariance=flag(covariance, "covariance"),
        )

    def concentrate(self, points: ArrayLike, weights: ArrayLike, count: int | None = None) -> tuple[Doubles, Field]:
        """Find the functions of the band that have the largest share of their energy in a region of the ball.

        These are the Slepian functions of the region. For samples of a series with gaps, they give the best tapers.

        Parameters
        ----------
        points : array_like
            Points in the unit ball that cover the region, with shape ``(..., D)``.
        weights : float or array_like
            The length, area or volume that each point stands for, as in a quadrature rule. None may be negative.
        count : int, optional
            The number of functions. By default, it is all whose ratio the span resolves, which is down to about
            ``min_nu^2``.

        Returns
        -------
        ratios : numpy.ndarray
            The share of each function's energy that lies in the region, from the largest.
        functions : Field
            It has a component for each ratio. They are orthonormal over the region: the sum of ``weights`` times the
            square of one is 1. Each is positive at the first point, in the order of the coordinates, where its size
            reaches half of its root mean square over the region. Functions with equal ratios may mix.

        Raises
        ------
        ValueError
            If a shape is wrong, a point is NaN or outside the ball, a weight is negative, ``count`` is more than the
            region can hold, or the span has over 20,000 functions.
        MemoryError
            If the work would not fit in memory.

        Examples
        --------
        >>> import numpy as np
        >>> import gpsf
        >>> x = (2 * np.arange(100) - 99) / 100
        >>> ratios, functions = gpsf.Basis(1, 2 * np.pi).span().concentrate(x[:, None], 2 / 100, count=3)
        >>> np.allclose(ratios, gpsf.dpss(100, 2, 3, return_ratios=True)[1])
        True
        """
        rows, stack = self._points_of_dense_solve(points)
        wanted = None if count is None else whole(count, "count")
        ratios, coefficients = concentration.concentrate(
            self, rows, concentration.checked_weights(weights, stack, self.dimension), wanted
        )
        return ratios, Field(self, coefficients)

    def _points(self, points: ArrayLike, *, extend: bool = False) -> tuple[Points, tuple[int, ...]]:
        """The points, and their axes before that of the coordinates."""
        given = points_of(points, "points", extend=extend, coordinates=self.dimension)
        if self.dimension == 1 and given.doubles.shape[-1:] != (1,):
            raise ValueError(f"points has the shape {given.doubles.shape}, and must have (..., 1); pass x[..., None]")
        return given, leading_shape(given.doubles, (self.dimension,), "points")

    def _points_of_dense_solve(self, points: ArrayLike) -> tuple[Doubles, tuple[int, ...]]:
        """A row for each point, and the axes that they had."""
        check_size(self)
        given, stack = self._points(points)
        self._native.check_points(Reach.BALL, given.doubles.reshape(-1))
        return given.doubles.reshape(-1, self.dimension), stack

    def _matrix_anywhere(self, rows: Doubles) -> Doubles:
        is_outside = _native.outside_ball(rows.reshape(-1), self.dimension, 1.0)
        matrix, outside = np.asarray(self.matrix(rows, fill=0), np.float64), np.empty((is_outside.sum(), self.count))
        self._native.extended_matrix(rows[is_outside].reshape(-1), outside.reshape(-1))
        matrix[is_outside] = outside
        return matrix

    def _in_the_ball(
        self, wanted: PointQuantity, points: ArrayLike, fill: float | None, each: tuple[int, ...]
    ) -> Floats:
        write = writer(lambda _, *arrays: self._native.matrix(wanted, *arrays), False, fill, coordinates=self.dimension)
        given, stack = self._points(points)
        return written(write, given, (*stack, *each))
