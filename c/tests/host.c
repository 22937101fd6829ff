/* The library inside another program, on Linux: it starts no thread, and works in any floating-point mode.
 * Link it statically, with -Wl,--wrap=pthread_create. */
#define _GNU_SOURCE
#include <fenv.h>
#include <gpsf.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPECT(claim) ((claim) ? (void)0 : fail(__LINE__, #claim))
/* The flags are cleared before each call, and must be clear after it. */
#define GIVES(call, code) (feclearexcept(FE_ALL_EXCEPT), EXPECT((call) == (code)), EXPECT(!fetestexcept(FE_ALL_EXCEPT)))
#define OK(call) GIVES(call, GPSF_OK)

static void fail(int line, const char *claim) {
    fprintf(stderr, "line %d: %s; the last error is \"%s\"\n", line, claim, gpsf_last_error());
    exit(1);
}

int __wrap_pthread_create(void) {
    fail(__LINE__, "the library starts no thread");
    return 1;
}

/* Calls each kind of work, and returns one value. */
static double work(int dimension, double bandlimit) {
    static const double radii[] = {0, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1, 1.5}, bad = NAN;
    static double values[16 * 8];
    gpsf_radial *phi;
    gpsf_family *family;
    gpsf_piecewise *fit;
    gpsf_stencil *stencil;
    gpsf_quadrature *rule;

    OK(gpsf_bandlimit_for_leakage(NULL, dimension, 0, 0, 1e-80, values));
    OK(gpsf_family_new(NULL, dimension, bandlimit, 0, &family));
    OK(gpsf_family_weighted_derivative(family, 2, 8, radii, values));
    OK(gpsf_quadrature_new_with_tolerance(GPSF_RULE_RADIAL, dimension, bandlimit, 1e-10, &rule));
    OK(gpsf_radial_new(NULL, dimension, bandlimit, 0, 0, &phi));
    OK(gpsf_piecewise_new(phi, 1e-10, &fit));
    OK(gpsf_stencil_new(phi, 16, 1e-6, &stencil));
    OK(gpsf_stencil_eval(stencil, 8, radii, values));
    OK(gpsf_piecewise_eval(fit, 8, radii, values));
    OK(gpsf_radial_second_derivative(phi, 8, radii, values));
    OK(gpsf_radial_extended(phi, 8, radii, values));
    OK(gpsf_radial_extended_derivative(phi, 9, radii, values));
    OK(gpsf_radial_eigenvalue(phi, GPSF_RIM_VALUE, values));
    GIVES(gpsf_radial_eval(phi, 1, &bad, values), GPSF_ERROR_DOMAIN);
    OK(gpsf_radial_eval(phi, 8, radii, values));

    OK(gpsf_radial_free(phi));
    OK(gpsf_family_free(family));
    OK(gpsf_piecewise_free(fit));
    OK(gpsf_stencil_free(stencil));
    OK(gpsf_quadrature_free(rule));
    return values[1];
}

int main(void) {
    const double plain[] = {work(2, 0.5), work(3, 150)};

    /* Some processors cannot trap, and then the mask stays empty. */
    feenableexcept(FE_ALL_EXCEPT & ~FE_INEXACT);
    const int traps = fegetexcept();
    fesetround(FE_UPWARD);
    EXPECT(work(2, 0.5) == plain[0] && work(3, 150) == plain[1]);
    EXPECT(fegetexcept() == traps);
    /* This asks the arithmetic itself, since fegetround may read another unit's mode. */
    volatile double tiny = 1e-30;
    EXPECT(1 + tiny > 1);
    return 0;
}
