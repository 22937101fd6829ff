/*
 * gpsf: generalized prolate spheroidal functions. This file is written by cbindgen.
 *
 * A function on the unit ball in D dimensions has a bandlimit c, an angular order N and a radial index n. Its
 * radial factor Phi is positive just off the origin, the integral of Phi(r)^2 r^(D-1) over [0, 1] is 1, and
 * Phi(-r) = (-1)^N Phi(r). For D = 1 the classic psi_j, with j = 2n + N, is (-1)^n Phi / sqrt(2).
 *
 * Errors   A call returns GPSF_OK or another of the codes below, and gpsf_last_error says more. A call that
 *          fails leaves its buffers untouched, and sets a new handle to NULL.
 * Handles  Each keeps all that it needs, so they can be freed in any order. Any number of threads can use one
 *          at the same time. Freeing NULL does nothing. Do not use a handle once it is freed.
 * Buffers  They are yours, and must have the stated length. An output need not be initialised, and may overlap
 *          the input. NULL is an error, except for a buffer of no length, and for a table.
 * Threads  The library starts none.
 * Traps    Floating-point traps may be on. A call leaves the traps, the rounding mode and the flags as they were.
 * Tables   With a table, nothing is solved. NULL stands for the built-in table, and what that lacks is solved.
 */

#ifndef GPSF_H
#define GPSF_H

#include <stddef.h>

/**
 * Success.
 */
#define GPSF_OK 0

/**
 * A pointer is NULL or misaligned.
 */
#define GPSF_ERROR_POINTER 1

/**
 * A parameter is past its limit, or a length is wrong.
 */
#define GPSF_ERROR_ARGUMENT 2

/**
 * A radius, an offset or a frequency is NaN or outside its interval.
 */
#define GPSF_ERROR_DOMAIN 3

/**
 * The table lacks what was asked for.
 */
#define GPSF_ERROR_NOT_FOUND 4

/**
 * The table is damaged, is from a later release, or is no table.
 */
#define GPSF_ERROR_TABLE 5

/**
 * A file could not be read.
 */
#define GPSF_ERROR_IO 6

/**
 * The tolerance cannot be reached. The message names one that can.
 */
#define GPSF_ERROR_TOLERANCE 7

/**
 * The function is too large for the precision.
 */
#define GPSF_ERROR_OVERFLOW 8

/**
 * Memory could not be had.
 */
#define GPSF_ERROR_MEMORY 9

/**
 * The library has a fault.
 */
#define GPSF_ERROR_INTERNAL 10

/**
 * For gpsf_radial_eigenvalue: chi, of the differential operator. It is negative.
 */
#define GPSF_CHI 0

/**
 * gamma, of the finite Hankel transform. Its sign is (-1)^n.
 */
#define GPSF_GAMMA 1

/**
 * beta = gamma c^(-(D-1)/2).
 */
#define GPSF_BETA 2

/**
 * |alpha|, where alpha = i^N (2 pi)^(D/2) beta is that of the Fourier transform on the ball.
 */
#define GPSF_ALPHA_ABS 3

/**
 * |nu| = sqrt(c) |gamma|. Its square is the share of the energy inside the band.
 */
#define GPSF_NU_ABS 4

/**
 * The leakage 1 - |nu|^2, to 1e-10 of itself. It is an error for a function with a weight.
 */
#define GPSF_LEAKAGE 5

/**
 * log10 |gamma|, even where gamma underflows.
 */
#define GPSF_LOG10_GAMMA 6

/**
 * log10 of the leakage, even where that underflows.
 */
#define GPSF_LOG10_LEAKAGE 7

/**
 * Phi(1), to relative precision however small.
 */
#define GPSF_RIM_VALUE 8

/**
 * A flag of a profile: multiply Phi by its weight (1 - r^2)^mu. That gives the gridding kernel of radio astronomy.
 */
#define GPSF_TAPERED 1

/**
 * A flag of a profile: divide by Phi(0), so that the profile is 1 at the origin. This needs N = 0.
 */
#define GPSF_UNIT_AT_ORIGIN 2

/**
 * For gpsf_quadrature_new: a rule for the integral of f(r) r^(D-1) over [0, 1]. A node is a radius, and they ascend.
 */
#define GPSF_RULE_RADIAL 0

