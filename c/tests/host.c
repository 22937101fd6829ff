/* The library inside another program, on Linux: it starts no thread, works in any floating-point mode, and
 * survives a lack of memory.
 * Link it statically, with -Wl,--wrap=pthread_create. */
#define _GNU_SOURCE
#include <fenv.h>
#include <gpsf.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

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

static volatile double unit = 1, third;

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
    /* A call for one point takes a shorter way if the mode is the default and the inexact flag is set. */
    for (int has_rounded = 0; has_rounded < 2; has_rounded++) {
        double alone[1 + 16], full;
        const int before = has_rounded ? FE_INEXACT : 0;
        feclearexcept(FE_ALL_EXCEPT);
        if (has_rounded) third = unit / 3;
        EXPECT(!gpsf_piecewise_eval(fit, 1, radii + 3, alone) && !gpsf_stencil_eval(stencil, 1, radii + 3, alone + 1));
        EXPECT(!gpsf_radial_eval(phi, 1, radii + 3, &full) && !gpsf_radial_weighted_derivative(phi, 1, radii, &full));
        EXPECT(gpsf_piecewise_eval(fit, 1, &bad, alone) && gpsf_stencil_eval(stencil, 1, &bad, alone));
        EXPECT(fetestexcept(FE_ALL_EXCEPT) == before && alone[0] == values[3]);
        EXPECT(alone[1 + 7] == values[3 * 16 + 7]);
    }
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

/* The bits of psi_0(1) at a c where it is below 1e-308. */
static uint64_t a_subnormal_value(void) {
    const double one = 1;
    union { double number; uint64_t bits; } value;
    OK(gpsf_pswf(NULL, 0, 725, 0, 1, &one, &value.number));
    return value.bits;
}

/* What -ffast-math does when a program starts. */
static void flush_to_zero(void) {
#if defined(__x86_64__)
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#elif defined(__aarch64__)
    uint64_t mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    __asm__ volatile("msr fpcr, %0" : : "r"(mode | 1 << 24));
#endif
}

#ifndef UNDER_QEMU /* It ignores a limit on the address space. */
/* Each call needs a copy of an array that fills most of the address space. */
static void without_memory(void) {
    const size_t count = 40 << 20;
    const struct rlimit limit = {512 << 20, 512 << 20};
    double *const zeros = calloc(count, sizeof *zeros);
    gpsf_radial *phi;
    gpsf_span *span;
    size_t functions;

    OK(gpsf_radial_new(NULL, 1, 10, 0, 0, &phi));
    OK(gpsf_span_new(NULL, 1, 10, 0, 0.5, &span));
    OK(gpsf_span_size(span, &functions));
    EXPECT(zeros && !setrlimit(RLIMIT_AS, &limit));
    GIVES(gpsf_radial_eval(phi, count, zeros, zeros), GPSF_ERROR_MEMORY);
    GIVES(gpsf_span_matrix(span, count / functions, zeros, zeros), GPSF_ERROR_MEMORY);
    EXPECT(zeros[0] == 0);
}
#endif

int main(void) {
    const double plain[] = {work(2, 0.5), work(3, 150)};

    const uint64_t subnormal = a_subnormal_value();
    EXPECT(subnormal > 0 && subnormal >> 52 == 0);

    /* Some processors cannot trap, and then the mask stays empty. */
    feenableexcept(FE_ALL_EXCEPT & ~FE_INEXACT);
    const int traps = fegetexcept();
    fesetround(FE_UPWARD);
    flush_to_zero();
    EXPECT(work(2, 0.5) == plain[0] && work(3, 150) == plain[1]);
    EXPECT(a_subnormal_value() == subnormal);
    EXPECT(fegetexcept() == traps);
    /* This asks the arithmetic itself, since fegetround may read another unit's mode. */
    volatile double tiny = 1e-30;
    EXPECT(1 + tiny > 1);

#ifndef UNDER_QEMU
    without_memory();
#endif
    return 0;
}
