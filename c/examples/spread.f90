! Spreads a point onto a grid, as a non-uniform FFT does. Wherever the point lies, the weights have the same sum: the
! kernel's integral, in cells.
program spread_a_point
    use, intrinsic :: iso_c_binding
    use gpsf
    implicit none

    integer(c_int), parameter :: width = 13
    real(c_double), parameter :: bandlimit = 30.58_c_double
    type(c_ptr) :: phi, stencil
    integer(c_size_t) :: stride
    real(c_double), allocatable :: weights(:)
    real(c_double) :: transform(1), integral

    call check(gpsf_radial_new(c_null_ptr, 1, bandlimit, 0, 0, phi))
    call check(gpsf_stencil_new(phi, width, 1e-12_c_double, stencil))
    call check(gpsf_stencil_stride(stencil, stride))
    allocate (weights(stride))

    call check(gpsf_stencil_eval(stencil, 1_c_size_t, [0.3_c_double], weights))
    call check(gpsf_radial_fourier_transform(phi, 1_c_size_t, [0.0_c_double], transform))
    integral = transform(1) * width / 2
    print '(a, f15.12, a, f15.12)', 'the weights add up to', sum(weights), ', and the integral is', integral
    if (abs(sum(weights) - integral) > 1e-10_c_double) error stop

    call check(gpsf_radial_free(phi))
    call check(gpsf_stencil_free(stencil))

contains

    subroutine check(status)
        integer(c_int), intent(in) :: status
        if (status == GPSF_OK) return
        print '(a)', gpsf_last_error()
        error stop
    end subroutine

end program