/**
 * A rule for the integral over the unit ball, for D = 1, 2 or 3. A node is a point of D coordinates.
 */
#define GPSF_RULE_BALL 1

/**
 * The Gaussian rule on [-1, 1], for D = 1. Its nodes ascend, and it is exactly symmetric.
 */
#define GPSF_RULE_INTERVAL 2

/**
 * The same with nodes at -1 and 1.
 */
#define GPSF_RULE_LOBATTO 3

/**
 * The functions of one (D, c, N), for n from 0. Many of them are three times as fast together as one by one.
 */
typedef struct gpsf_family gpsf_family;

/**
 * The same in single precision.
 */
typedef struct gpsf_piecewise_f32 gpsf_piecewise_f32;

/**
 * Phi and Phi' as piecewise polynomials, which cost a few nanoseconds a point for any function.
 */
typedef struct gpsf_piecewise gpsf_piecewise;

/**
 * Nodes and positive weights that integrate functions of bandlimit c. For a product of two functions, take twice their c.
 */
typedef struct gpsf_quadrature gpsf_quadrature;

/**
 * The radial function Phi of one (D, c, N, n).
 */
typedef struct gpsf_radial gpsf_radial;

/**
 * The same in single precision.
 */
typedef struct gpsf_stencil_f32 gpsf_stencil_f32;

/**
 * All the weights that a point gives to w cells of a grid: for an offset t in [0, 1], Phi(-1 + 2 (j + t) / w).
 */
typedef struct gpsf_stencil gpsf_stencil;

/**
 * A table of solved functions, as `gpsf generate` writes it.
 */
typedef struct gpsf_table gpsf_table;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The message of the last call that failed on this thread, or "". It lasts until the next one fails.
 */
const char *gpsf_last_error(void);

/**
 * The library's version, such as "0.1.0".
 */
const char *gpsf_version(void);

/**
 * Reads the file at `path` into memory. Later changes to the file do no harm.
 */
int gpsf_table_open(const char *path, struct gpsf_table **table);

/**
 * Maps the file at `path`, and reads only what is asked for. Nothing may write to the file until the table is freed.
 */
int gpsf_table_map(const char *path,
                   struct gpsf_table **table);

/**
 * Copies a table from `size` bytes, which need no alignment.
 */
int gpsf_table_from_memory(const void *bytes, size_t size, struct gpsf_table **table);

/**
 * The built-in table: D = 1, 2, 3 at c = 1, 10 and 20 pi, and their ground states at any c from 1 to 60.
 * Unlike NULL, it solves nothing.
 */
int gpsf_table_builtin(struct gpsf_table **table);

/**
 * Frees it.
 */
int gpsf_table_free(struct gpsf_table *table);

/**
 * The c at which the function (D, N, n) has `leakage` of its energy outside the band.
 */
int gpsf_bandlimit_for_leakage(const struct gpsf_table *table,
                               int dimension,
                               int order,
                               int index,
                               double leakage,
                               double *bandlimit);

/**
 * The c at which the function (D, N, n) has |Phi(1)| = `value`. The classic psi_0(1) is Phi(1) / sqrt(2).
 */
int gpsf_bandlimit_for_rim_value(const struct gpsf_table *table,
                                 int dimension,
                                 int order,
                                 int index,
                                 double value,
                                 double *bandlimit);

/**
 * The function (D, c, N, n): as stored, or else from a range of bandlimits, or without a table, solved.
 */
int gpsf_radial_new(const struct gpsf_table *table,
                    int dimension,
                    double bandlimit,
                    int order,
                    int index,
                    struct gpsf_radial **phi);

/**
 * The same for the function with the weight (1 - r^2)^mu, where mu is a multiple of 0.5 from 0 to 200. The weight is in
 * the integral equation and in the norm. With a large weight and a large n, Phi may be infinite near r = 1.
 */
int gpsf_radial_new_with_weight(const struct gpsf_table *table,
                                int dimension,
                                double bandlimit,
                                double weight,
                                int order,
                                int index,
                                struct gpsf_radial **phi);

/**
 * Frees it.
 */
int gpsf_radial_free(struct gpsf_radial *phi);

/**
 * Phi at `count` radii in [-1, 1].
 */
int gpsf_radial_eval(const struct gpsf_radial *phi, size_t count, const double *radii, double *values);

