! Calls the module once for each way that it passes an argument:  module TABLE, with the golden table.
program module_test
    use, intrinsic :: iso_c_binding
    use gpsf
    implicit none

    ! The oracle's Phi(0.5) for D = 2, c = 10, N = n = 0.
    real(c_double), parameter :: stored = 1.317534068586_c_double
    character(len=500) :: path
    type(c_ptr) :: table, phi, family, fit, rule
    real(c_double) :: rows(2, 2), c, leakage, psi(1, 1), weights(12)
    integer(c_size_t) :: count
    real(c_float) :: single(1)
    type(gpsf_pieces) :: pieces
    real(c_double), pointer :: breaks(:)

    call get_command_argument(1, path)
    call expect(gpsf_table_open('absent', table) == GPSF_ERROR_IO)
    call expect(index(gpsf_last_error(), 'cannot read absent:') == 1)
    call expect(gpsf_table_map(path, table) == GPSF_OK)
    call expect(gpsf_family_new(table, 2, 10.0_c_double, 0, family) == GPSF_OK)
    call expect(gpsf_family_eval(family, 2_c_size_t, 2_c_size_t, [0.1_c_double, 0.5_c_double], rows) == GPSF_OK)
    call expect(abs(rows(2, 1) - stored) < 1e-12_c_double)

    call expect(gpsf_radial_new(table, 2, 10.0_c_double, 0, 0, phi) == GPSF_OK)
    call expect(gpsf_piecewise_f32_new(phi, 1e-6_c_double, fit) == GPSF_OK)
    call expect(gpsf_piecewise_f32_eval(fit, 1_c_size_t, [0.5_c_float], single) == GPSF_OK)
    call expect(abs(single(1) - stored) < 1e-5_c_double)
    call expect(gpsf_piecewise_f32_coefficients(fit, 1, pieces) == GPSF_OK)
    call c_f_pointer(pieces%breaks, breaks, [pieces%count + 1])
    call expect(pieces%is_odd == 1 .and. abs(breaks(size(breaks)) - 1) < 1e-15_c_double)
    call expect(gpsf_radial_eigenvalue(phi, GPSF_LEAKAGE, leakage) == GPSF_OK)
    call expect(gpsf_bandlimit_for_leakage(c_null_ptr, 2, 0, 0, leakage, c) == GPSF_OK)
    call expect(abs(c - 10) < 1e-8_c_double)

    call expect(gpsf_harmonic_count(3, 2, count) == GPSF_OK)
    call expect(count == 5)
    call expect(gpsf_radial_ball(phi, 1_c_size_t, [0.3_c_double, 0.4_c_double], psi) == GPSF_OK)
    call expect(abs(psi(1, 1) * sqrt(8 * atan(1.0_c_double)) - stored) < 1e-12_c_double)
    call expect(gpsf_quadrature_new(GPSF_RULE_RADIAL, 2, 10.0_c_double, 12, rule) == GPSF_OK)
    call expect(gpsf_quadrature_weights(rule, 12_c_size_t, weights) == GPSF_OK)
    call expect(abs(sum(weights) - 0.5_c_double) < 1e-14_c_double)
    call expect(gpsf_quadrature_new_with_tolerance(GPSF_RULE_BALL, 2, 10.0_c_double, 1e-6_c_double, rule) == GPSF_OK)
    call expect(gpsf_quadrature_error(rule, c) == GPSF_OK)
    call expect(c > 1e-10_c_double .and. c <= 1e-6_c_double)
    call expect(gpsf_radial_new_with_weight(c_null_ptr, 1, 12 * atan(1.0_c_double), 1.0_c_double, 0, 0, phi) == GPSF_OK)
    call expect(gpsf_radial_profile(phi, GPSF_UNIT_AT_ORIGIN, 1_c_size_t, [0.75_c_double], psi) == GPSF_OK)
    call expect(abs(psi(1, 1) - 0.08203343_c_double) < 5e-8_c_double)
    call expect(gpsf_stencil_new_with_profile(phi, GPSF_TAPERED, 6, 1e-9_c_double, fit) == GPSF_OK)
    call expect(gpsf_radial_new(c_null_ptr, 1, 1e-8_c_double, 0, 1, phi) == GPSF_OK)
    call expect(gpsf_radial_roots(phi, 1_c_size_t, psi) == GPSF_OK)
    call expect(abs(3 * psi(1, 1)**2 - 1) < 1e-15_c_double)
    call expect(gpsf_pro_cv(0, 1_c_size_t, [2], 1.0_c_double, psi) == GPSF_OK)
    call expect(abs(psi(1, 1) - 6.533472_c_double) < 1e-6_c_double)
    call expect(gpsf_pro_ang1(0, 1_c_size_t, [2], 0.0_c_double, 1_c_size_t, [0.5_c_double], psi, weights) == GPSF_OK)
    call expect(abs(psi(1, 1) + 0.125_c_double) + abs(weights(1) - 1.5_c_double) < 1e-14_c_double)
    call expect(gpsf_pro_rad2(1, 1_c_size_t, [1], 5.0_c_double, 1_c_size_t, [1.1547_c_double], psi, weights) == GPSF_OK)
    call expect(abs(psi(1, 1) - 0.0972_c_double) < 1e-4_c_double)
    call expect(gpsf_dpss(2_c_size_t, 0.5_c_double, 0_c_size_t, 1_c_size_t, weights) == GPSF_OK)
    call expect(gpsf_dpss_ratios(2_c_size_t, 0.5_c_double, 1_c_size_t, weights, psi) == GPSF_OK)
    call expect(abs(psi(1, 1) - 0.5_c_double - 1 / acos(-1.0_c_double)) < 1e-14_c_double)
    call expect(gpsf_pswf(c_null_ptr, 0, 1e-8_c_double, 0.0_c_double, 1_c_size_t, [0.5_c_double], psi) == GPSF_OK)
    call expect(abs(2 * psi(1, 1)**2 - 1) < 1e-15_c_double)
    ! For a tiny c, the first two functions on the line are the Legendre polynomials of unit norm.
    call expect(gpsf_span_new(c_null_ptr, 1, 1e-8_c_double, 0.0_c_double, 1e-15_c_double, family) == GPSF_OK)
    call expect(gpsf_span_size(family, count) == GPSF_OK)
    call expect(count == 2)
    call expect(gpsf_span_adjoint(family, 1_c_size_t, [0.5_c_double], [2.0_c_double], weights) == GPSF_OK)
    call expect(abs(weights(2)**2 - 1.5_c_double) < 1e-14_c_double)
    call expect(gpsf_field_new(family, count, weights, fit) == GPSF_OK)
    call expect(gpsf_field_extended_gradient(fit, 1_c_size_t, [3.0_c_double], psi) == GPSF_OK)
    call expect(abs(psi(1, 1) - 1.5_c_double) < 1e-13_c_double)
    call expect(index(gpsf_version(), '.') > 0)
    call expect(gpsf_radial_new(c_null_ptr, 3, 150.0_c_double, 0, 0, phi) == GPSF_OK)
    call saved_functions_load_with_the_same_values()
    call each_thread_gets_its_own_message()

