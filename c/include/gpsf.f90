! This file is generated from gpsf.h by c/generate_fortran.py. Do not edit it.
!
! The C library of gpsf, for Fortran 2008. Compile this file with your program, and link with -lgpsf.
!
! The calls are those of gpsf.h, whose first comment gives the rules for errors, handles and threads. Handles are
! type(c_ptr), and c_null_ptr stands for the built-in table. Paths and messages are Fortran strings. Counts are
! integer(c_size_t). Pass bytes with c_loc.
!
! The comments below come from gpsf.h, so NULL means c_null_ptr, and an index in square brackets counts from 0.
! In Fortran, the rows of a family are an array (count, functions), and those of a stencil (stride, count). Points are
! an array (D, count), and the whole function at them (harmonics, count). The matrix of a span is an array
! (functions, count). A gradient adds a first axis of D. Use c_f_pointer to see the arrays of gpsf_pieces, which have
! the shapes (count + 1) and (terms, count).
module gpsf
    use, intrinsic :: iso_c_binding
    implicit none
    private

    ! Success.
    integer(c_int), parameter, public :: GPSF_OK = 0

    ! A pointer is NULL or misaligned.
    integer(c_int), parameter, public :: GPSF_ERROR_POINTER = 1

    ! A parameter is outside its limits, or a length is wrong.
    integer(c_int), parameter, public :: GPSF_ERROR_ARGUMENT = 2

    ! A radius, an offset or a frequency is NaN or outside its interval.
    integer(c_int), parameter, public :: GPSF_ERROR_DOMAIN = 3

    ! The table does not contain the requested function.
    integer(c_int), parameter, public :: GPSF_ERROR_NOT_FOUND = 4

    ! The file is damaged, was written by a later release, or is not a gpsf table.
    integer(c_int), parameter, public :: GPSF_ERROR_TABLE = 5

    ! A file could not be read.
    integer(c_int), parameter, public :: GPSF_ERROR_IO = 6

    ! The tolerance is too small. The error message gives a tolerance that works.
    integer(c_int), parameter, public :: GPSF_ERROR_TOLERANCE = 7

    ! A value of the function is too large for the floating-point type.
    integer(c_int), parameter, public :: GPSF_ERROR_OVERFLOW = 8

    ! Memory could not be allocated.
    integer(c_int), parameter, public :: GPSF_ERROR_MEMORY = 9

    ! An internal error occurred in the library.
    integer(c_int), parameter, public :: GPSF_ERROR_INTERNAL = 10

    ! For gpsf_radial_eigenvalue: chi, the eigenvalue of the differential operator. It is negative.
    integer(c_int), parameter, public :: GPSF_CHI = 0

    ! gamma, the eigenvalue of the finite Hankel transform. Its sign is (-1)^n.
    integer(c_int), parameter, public :: GPSF_GAMMA = 1

    ! beta = gamma c^(-(D-1)/2).
    integer(c_int), parameter, public :: GPSF_BETA = 2

    ! |alpha|, where alpha = i^N (2 pi)^(D/2) beta is the eigenvalue of the Fourier transform on the ball.
    integer(c_int), parameter, public :: GPSF_ALPHA_ABS = 3

    ! |nu| = sqrt(c) |gamma|. Its square is the fraction of the energy that lies inside the band.
    integer(c_int), parameter, public :: GPSF_NU_ABS = 4

    ! The leakage 1 - |nu|^2, with a relative error of at most 1e-10. It is not defined for a function with a
    ! weight.
    integer(c_int), parameter, public :: GPSF_LEAKAGE = 5

    ! log10 |gamma|, which is accurate even if gamma underflows.
    integer(c_int), parameter, public :: GPSF_LOG10_GAMMA = 6

    ! log10 of the leakage, which is accurate even if the leakage underflows.
    integer(c_int), parameter, public :: GPSF_LOG10_LEAKAGE = 7

    ! Phi(1), the value at the boundary. It keeps its relative precision however small it is.
    integer(c_int), parameter, public :: GPSF_RIM_VALUE = 8

    ! For gpsf_radial_profile: multiply Phi by its weight (1 - r^2)^mu. This gives the gridding kernel of radio
    ! astronomy.
    integer(c_int), parameter, public :: GPSF_TAPERED = 1

    ! For gpsf_radial_profile: divide by Phi(0), so that the result is 1 at the origin. This requires N = 0.
    integer(c_int), parameter, public :: GPSF_UNIT_AT_ORIGIN = 2

    ! For gpsf_quadrature_new: a rule for the integral of f(r) r^(D-1) over [0, 1]. The nodes are radii, in
    ! ascending order.
    integer(c_int), parameter, public :: GPSF_RULE_RADIAL = 0

    ! A rule for the integral over the unit ball, for D = 1, 2 or 3. A node is a point of D coordinates.
    integer(c_int), parameter, public :: GPSF_RULE_BALL = 1

    ! The Gaussian rule on [-1, 1], for D = 1. Its nodes ascend, and it is exactly symmetric.
    integer(c_int), parameter, public :: GPSF_RULE_INTERVAL = 2

    ! The Lobatto rule on [-1, 1], for D = 1. It has nodes at -1 and 1.
    integer(c_int), parameter, public :: GPSF_RULE_LOBATTO = 3

    ! The polynomials of a fit, in double precision. The arrays belong to the fit, and last until it is freed.
    !
    ! Piece i lies from breaks[i] to breaks[i + 1], and is the sum of coefficients[i * terms + k] x^k.
    !
    ! In a piecewise fit the pieces cover [0, 1]. Take the last piece that starts at or before |r|, with x = |r| -
    ! breaks[i]. Negate the sum if `is_odd` is set and r < 0.
    !
    ! In a stencil the pieces cover [-1, 1], with one for each weight, and x = 2t - 1. Multiply the first weight by
    ! t^edge_power, and the last by (1 - t)^edge_power. That power is 0 unless the kernel is tapered with a half-
    ! integer mu.
    type, bind(c), public :: gpsf_pieces
        integer(c_size_t) :: count
        integer(c_size_t) :: terms
        type(c_ptr) :: breaks
        type(c_ptr) :: coefficients
        real(c_double) :: edge_power
        integer(c_int) :: is_odd
    end type

    public :: gpsf_last_error, gpsf_version, gpsf_table_open, gpsf_table_map, gpsf_table_from_memory
    public :: gpsf_table_builtin, gpsf_table_free, gpsf_bandlimit_for_leakage, gpsf_bandlimit_for_rim_value
    public :: gpsf_radial_new, gpsf_radial_new_with_weight, gpsf_radial_free, gpsf_radial_eval, gpsf_radial_derivative
    public :: gpsf_radial_weighted, gpsf_radial_weighted_derivative, gpsf_radial_profile, gpsf_radial_roots
    public :: gpsf_radial_second_derivative, gpsf_radial_extended, gpsf_radial_extended_derivative
    public :: gpsf_radial_integral, gpsf_radial_fourier_transform, gpsf_harmonic_count, gpsf_radial_ball
    public :: gpsf_radial_ball_gradient, gpsf_widen_points, gpsf_radial_extended_ball
    public :: gpsf_radial_extended_ball_gradient, gpsf_radial_eigenvalue, gpsf_radial_coefficient_count
    public :: gpsf_radial_coefficients, gpsf_family_new, gpsf_family_new_with_weight, gpsf_family_new_with_size
    public :: gpsf_family_radial, gpsf_family_free, gpsf_family_size, gpsf_family_eval, gpsf_family_derivative
    public :: gpsf_family_weighted, gpsf_family_weighted_derivative, gpsf_span_new, gpsf_span_free, gpsf_span_size
    public :: gpsf_span_indices, gpsf_span_nu_abs, gpsf_span_matrix, gpsf_span_gradient_matrix, gpsf_span_adjoint
    public :: gpsf_field_new, gpsf_field_free, gpsf_field_eval, gpsf_field_gradient, gpsf_field_extended
    public :: gpsf_field_extended_gradient, gpsf_pswf, gpsf_pswf_derivative, gpsf_pro_cv, gpsf_pro_ang1
    public :: gpsf_pro_ang1_unit, gpsf_pro_rad1, gpsf_pro_rad2, gpsf_dpss, gpsf_dpss_ratios, gpsf_radial_save
    public :: gpsf_radial_load, gpsf_family_save, gpsf_family_load, gpsf_span_save, gpsf_span_load, gpsf_piecewise_new
    public :: gpsf_piecewise_free, gpsf_piecewise_eval, gpsf_piecewise_derivative, gpsf_piecewise_f32_new
    public :: gpsf_piecewise_f32_free, gpsf_piecewise_f32_eval, gpsf_piecewise_f32_derivative
    public :: gpsf_piecewise_coefficients, gpsf_piecewise_f32_coefficients, gpsf_stencil_new
    public :: gpsf_stencil_new_with_profile, gpsf_stencil_free, gpsf_stencil_stride, gpsf_stencil_eval
    public :: gpsf_stencil_derivative, gpsf_stencil_f32_new, gpsf_stencil_f32_new_with_profile, gpsf_stencil_f32_free
    public :: gpsf_stencil_f32_stride, gpsf_stencil_f32_eval, gpsf_stencil_f32_derivative, gpsf_stencil_coefficients
    public :: gpsf_stencil_f32_coefficients, gpsf_quadrature_new, gpsf_quadrature_new_with_tolerance
    public :: gpsf_quadrature_free, gpsf_quadrature_size, gpsf_quadrature_nodes, gpsf_quadrature_weights
    public :: gpsf_quadrature_error

    interface
        pure type(c_ptr) function c_last_error() bind(c, name='gpsf_last_error')
            import
        end function

        pure type(c_ptr) function c_version() bind(c, name='gpsf_version')
            import
        end function

        integer(c_int) function c_table_open(path, table) bind(c, name='gpsf_table_open')
            import
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(out) :: table
        end function

        integer(c_int) function c_table_map(path, table) bind(c, name='gpsf_table_map')
            import
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(out) :: table
        end function

        ! Copies a table from `size` bytes, which need no alignment.
        integer(c_int) function gpsf_table_from_memory(bytes, size, table) bind(c)
            import
            type(c_ptr), value :: bytes
            integer(c_size_t), value :: size
            type(c_ptr), intent(out) :: table
        end function

        ! Opens the built-in table. It has D = 1, 2 and 3 at c = 1, 10 and 20 pi, and their ground states at any c from
        ! 1 to 60. Asking it for another function is an error, whereas a NULL table solves that function.
        integer(c_int) function gpsf_table_builtin(table) bind(c)
            import
            type(c_ptr), intent(out) :: table
        end function

        ! Frees the table.
        integer(c_int) function gpsf_table_free(table) bind(c)
            import
            type(c_ptr), value :: table
        end function

        ! Finds the bandlimit c at which the function (D, N, n) has the fraction `leakage` of its energy outside the
        ! band.
        integer(c_int) function gpsf_bandlimit_for_leakage(table, dimension, order, index, leakage, bandlimit) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: dimension
            integer(c_int), value :: order
            integer(c_int), value :: index
            real(c_double), value :: leakage
            real(c_double), intent(out) :: bandlimit
        end function

        ! Finds the bandlimit c at which the function (D, N, n) has |Phi(1)| = `value`. The classic psi_0(1) is Phi(1) /
        ! sqrt(2).
        integer(c_int) function gpsf_bandlimit_for_rim_value(table, dimension, order, index, value, bandlimit) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: dimension
            integer(c_int), value :: order
            integer(c_int), value :: index
            real(c_double), value :: value
            real(c_double), intent(out) :: bandlimit
        end function

        ! Creates the function (D, c, N, n). It is copied from the table, or interpolated from a range of bandlimits in
        ! the table. If `table` is NULL and the built-in table does not store the function, it is solved.
        integer(c_int) function gpsf_radial_new(table, dimension, bandlimit, order, index, phi) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: dimension
            real(c_double), value :: bandlimit
            integer(c_int), value :: order
            integer(c_int), value :: index
            type(c_ptr), intent(out) :: phi
        end function

        ! Like gpsf_radial_new, for the function with the weight (1 - r^2)^mu, where mu is a multiple of 0.5 from 0 to
        ! 200. The weight appears in the integral equation and in the norm. With a large weight and a large n, Phi may
        ! overflow to infinity near r = 1.
        integer(c_int) function gpsf_radial_new_with_weight(table, dimension, bandlimit, weight, order, index, phi) &
                bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: dimension
            real(c_double), value :: bandlimit
            real(c_double), value :: weight
            integer(c_int), value :: order
            integer(c_int), value :: index
            type(c_ptr), intent(out) :: phi
        end function

        ! Frees the function.
        integer(c_int) function gpsf_radial_free(phi) bind(c)
            import
            type(c_ptr), value :: phi
        end function

        ! Evaluates Phi at `count` radii in [-1, 1].
        integer(c_int) function gpsf_radial_eval(phi, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates the derivative Phi' at `count` radii in [-1, 1].
        integer(c_int) function gpsf_radial_derivative(phi, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates the weighted function |r|^((D-1)/2) Phi at `count` radii in [-1, 1].
        integer(c_int) function gpsf_radial_weighted(phi, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates the derivative of the weighted function. For D = 2 and N = 0 it is infinite at the origin.
        integer(c_int) function gpsf_radial_weighted_derivative(phi, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates Phi, tapered or rescaled as `flags` says, at `count` radii in [-1, 1]. `flags` is 0, GPSF_TAPERED,
        ! GPSF_UNIT_AT_ORIGIN, or their sum.
        integer(c_int) function gpsf_radial_profile(phi, flags, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_int), value :: flags
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Finds the zeros of Phi between 0 and 1, in ascending order. There are n of them, and `count` must equal n.
        integer(c_int) function gpsf_radial_roots(phi, count, roots) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(inout) :: roots(*)
        end function

        ! Evaluates the second derivative Phi'' at `count` radii in [-1, 1].
        integer(c_int) function gpsf_radial_second_derivative(phi, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates Phi with relative precision, in its tails and outside the ball, at `count` radii of up to 1e12. The
        ! first call spends some microseconds on set-up, which the handle keeps. It is an error if a value is too large
        ! for a double.
        integer(c_int) function gpsf_radial_extended(phi, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Like gpsf_radial_extended, for the derivative Phi'.
        integer(c_int) function gpsf_radial_extended_derivative(phi, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates the integral of Phi(s) |s|^(D-1) from 0 to each of `count` radii in [-1, 1].
        integer(c_int) function gpsf_radial_integral(phi, count, radii, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates alpha Phi(k/c) / i^N at `count` frequencies k. This is the Fourier transform of the function when it
        ! is set to zero outside the ball. For D = 1 and N = 0 it is the integral of cos(kx) Phi(x) over [-1, 1].
        ! Frequencies above c take much longer.
        integer(c_int) function gpsf_radial_fourier_transform(phi, count, frequencies, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: frequencies(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Gives the number of real spherical harmonics of degree N in D dimensions. It is an error if there are more
        ! than a million.
        integer(c_int) function gpsf_harmonic_count(dimension, order, harmonics) bind(c)
            import
            integer(c_int), value :: dimension
            integer(c_int), value :: order
            integer(c_size_t), intent(out) :: harmonics
        end function

        ! Evaluates the whole function psi, which is Phi times each spherical harmonic, at `count` points in the unit
        ! ball. Coordinate j of point i is points[i * D + j]. The value for harmonic m is values[i * harmonics + m],
        ! where gpsf_harmonic_count gives `harmonics`. In D = 2 the harmonics are the cosine and the sine. In D = 3 they
        ! are m = 0, and then the cosine and sine of each m.
        integer(c_int) function gpsf_radial_ball(phi, count, points, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Like gpsf_radial_ball, for the Cartesian gradient. Its component j for harmonic m at point i is gradients[(i *
        ! harmonics + m) * D + j].
        integer(c_int) function gpsf_radial_ball_gradient(phi, count, points, gradients) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: gradients(*)
        end function

        ! Converts `count` points of D coordinates from float to double. For radii, D is 1. A unit vector in floats can
        ! be longer than 1 by 1e-7, which the calls that take doubles refuse. So a point that is outside the unit ball
        ! by at most 4 FLT_EPSILON is moved onto its boundary.
        integer(c_int) function gpsf_widen_points(dimension, count, points, widened) bind(c)
            import
            integer(c_int), value :: dimension
            integer(c_size_t), value :: count
            real(c_float), intent(in) :: points(*)
            real(c_double), intent(inout) :: widened(*)
        end function

        ! Like gpsf_radial_ball, but with relative precision, and at points inside or outside the ball. See
        ! gpsf_radial_extended.
        integer(c_int) function gpsf_radial_extended_ball(phi, count, points, values) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Like gpsf_radial_ball_gradient, at points inside or outside the ball.
        integer(c_int) function gpsf_radial_extended_ball_gradient(phi, count, points, gradients) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: gradients(*)
        end function

        ! Gives the eigenvalue that `which` selects, from GPSF_CHI to GPSF_RIM_VALUE.
        integer(c_int) function gpsf_radial_eigenvalue(phi, which, value) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_int), value :: which
            real(c_double), intent(out) :: value
        end function

        ! Gives the number of coefficients of Phi in the normalised Zernike polynomials, counted from k = 0.
        integer(c_int) function gpsf_radial_coefficient_count(phi, count) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), intent(out) :: count
        end function

        ! Gives the first `count` Zernike coefficients of Phi. Negligible coefficients are zero.
        integer(c_int) function gpsf_radial_coefficients(phi, count, coefficients) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: count
            real(c_double), intent(inout) :: coefficients(*)
        end function

        ! Creates the family of all functions of (D, c, N) in the table. If `table` is NULL, it has every function with
        ! |nu| of at least 1e-16.
        integer(c_int) function gpsf_family_new(table, dimension, bandlimit, order, family) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: dimension
            real(c_double), value :: bandlimit
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: family
        end function

        ! Like gpsf_family_new, for the functions with the weight (1 - r^2)^mu. See gpsf_radial_new_with_weight.
        integer(c_int) function gpsf_family_new_with_weight(table, dimension, bandlimit, weight, order, family) &
                bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: dimension
            real(c_double), value :: bandlimit
            real(c_double), value :: weight
            integer(c_int), value :: order
            type(c_ptr), intent(out) :: family
        end function

        ! Creates a family with the given number of `functions`, however small their eigenvalues are. For no weight,
        ! pass a weight of 0.
        integer(c_int) function gpsf_family_new_with_size(table, dimension, bandlimit, weight, order, functions, &
                family) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: dimension
            real(c_double), value :: bandlimit
            real(c_double), value :: weight
            integer(c_int), value :: order
            integer(c_size_t), value :: functions
            type(c_ptr), intent(out) :: family
        end function

        ! Creates a copy of function n of the family, for use with the gpsf_radial calls.
        integer(c_int) function gpsf_family_radial(family, index, phi) bind(c)
            import
            type(c_ptr), value :: family
            integer(c_int), value :: index
            type(c_ptr), intent(out) :: phi
        end function

        ! Frees the family.
        integer(c_int) function gpsf_family_free(family) bind(c)
            import
            type(c_ptr), value :: family
        end function

        ! Gives the number of functions in the family, which is at least one.
        integer(c_int) function gpsf_family_size(family, functions) bind(c)
            import
            type(c_ptr), value :: family
            integer(c_size_t), intent(out) :: functions
        end function

        ! Evaluates Phi for the first `functions` members of the family, at `count` radii in [-1, 1]. Function n at
        ! radius i is rows[n * count + i]. The call needs 128 KiB of stack.
        integer(c_int) function gpsf_family_eval(family, functions, count, radii, rows) bind(c)
            import
            type(c_ptr), value :: family
            integer(c_size_t), value :: functions
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: rows(*)
        end function

        ! Like gpsf_family_eval, for the derivative Phi'.
        integer(c_int) function gpsf_family_derivative(family, functions, count, radii, rows) bind(c)
            import
            type(c_ptr), value :: family
            integer(c_size_t), value :: functions
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: rows(*)
        end function

        ! Like gpsf_family_eval, for the weighted functions |r|^((D-1)/2) Phi.
        integer(c_int) function gpsf_family_weighted(family, functions, count, radii, rows) bind(c)
            import
            type(c_ptr), value :: family
            integer(c_size_t), value :: functions
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: rows(*)
        end function

        ! Like gpsf_family_eval, for the derivatives of the weighted functions.
        integer(c_int) function gpsf_family_weighted_derivative(family, functions, count, radii, rows) bind(c)
            import
            type(c_ptr), value :: family
            integer(c_size_t), value :: functions
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: rows(*)
        end function

        ! Creates the span of every function with |nu| >= min_nu, which must be at least 1e-300 and below 1. For no
        ! weight, pass a weight of 0. If `table` is NULL, any function that the built-in table lacks is solved.
        integer(c_int) function gpsf_span_new(table, dimension, bandlimit, weight, min_nu, span) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: dimension
            real(c_double), value :: bandlimit
            real(c_double), value :: weight
            real(c_double), value :: min_nu
            type(c_ptr), intent(out) :: span
        end function

        ! Frees the span. Its fields stay valid.
        integer(c_int) function gpsf_span_free(span) bind(c)
            import
            type(c_ptr), value :: span
        end function

        ! Gives the number of functions in the span, which is at least one.
        integer(c_int) function gpsf_span_size(span, functions) bind(c)
            import
            type(c_ptr), value :: span
            integer(c_size_t), intent(out) :: functions
        end function

        ! Writes N, n and m of function j to indices[3 * j] and the next two places. `functions` must be the size of the
        ! span.
        integer(c_int) function gpsf_span_indices(span, functions, indices) bind(c)
            import
            type(c_ptr), value :: span
            integer(c_size_t), value :: functions
            integer(c_int), intent(inout) :: indices(*)
        end function

        ! Writes the eigenvalue |nu| of each function. `functions` must be the size of the span.
        integer(c_int) function gpsf_span_nu_abs(span, functions, values) bind(c)
            import
            type(c_ptr), value :: span
            integer(c_size_t), value :: functions
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates every function at `count` points in the unit ball. Coordinate k of point i is points[i * D + k], and
        ! function j there is matrix[i * functions + j]. The calls that evaluate a span or a field need 256 KiB of
        ! stack.
        integer(c_int) function gpsf_span_matrix(span, count, points, matrix) bind(c)
            import
            type(c_ptr), value :: span
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: matrix(*)
        end function

        ! Like gpsf_span_matrix, for the gradients. Component k of function j at point i is matrix[(i * functions + j) *
        ! D + k].
        integer(c_int) function gpsf_span_gradient_matrix(span, count, points, matrix) bind(c)
            import
            type(c_ptr), value :: span
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: matrix(*)
        end function

        ! Multiplies the transpose of that matrix by `values`, which has a number for each point, without storing the
        ! matrix. `sums` receives a number for each function.
        integer(c_int) function gpsf_span_adjoint(span, count, points, values, sums) bind(c)
            import
            type(c_ptr), value :: span
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(in) :: values(*)
            real(c_double), intent(inout) :: sums(*)
        end function

        ! Creates the sum of the functions of the span, each times its coefficient. `functions` must be the size of the
        ! span, and the coefficients must be finite.
        integer(c_int) function gpsf_field_new(span, functions, coefficients, field) bind(c)
            import
            type(c_ptr), value :: span
            integer(c_size_t), value :: functions
            real(c_double), intent(in) :: coefficients(*)
            type(c_ptr), intent(out) :: field
        end function

        ! Frees the field.
        integer(c_int) function gpsf_field_free(field) bind(c)
            import
            type(c_ptr), value :: field
        end function

        ! Evaluates the field at `count` points in the unit ball. Coordinate k of point i is points[i * D + k].
        integer(c_int) function gpsf_field_eval(field, count, points, values) bind(c)
            import
            type(c_ptr), value :: field
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Like gpsf_field_eval, for the gradient. Component k at point i is gradients[i * D + k].
        integer(c_int) function gpsf_field_gradient(field, count, points, gradients) bind(c)
            import
            type(c_ptr), value :: field
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: gradients(*)
        end function

        ! Like gpsf_field_eval, at points inside or outside the ball. Outside it, each function and its rounding error
        ! grow to about 1/|nu| times their size inside.
        integer(c_int) function gpsf_field_extended(field, count, points, values) bind(c)
            import
            type(c_ptr), value :: field
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Like gpsf_field_gradient, at points inside or outside the ball.
        integer(c_int) function gpsf_field_extended_gradient(field, count, points, gradients) bind(c)
            import
            type(c_ptr), value :: field
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: gradients(*)
        end function

        ! Evaluates Slepian's function psi_j at `count` points with |x| up to 1e12, with relative precision. It has unit
        ! norm on [-1, 1], and is positive at 1. `weight` is the exponent mu of a weight (1 - x^2)^mu, and is 0 for the
        ! usual function. Each call finds or solves the function, so pass many points at once.
        integer(c_int) function gpsf_pswf(table, j, bandlimit, weight, count, points, values) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: j
            real(c_double), value :: bandlimit
            real(c_double), value :: weight
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Like gpsf_pswf, for the derivative.
        integer(c_int) function gpsf_pswf_derivative(table, j, bandlimit, weight, count, points, values) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_int), value :: j
            real(c_double), value :: bandlimit
            real(c_double), value :: weight
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Gives the characteristic values of the prolate spheroidal wave equation of order m, as SciPy's pro_cv does,
        ! for each of the `functions` degrees n. m is at most 200, n - m is from 0 to 39999, and c is from 0 to 10000.
        integer(c_int) function gpsf_pro_cv(m, functions, degrees, c, values) bind(c)
            import
            integer(c_int), value :: m
            integer(c_size_t), value :: functions
            integer(c_int), intent(in) :: degrees(*)
            real(c_double), value :: c
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates the prolate spheroidal angular functions and their derivatives at `count` points in [-1, 1], as
        ! SciPy's pro_ang1 does. The result for degrees[k] at point i is values[k * count + i]. The degrees share their
        ! work, so pass them together. A value that is too large for a double, as it can be for a large m, is an
        ! infinity.
        integer(c_int) function gpsf_pro_ang1(m, functions, degrees, c, count, points, values, derivatives) bind(c)
            import
            integer(c_int), value :: m
            integer(c_size_t), value :: functions
            integer(c_int), intent(in) :: degrees(*)
            real(c_double), value :: c
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
            real(c_double), intent(inout) :: derivatives(*)
        end function

        ! Like gpsf_pro_ang1, but scaled so that the integral of each square over [-1, 1] is 1.
        integer(c_int) function gpsf_pro_ang1_unit(m, functions, degrees, c, count, points, values, derivatives) &
                bind(c)
            import
            integer(c_int), value :: m
            integer(c_size_t), value :: functions
            integer(c_int), intent(in) :: degrees(*)
            real(c_double), value :: c
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
            real(c_double), intent(inout) :: derivatives(*)
        end function

        ! Like gpsf_pro_ang1, for the radial functions of the first kind at points from 1 to 1e12, as SciPy's pro_rad1.
        integer(c_int) function gpsf_pro_rad1(m, functions, degrees, c, count, points, values, derivatives) bind(c)
            import
            integer(c_int), value :: m
            integer(c_size_t), value :: functions
            integer(c_int), intent(in) :: degrees(*)
            real(c_double), value :: c
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
            real(c_double), intent(inout) :: derivatives(*)
        end function

        ! Like gpsf_pro_rad1, for the second kind. At 1, and where they overflow, the value is -inf and the derivative
        ! is +inf.
        integer(c_int) function gpsf_pro_rad2(m, functions, degrees, c, count, points, values, derivatives) bind(c)
            import
            integer(c_int), value :: m
            integer(c_size_t), value :: functions
            integer(c_int), intent(in) :: degrees(*)
            real(c_double), value :: c
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: points(*)
            real(c_double), intent(inout) :: values(*)
            real(c_double), intent(inout) :: derivatives(*)
        end function

        ! Computes `count` discrete prolate spheroidal sequences (DPSS), from the one of index `first`, which counts
        ! from 0. Each has `length` samples and unit norm, and they are written one after another, with the signs of
        ! SciPy's dpss. `half_bandwidth` is the product NW. It must be below length / 2, and at most 32000.
        integer(c_int) function gpsf_dpss(length, half_bandwidth, first, count, tapers) bind(c)
            import
            integer(c_size_t), value :: length
            real(c_double), value :: half_bandwidth
            integer(c_size_t), value :: first
            integer(c_size_t), value :: count
            real(c_double), intent(inout) :: tapers(*)
        end function

        ! Gives the share of the energy that lies in the band, for each of `count` tapers from gpsf_dpss.
        integer(c_int) function gpsf_dpss_ratios(length, half_bandwidth, count, tapers, ratios) bind(c)
            import
            integer(c_size_t), value :: length
            real(c_double), value :: half_bandwidth
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: tapers(*)
            real(c_double), intent(inout) :: ratios(*)
        end function

        ! Writes the function as bytes that any later release can load, for a file or another process. `size` receives
        ! the number of bytes. If `capacity` is 0, nothing else is written, so call it once for the size and once for
        ! the bytes.
        integer(c_int) function gpsf_radial_save(phi, capacity, bytes, size) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_size_t), value :: capacity
            type(c_ptr), value :: bytes
            integer(c_size_t), intent(out) :: size
        end function

        ! Loads a function that gpsf_radial_save wrote. The bytes need no alignment. If they are damaged, it returns
        ! GPSF_ERROR_TABLE.
        integer(c_int) function gpsf_radial_load(bytes, size, phi) bind(c)
            import
            type(c_ptr), value :: bytes
            integer(c_size_t), value :: size
            type(c_ptr), intent(out) :: phi
        end function

        ! Like gpsf_radial_save, for a family.
        integer(c_int) function gpsf_family_save(family, capacity, bytes, size) bind(c)
            import
            type(c_ptr), value :: family
            integer(c_size_t), value :: capacity
            type(c_ptr), value :: bytes
            integer(c_size_t), intent(out) :: size
        end function

        ! Loads a family that gpsf_family_save wrote.
        integer(c_int) function gpsf_family_load(bytes, size, family) bind(c)
            import
            type(c_ptr), value :: bytes
            integer(c_size_t), value :: size
            type(c_ptr), intent(out) :: family
        end function

        ! Like gpsf_radial_save, for a span. To save a field, save its span and its coefficients.
        integer(c_int) function gpsf_span_save(span, capacity, bytes, size) bind(c)
            import
            type(c_ptr), value :: span
            integer(c_size_t), value :: capacity
            type(c_ptr), value :: bytes
            integer(c_size_t), intent(out) :: size
        end function

        ! Loads a span that gpsf_span_save wrote.
        integer(c_int) function gpsf_span_load(bytes, size, span) bind(c)
            import
            type(c_ptr), value :: bytes
            integer(c_size_t), value :: size
            type(c_ptr), intent(out) :: span
        end function

        ! Creates a piecewise polynomial fit whose error is below tolerance * max|Phi|.
        integer(c_int) function gpsf_piecewise_new(phi, tolerance, fit) bind(c)
            import
            type(c_ptr), value :: phi
            real(c_double), value :: tolerance
            type(c_ptr), intent(out) :: fit
        end function

        ! Frees the fit.
        integer(c_int) function gpsf_piecewise_free(fit) bind(c)
            import
            type(c_ptr), value :: fit
        end function

        ! Evaluates the fit of Phi at `count` radii in [-1, 1].
        integer(c_int) function gpsf_piecewise_eval(fit, count, radii, values) bind(c)
            import
            type(c_ptr), value :: fit
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Evaluates the fit of Phi' at `count` radii in [-1, 1].
        integer(c_int) function gpsf_piecewise_derivative(fit, count, radii, values) bind(c)
            import
            type(c_ptr), value :: fit
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: radii(*)
            real(c_double), intent(inout) :: values(*)
        end function

        ! Like gpsf_piecewise_new, in single precision. The tolerance must be at least 3e-7.
        integer(c_int) function gpsf_piecewise_f32_new(phi, tolerance, fit) bind(c)
            import
            type(c_ptr), value :: phi
            real(c_double), value :: tolerance
            type(c_ptr), intent(out) :: fit
        end function

        ! Frees the fit.
        integer(c_int) function gpsf_piecewise_f32_free(fit) bind(c)
            import
            type(c_ptr), value :: fit
        end function

        ! Evaluates the fit of Phi at `count` radii in [-1, 1].
        integer(c_int) function gpsf_piecewise_f32_eval(fit, count, radii, values) bind(c)
            import
            type(c_ptr), value :: fit
            integer(c_size_t), value :: count
            real(c_float), intent(in) :: radii(*)
            real(c_float), intent(inout) :: values(*)
        end function

        ! Evaluates the fit of Phi' at `count` radii in [-1, 1].
        integer(c_int) function gpsf_piecewise_f32_derivative(fit, count, radii, values) bind(c)
            import
            type(c_ptr), value :: fit
            integer(c_size_t), value :: count
            real(c_float), intent(in) :: radii(*)
            real(c_float), intent(inout) :: values(*)
        end function

        ! Shows the polynomials of Phi if `derivative` is 0, and those of Phi' if it is 1.
        integer(c_int) function gpsf_piecewise_coefficients(fit, derivative, pieces) bind(c)
            import
            type(c_ptr), value :: fit
            integer(c_int), value :: derivative
            type(gpsf_pieces), intent(inout) :: pieces
        end function

        ! Like gpsf_piecewise_coefficients. The numbers are doubles here too.
        integer(c_int) function gpsf_piecewise_f32_coefficients(fit, derivative, pieces) bind(c)
            import
            type(c_ptr), value :: fit
            integer(c_int), value :: derivative
            type(gpsf_pieces), intent(inout) :: pieces
        end function

        ! Creates a stencil of `width` cells, from 2 to 32, whose error is below tolerance * max|Phi|.
        integer(c_int) function gpsf_stencil_new(phi, width, tolerance, stencil) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_int), value :: width
            real(c_double), value :: tolerance
            type(c_ptr), intent(out) :: stencil
        end function

        ! Like gpsf_stencil_new, with the `flags` of gpsf_radial_profile.
        integer(c_int) function gpsf_stencil_new_with_profile(phi, flags, width, tolerance, stencil) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_int), value :: flags
            integer(c_int), value :: width
            real(c_double), value :: tolerance
            type(c_ptr), intent(out) :: stencil
        end function

        ! Frees the stencil.
        integer(c_int) function gpsf_stencil_free(stencil) bind(c)
            import
            type(c_ptr), value :: stencil
        end function

        ! Gives the distance between rows of weights, which is the width rounded up to a multiple of 4.
        integer(c_int) function gpsf_stencil_stride(stencil, stride) bind(c)
            import
            type(c_ptr), value :: stencil
            integer(c_size_t), intent(out) :: stride
        end function

        ! Writes a row of values of Phi for each of `count` offsets, so count * stride weights in all. The padding is
        ! zero.
        integer(c_int) function gpsf_stencil_eval(stencil, count, offsets, weights) bind(c)
            import
            type(c_ptr), value :: stencil
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: offsets(*)
            real(c_double), intent(inout) :: weights(*)
        end function

        ! Like gpsf_stencil_eval, for Phi', the derivative in r.
        integer(c_int) function gpsf_stencil_derivative(stencil, count, offsets, weights) bind(c)
            import
            type(c_ptr), value :: stencil
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: offsets(*)
            real(c_double), intent(inout) :: weights(*)
        end function

        ! Like gpsf_stencil_new, in single precision.
        integer(c_int) function gpsf_stencil_f32_new(phi, width, tolerance, stencil) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_int), value :: width
            real(c_double), value :: tolerance
            type(c_ptr), intent(out) :: stencil
        end function

        ! Like gpsf_stencil_f32_new, with the `flags` of gpsf_radial_profile.
        integer(c_int) function gpsf_stencil_f32_new_with_profile(phi, flags, width, tolerance, stencil) bind(c)
            import
            type(c_ptr), value :: phi
            integer(c_int), value :: flags
            integer(c_int), value :: width
            real(c_double), value :: tolerance
            type(c_ptr), intent(out) :: stencil
        end function

        ! Frees the stencil.
        integer(c_int) function gpsf_stencil_f32_free(stencil) bind(c)
            import
            type(c_ptr), value :: stencil
        end function

        ! Gives the distance between rows of weights, which is the width rounded up to a multiple of 4.
        integer(c_int) function gpsf_stencil_f32_stride(stencil, stride) bind(c)
            import
            type(c_ptr), value :: stencil
            integer(c_size_t), intent(out) :: stride
        end function

        ! Writes a row of values of Phi for each of `count` offsets, so count * stride weights in all. The padding is
        ! zero.
        integer(c_int) function gpsf_stencil_f32_eval(stencil, count, offsets, weights) bind(c)
            import
            type(c_ptr), value :: stencil
            integer(c_size_t), value :: count
            real(c_float), intent(in) :: offsets(*)
            real(c_float), intent(inout) :: weights(*)
        end function

        ! Like gpsf_stencil_f32_eval, for Phi', the derivative in r.
        integer(c_int) function gpsf_stencil_f32_derivative(stencil, count, offsets, weights) bind(c)
            import
            type(c_ptr), value :: stencil
            integer(c_size_t), value :: count
            real(c_float), intent(in) :: offsets(*)
            real(c_float), intent(inout) :: weights(*)
        end function

        ! Shows the polynomials of Phi if `derivative` is 0, and those of Phi' if it is 1.
        integer(c_int) function gpsf_stencil_coefficients(stencil, derivative, pieces) bind(c)
            import
            type(c_ptr), value :: stencil
            integer(c_int), value :: derivative
            type(gpsf_pieces), intent(inout) :: pieces
        end function

        ! Like gpsf_stencil_coefficients. The numbers are doubles here too.
        integer(c_int) function gpsf_stencil_f32_coefficients(stencil, derivative, pieces) bind(c)
            import
            type(c_ptr), value :: stencil
            integer(c_int), value :: derivative
            type(gpsf_pieces), intent(inout) :: pieces
        end function

        ! Creates a quadrature rule of one of the GPSF_RULE kinds, with `nodes` nodes: up to 2000 in the radius, or 4000
        ! on the interval. On the ball, each radial node becomes a sphere of points. If the solver does not converge, it
        ! returns GPSF_ERROR_TOLERANCE.
        integer(c_int) function gpsf_quadrature_new(kind, dimension, bandlimit, nodes, rule) bind(c)
            import
            integer(c_int), value :: kind
            integer(c_int), value :: dimension
            real(c_double), value :: bandlimit
            integer(c_int), value :: nodes
            type(c_ptr), intent(out) :: rule
        end function

        ! Creates the rule with the fewest nodes whose error (see gpsf_quadrature_error) is at most `tolerance`.
        integer(c_int) function gpsf_quadrature_new_with_tolerance(kind, dimension, bandlimit, tolerance, rule) &
                bind(c)
            import
            integer(c_int), value :: kind
            integer(c_int), value :: dimension
            real(c_double), value :: bandlimit
            real(c_double), value :: tolerance
            type(c_ptr), intent(out) :: rule
        end function

        ! Frees the rule.
        integer(c_int) function gpsf_quadrature_free(rule) bind(c)
            import
            type(c_ptr), value :: rule
        end function

        ! Gives the number of nodes in the rule.
        integer(c_int) function gpsf_quadrature_size(rule, count) bind(c)
            import
            type(c_ptr), value :: rule
            integer(c_size_t), intent(out) :: count
        end function

        ! Gives the nodes. `length` must be their number. On the ball it must be D times their number, and coordinate j
        ! of point i is nodes[i * D + j].
        integer(c_int) function gpsf_quadrature_nodes(rule, length, nodes) bind(c)
            import
            type(c_ptr), value :: rule
            integer(c_size_t), value :: length
            real(c_double), intent(inout) :: nodes(*)
        end function

        ! Gives the weight of each node. `length` must be the number of nodes.
        integer(c_int) function gpsf_quadrature_weights(rule, length, weights) bind(c)
            import
            type(c_ptr), value :: rule
            integer(c_size_t), value :: length
            real(c_double), intent(inout) :: weights(*)
        end function

        ! Gives the largest absolute error of the rule on the plane waves in the band, as measured when the rule was
        ! made.
        integer(c_int) function gpsf_quadrature_error(rule, error) bind(c)
            import
            type(c_ptr), value :: rule
            real(c_double), intent(out) :: error
        end function

        pure integer(c_size_t) function strlen(string) bind(c)
            import
            type(c_ptr), value :: string
        end function
    end interface

contains

    ! A returned string has an explicit length. For a deferred one, gfortran keeps one variable that all threads share.

    ! Returns the message of the last call that failed on this thread, or "". The text is valid until another call
    ! fails on this thread.
    function gpsf_last_error() result(text)
        character(len=strlen(c_last_error())) :: text
        call copy_string(c_last_error(), text)
    end function

    ! Returns the version of the library, such as "0.1.0".
    function gpsf_version() result(text)
        character(len=strlen(c_version())) :: text
        call copy_string(c_version(), text)
    end function

    ! Reads the table file at `path` into memory. Later changes to the file have no effect on the table.
    integer(c_int) function gpsf_table_open(path, table)
        character(len=*), intent(in) :: path
        type(c_ptr), intent(out) :: table
        gpsf_table_open = c_table_open(trim(path) // c_null_char, table)
    end function

    ! Memory-maps the table file at `path`, so that only the parts that you use are read. The file must not change
    ! until the table is freed.
    integer(c_int) function gpsf_table_map(path, table)
        character(len=*), intent(in) :: path
        type(c_ptr), intent(out) :: table
        gpsf_table_map = c_table_map(trim(path) // c_null_char, table)
    end function

    subroutine copy_string(address, text)
        type(c_ptr), intent(in) :: address
        character(len=*), intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: i
        call c_f_pointer(address, letters, [len(text)])
        do i = 1, len(text)
            text(i:i) = letters(i)
        end do
    end subroutine

end module