/**
 * Phi' at `count` radii in [-1, 1].
 */
int gpsf_radial_derivative(const struct gpsf_radial *phi, size_t count, const double *radii, double *values);

/**
 * The weighted function |r|^((D-1)/2) Phi at `count` radii in [-1, 1].
 */
int gpsf_radial_weighted(const struct gpsf_radial *phi, size_t count, const double *radii, double *values);

/**
 * Its derivative. For D = 2 and N = 0 that is infinite at the origin.
 */
int gpsf_radial_weighted_derivative(const struct gpsf_radial *phi,
                                    size_t count,
                                    const double *radii,
                                    double *values);

/**
 * A profile of Phi at `count` radii in [-1, 1]. `flags` is 0, GPSF_TAPERED, GPSF_UNIT_AT_ORIGIN, or their sum.
 */
int gpsf_radial_profile(const struct gpsf_radial *phi,
                        int flags,
                        size_t count,
                        const double *radii,
                        double *values);

/**
 * The zeros of Phi between 0 and 1, ascending. There are n of them, and `count` must be n.
 */
int gpsf_radial_roots(const struct gpsf_radial *phi, size_t count, double *roots);

/**
 * Phi'' at `count` radii in [-1, 1].
 */
int gpsf_radial_second_derivative(const struct gpsf_radial *phi,
                                  size_t count,
                                  const double *radii,
                                  double *values);

/**
 * Phi to relative precision, in its tails and outside the ball, at `count` radii of up to 1e12. A call has a set-up
 * of some microseconds, so give it many radii. A value that is too large for a double is an error.
 */
int gpsf_radial_extended(const struct gpsf_radial *phi,
                         size_t count,
                         const double *radii,
                         double *values);

/**
 * The same for Phi'.
 */
int gpsf_radial_extended_derivative(const struct gpsf_radial *phi,
                                    size_t count,
                                    const double *radii,
                                    double *values);

/**
 * The integral of Phi(s) |s|^(D-1) from 0 to each of `count` radii in [-1, 1].
 */
int gpsf_radial_integral(const struct gpsf_radial *phi, size_t count, const double *radii, double *values);

/**
 * The Fourier transform of the function cut off at the rim, alpha Phi(k/c) / i^N, at `count` frequencies k.
 * For D = 1 and N = 0 that is the integral of cos(kx) Phi(x) over [-1, 1]. Past c it is far slower.
 */
int gpsf_radial_fourier_transform(const struct gpsf_radial *phi,
                                  size_t count,
                                  const double *frequencies,
                                  double *values);

/**
 * How many real spherical harmonics have the degree N in D dimensions. More than a million is an error.
 */
int gpsf_harmonic_count(int dimension, int order, size_t *harmonics);

/**
 * The whole function psi, which is Phi times each harmonic, at `count` points in the unit ball. Coordinate j of point i
 * is points[i * D + j], and its harmonic m is values[i * harmonics + m], with the count from gpsf_harmonic_count.
 * In D = 2 the harmonics are the cosine and the sine. In D = 3 they are m = 0, and then the cosine and sine of each m.
 */
int gpsf_radial_ball(const struct gpsf_radial *phi,
                     size_t count,
                     const double *points,
                     double *values);

/**
 * The same to relative precision, at points inside or outside the ball, as for gpsf_radial_extended.
 */
int gpsf_radial_extended_ball(const struct gpsf_radial *phi,
                              size_t count,
                              const double *points,
                              double *values);

/**
 * The eigenvalue that `which` names, from GPSF_CHI to GPSF_RIM_VALUE.
 */
int gpsf_radial_eigenvalue(const struct gpsf_radial *phi, int which, double *value);

/**
 * How many coefficients Phi has in the normalised Zernike polynomials, from k = 0.
 */
int gpsf_radial_coefficient_count(const struct gpsf_radial *phi, size_t *count);

/**
 * The first `count` of them. Those that are negligible are zero.
 */
int gpsf_radial_coefficients(const struct gpsf_radial *phi, size_t count, double *coefficients);

/**
 * Every function of (D, c, N) that the table has, or without one, down to |nu| = 1e-16.
 */
int gpsf_family_new(const struct gpsf_table *table,
                    int dimension,
                    double bandlimit,
                    int order,
                    struct gpsf_family **family);

