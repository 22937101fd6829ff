/* Times calls through the C library:  cc -O2 -IPREFIX/include benches/from_c.c PREFIX/lib/libgpsf.a -lpthread -ldl -lm */
#include <gpsf.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { POINTS = 1000000, ROUNDS = 9 };

static double radii[POINTS], values[POINTS];
static gpsf_radial *phi;
static gpsf_piecewise *fit;
static gpsf_stencil *stencil;

static int batch(void) { return gpsf_radial_eval(phi, POINTS, radii, values); }

static int one_point_a_call(void) {
    int failed = 0;
    for (int i = 0; i < POINTS; i++) failed |= gpsf_radial_eval(phi, 1, radii + i, values + i);
    return failed;
}

static int piecewise_point(void) {
    int failed = 0;
    for (int i = 0; i < POINTS; i++) failed |= gpsf_piecewise_eval(fit, 1, radii + i, values + i);
    return failed;
}

static int stencil_row(void) {
    int failed = 0;
    for (int i = 0; i < POINTS; i++) failed |= gpsf_stencil_eval(stencil, 1, radii + i, values);
    return failed;
}

static void check(int status) {
    if (status == GPSF_OK) return;
    fprintf(stderr, "%s\n", gpsf_last_error());
    exit(1);
}

static void report(const char *name, int (*job)(void)) {
    double fastest = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        const clock_t start = clock();
        check(job());
        const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
        if (seconds < fastest) fastest = seconds;
    }
    printf("%s: %.1f ns a point\n", name, 1e9 * fastest / POINTS);
}

int main(void) {
    gpsf_radial *kernel;
    for (int i = 0; i < POINTS; i++) radii[i] = (double)rand() / RAND_MAX;
    check(gpsf_radial_new(NULL, 3, 20 * 3.141592653589793, 0, 10, &phi));
    check(gpsf_piecewise_new(phi, 1e-12, &fit));
    check(gpsf_radial_new(NULL, 1, 30.58, 0, 0, &kernel));
    check(gpsf_stencil_new(kernel, 13, 1e-12, &stencil));

    report("a million radii in one call", batch);
    report("one radius a call", one_point_a_call);
    report("one radius a call, piecewise", piecewise_point);
    report("one row of a stencil of 13 a call", stencil_row);
    return 0;
}