contains

    subroutine saved_functions_load_with_the_same_values()
        character(kind=c_char), target :: bytes(10000)
        type(c_ptr) :: made, loaded, first, copy
        integer(c_size_t) :: length
        real(c_double) :: values(1)
        call expect(gpsf_family_new_with_size(c_null_ptr, 2, 10.0_c_double, 0.0_c_double, 0, 2_c_size_t, made) == GPSF_OK)
        call expect(gpsf_family_save(made, size(bytes, kind=c_size_t), c_loc(bytes), length) == GPSF_OK)
        call expect(gpsf_family_load(c_loc(bytes), length, loaded) == GPSF_OK)
        call expect(gpsf_family_radial(loaded, 0, first) == GPSF_OK)
        call expect(gpsf_radial_save(first, size(bytes, kind=c_size_t), c_loc(bytes), length) == GPSF_OK)
        call expect(gpsf_radial_load(c_loc(bytes), length, copy) == GPSF_OK)
        call expect(gpsf_radial_eval(copy, 1_c_size_t, [0.5_c_double], values) == GPSF_OK)
        call expect(abs(values(1) - stored) < 1e-12_c_double)
    end subroutine

    subroutine each_thread_gets_its_own_message()
        integer :: i, wrong
        type(c_ptr) :: none
        character(len=20), parameter :: messages(2) = [character(len=20) :: 'D=-1 is negative', 'D=-10000 is negative']
        wrong = 0
        !$omp parallel do private(none) reduction(+:wrong) num_threads(4) schedule(static, 1)
        do i = 0, 99999
            if (gpsf_radial_new(c_null_ptr, -1 - 9999 * mod(i, 2), 1.0_c_double, 0, 0, none) == GPSF_OK) wrong = wrong + 1
            if (gpsf_last_error() /= messages(1 + mod(i, 2))) wrong = wrong + 1
        end do
        call expect(wrong == 0)
    end subroutine

    subroutine expect(claim)
        logical, intent(in) :: claim
        if (claim) return
        print '(a)', gpsf_last_error()
        error stop
    end subroutine

end program