/**
 * The same for the functions with the weight (1 - r^2)^mu, as in gpsf_radial_new_with_weight.
 */
int gpsf_family_new_with_weight(const struct gpsf_table *table,
                                int dimension,
                                double bandlimit,
                                double weight,
                                int order,
                                struct gpsf_family **family);

/**
 * The same for the first `functions`, however small their eigenvalues. Without a weight, give 0 for it.
 */
int gpsf_family_new_with_size(const struct gpsf_table *table,
                              int dimension,
                              double bandlimit,
                              double weight,
                              int order,
                              size_t functions,
                              struct gpsf_family **family);

/**
 * A copy of its function n, for all that the gpsf_radial calls offer.
 */
int gpsf_family_radial(const struct gpsf_family *family, int index, struct gpsf_radial **phi);

/**
 * Frees it.
 */
int gpsf_family_free(struct gpsf_family *family);

/**
 * How many functions it has: at least one.
 */
int gpsf_family_size(const struct gpsf_family *family, size_t *functions);

/**
 * Phi of the first `functions` at `count` radii in [-1, 1]. Function n at radius i is rows[n * count + i].
 * It needs 128 KiB of stack.
 */
int gpsf_family_eval(const struct gpsf_family *family,
                     size_t functions,
                     size_t count,
                     const double *radii,
                     double *rows);

/**
 * The same for Phi'.
 */
int gpsf_family_derivative(const struct gpsf_family *family,
                           size_t functions,
                           size_t count,
                           const double *radii,
                           double *rows);

/**
 * The same for the weighted functions |r|^((D-1)/2) Phi.
 */
int gpsf_family_weighted(const struct gpsf_family *family,
                         size_t functions,
                         size_t count,
                         const double *radii,
                         double *rows);

/**
 * The same for their derivatives.
 */
int gpsf_family_weighted_derivative(const struct gpsf_family *family,
                                    size_t functions,
                                    size_t count,
                                    const double *radii,
                                    double *rows);

/**
 * Writes the function as bytes that any later release can load, for a file or another process. `size` gets their number.
 * With a `capacity` of 0 nothing else is written, so call it once for the size and once for the bytes.
 */
int gpsf_radial_save(const struct gpsf_radial *phi,
                     size_t capacity,
                     void *bytes,
                     size_t *size);

/**
 * The function that gpsf_radial_save wrote. The bytes need no alignment. Damage gives GPSF_ERROR_TABLE.
 */
int gpsf_radial_load(const void *bytes, size_t size, struct gpsf_radial **phi);

/**
 * The same as gpsf_radial_save, for a family.
 */
int gpsf_family_save(const struct gpsf_family *family, size_t capacity, void *bytes, size_t *size);

/**
 * The family that gpsf_family_save wrote.
 */
int gpsf_family_load(const void *bytes, size_t size, struct gpsf_family **family);

/**
 * A fit whose error is below tolerance * max|Phi|.
 */
int gpsf_piecewise_new(const struct gpsf_radial *phi, double tolerance, struct gpsf_piecewise **fit);

/**
 * Frees it.
 */
int gpsf_piecewise_free(struct gpsf_piecewise *fit);

/**
 * Phi at `count` radii in [-1, 1].
 */
int gpsf_piecewise_eval(const struct gpsf_piecewise *fit, size_t count, const double *radii, double *values);

/**
 * Phi' at `count` radii in [-1, 1].
 */
int gpsf_piecewise_derivative(const struct gpsf_piecewise *fit,
                              size_t count,
                              const double *radii,
                              double *values);

/**
 * The same in single precision, for a tolerance of at least 3e-7.
 */
int gpsf_piecewise_f32_new(const struct gpsf_radial *phi, double tolerance, struct gpsf_piecewise_f32 **fit);

/**
 * Frees it.
 */
int gpsf_piecewise_f32_free(struct gpsf_piecewise_f32 *fit);

/**
 * Phi at `count` radii in [-1, 1].
 */
int gpsf_piecewise_f32_eval(const struct gpsf_piecewise_f32 *fit,
                            size_t count,
                            const float *radii,
                            float *values);

/**
 * Phi' at `count` radii in [-1, 1].
 */
