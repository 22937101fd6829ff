/* The Madelung constant of rock salt, by an Ewald sum with prolate splitting:  madelung [TOLERANCE]
 *
 * Let Phi be the ground state of D = 1, I its integral from 0, and F its Fourier transform. With a cutoff R,
 *
 *     1/r = (1 - I(r/R) / I(1)) / r  +  I(r/R) / (I(1) r).
 *
 * The first part is exactly zero past R. The second is smooth, and its transform 4 pi F(kR) / (F(0) k^2) is
 * negligible past k = c/R. No other splitting confines both so well.
 */
#include <gpsf.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define PI 3.14159265358979323846
#define PUBLISHED 1.747564594633
/* In units of the distance between neighbours. Any value gives the same sum. */
#define CUTOFF 3.3

static void check(int status) {
    if (status != GPSF_OK) {
        fprintf(stderr, "error: %s\n", gpsf_last_error());
        exit(1);
    }
}

typedef int (*method)(const gpsf_radial *, size_t, const double *, double *);

static double at(method evaluate, const gpsf_radial *phi, double x) {
    double y;
    check(evaluate(phi, 1, &x, &y));
    return y;
}

/* The potential at the origin from the first part. The ion at (x, y, z) has the charge (-1)^(x + y + z). */
static double near_sum(const gpsf_radial *phi) {
    const int reach = (int)CUTOFF;
    const double whole = at(gpsf_radial_integral, phi, 1);
    double sum = 0;
    for (int x = -reach; x <= reach; x++)
        for (int y = -reach; y <= reach; y++)
            for (int z = -reach; z <= reach; z++) {
                const double r = sqrt(x * x + y * y + z * z), charge = (x + y + z) % 2 ? -1 : 1;
                if (r > 0 && r < CUTOFF) sum += charge * (1 - at(gpsf_radial_integral, phi, r / CUTOFF) / whole) / r;
            }
    /* The far sum counts the ion at the origin too. */
    return sum - at(gpsf_radial_eval, phi, 0) / (whole * CUTOFF);
}

/* That from the second part. The charges have their Fourier modes at k = pi (x, y, z), for odd x, y and z. */
static double far_sum(const gpsf_radial *phi, double c) {
    const int reach = (int)(c / (PI * CUTOFF)) | 1;
    double sum = 0;
    for (int x = -reach; x <= reach; x += 2)
        for (int y = -reach; y <= reach; y += 2)
            for (int z = -reach; z <= reach; z += 2) {
                const double k = PI * sqrt(x * x + y * y + z * z);
                if (k * CUTOFF <= c) sum += 4 * PI * at(gpsf_radial_fourier_transform, phi, k * CUTOFF) / (k * k);
            }
    return sum / at(gpsf_radial_fourier_transform, phi, 0);
}

int main(int argc, char **argv) {
    const double tolerance = argc > 1 ? atof(argv[1]) : 1e-10;
    if (!(tolerance >= 1e-12 && tolerance <= 0.1)) {
        fprintf(stderr, "error: the tolerance must be from 1e-12 to 0.1\n");
        return 2;
    }

    /* What is left out is of the size of the root of the leakage. */
    double c;
    gpsf_radial *phi;
    check(gpsf_bandlimit_for_leakage(NULL, 1, 0, 0, pow(tolerance / 10, 2), &c));
    check(gpsf_radial_new(NULL, 1, c, 0, 0, &phi));
    const double constant = -(near_sum(phi) + far_sum(phi, c)), error = fabs(constant - PUBLISHED);
    gpsf_radial_free(phi);

    printf("%.12f at c = %.3f, which is %.1e from the published value\n", constant, c, error);
    return error <= tolerance ? 0 : 1;
}