int gpsf_piecewise_f32_derivative(const struct gpsf_piecewise_f32 *fit,
                                  size_t count,
                                  const float *radii,
                                  float *values);

/**
 * A stencil of `width` cells, from 2 to 32, whose error is below tolerance * max|Phi|.
 */
int gpsf_stencil_new(const struct gpsf_radial *phi,
                     int width,
                     double tolerance,
                     struct gpsf_stencil **stencil);

/**
 * The same for a profile of Phi, with the `flags` of gpsf_radial_profile.
 */
int gpsf_stencil_new_with_profile(const struct gpsf_radial *phi,
                                  int flags,
                                  int width,
                                  double tolerance,
                                  struct gpsf_stencil **stencil);

/**
 * Frees it.
 */
int gpsf_stencil_free(struct gpsf_stencil *stencil);

/**
 * The distance between rows: the width rounded up to a multiple of 4.
 */
int gpsf_stencil_stride(const struct gpsf_stencil *stencil, size_t *stride);

/**
 * A row of Phi for each of `count` offsets, into count * stride weights. The padding is zero.
 */
int gpsf_stencil_eval(const struct gpsf_stencil *stencil,
                      size_t count,
                      const double *offsets,
                      double *weights);

/**
 * The same for Phi', the derivative in r.
 */
int gpsf_stencil_derivative(const struct gpsf_stencil *stencil,
                            size_t count,
                            const double *offsets,
                            double *weights);

/**
 * The same in single precision.
 */
int gpsf_stencil_f32_new(const struct gpsf_radial *phi,
                         int width,
                         double tolerance,
                         struct gpsf_stencil_f32 **stencil);

/**
 * The same for a profile of Phi, with the `flags` of gpsf_radial_profile.
 */
int gpsf_stencil_f32_new_with_profile(const struct gpsf_radial *phi,
                                      int flags,
                                      int width,
                                      double tolerance,
                                      struct gpsf_stencil_f32 **stencil);

/**
 * Frees it.
 */
int gpsf_stencil_f32_free(struct gpsf_stencil_f32 *stencil);

/**
 * The distance between rows: the width rounded up to a multiple of 4.
 */
int gpsf_stencil_f32_stride(const struct gpsf_stencil_f32 *stencil, size_t *stride);

/**
 * A row of Phi for each of `count` offsets, into count * stride weights. The padding is zero.
 */
int gpsf_stencil_f32_eval(const struct gpsf_stencil_f32 *stencil,
                          size_t count,
                          const float *offsets,
                          float *weights);

/**
 * The same for Phi', the derivative in r.
 */
int gpsf_stencil_f32_derivative(const struct gpsf_stencil_f32 *stencil,
                                size_t count,
                                const float *offsets,
                                float *weights);

/**
 * The rule of one of the kinds above, with `nodes` nodes: up to 2000 in the radius, or 4000 on the interval. On the ball,
 * each radial node becomes a sphere of points. A rule that does not converge gives GPSF_ERROR_TOLERANCE.
 */
int gpsf_quadrature_new(int kind,
                        int dimension,
                        double bandlimit,
                        int nodes,
                        struct gpsf_quadrature **rule);

/**
 * The rule with the fewest nodes whose error, as gpsf_quadrature_error gives it, is at most `tolerance`.
 */
int gpsf_quadrature_new_with_tolerance(int kind,
                                       int dimension,
                                       double bandlimit,
                                       double tolerance,
                                       struct gpsf_quadrature **rule);

/**
 * Frees it.
 */
int gpsf_quadrature_free(struct gpsf_quadrature *rule);

/**
 * How many nodes it has.
 */
int gpsf_quadrature_size(const struct gpsf_quadrature *rule, size_t *count);

/**
 * Its nodes. `length` must be their number, or on the ball, D times that: coordinate j of point i is nodes[i * D + j].
 */
int gpsf_quadrature_nodes(const struct gpsf_quadrature *rule,
                          size_t length,
                          double *nodes);

/**
 * The weight of each node. `length` must be their number.
 */
int gpsf_quadrature_weights(const struct gpsf_quadrature *rule, size_t length, double *weights);

/**
 * Its largest absolute error on the plane waves in the band, as measured when it was made.
 */
int gpsf_quadrature_error(const struct gpsf_quadrature *rule, double *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GPSF_H */
