/*
 * gpsf: generalized prolate spheroidal functions. This file is written by cbindgen.
 *
 * A function on the unit ball in D dimensions has a bandlimit c, an angular order N and a radial index n. Its
 * radial factor Phi is positive just off the origin, the integral of Phi(r)^2 r^(D-1) over [0, 1] is 1, and
 * Phi(-r) = (-1)^N Phi(r). For D = 1 the classic psi_j, with j = 2n + N, is (-1)^n Phi / sqrt(2).
 *
 * Errors   A call returns GPSF_OK or another of the codes below, and gpsf_last_error gives the cause. A call that
 *          fails leaves its buffers untouched, and sets a new handle to NULL.
 * Handles  Handles own their data, so they can be freed in any order. Any number of threads can use a handle
 *          at the same time. Freeing NULL does nothing. Do not use a handle once it is freed.
 * Buffers  The caller owns them. They must have the stated length. An output need not be initialised, and may overlap
 *          the input. NULL is an error, except for a buffer of no length, and for a table.
 * Threads  The library starts no threads.
 * Traps    Floating-point traps may be enabled. A call leaves the traps, the rounding mode and the flags as they were.
 *          But if the inexact flag is set already, a call for one radius or offset may also set those for
 *          underflow and for denormal operands.
 * Tables   If you pass a table, nothing is solved. If you pass NULL, a function comes from the built-in table, or is
 *          solved if it is not there.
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
 * A parameter is outside its limits, or a length is wrong.
 */
#define GPSF_ERROR_ARGUMENT 2

/**
 * A radius, an offset or a frequency is NaN or outside its interval.
 */
#define GPSF_ERROR_DOMAIN 3

/**
 * The table does not contain the requested function.
 */
#define GPSF_ERROR_NOT_FOUND 4

/**
 * The file is damaged, was written by a later release, or is not a gpsf table.
 */
#define GPSF_ERROR_TABLE 5

/**
 * A file could not be read.
 */
#define GPSF_ERROR_IO 6

/**
 * The tolerance is too small. The error message gives a tolerance that works.
 */
#define GPSF_ERROR_TOLERANCE 7

/**
 * A value of the function is too large for the floating-point type.
 */
#define GPSF_ERROR_OVERFLOW 8

/**
 * Memory could not be allocated.
 */
#define GPSF_ERROR_MEMORY 9

/**
 * An internal error occurred in the library.
 */
#define GPSF_ERROR_INTERNAL 10

/**
 * For gpsf_radial_eigenvalue: chi, the eigenvalue of the differential operator. It is negative.
 */
#define GPSF_CHI 0

/**
 * gamma, the eigenvalue of the finite Hankel transform. Its sign is (-1)^n.
 */
#define GPSF_GAMMA 1

/**
 * beta = gamma c^(-(D-1)/2).
 */
#define GPSF_BETA 2

/**
 * |alpha|, where alpha = i^N (2 pi)^(D/2) beta is the eigenvalue of the Fourier transform on the ball.
 */
#define GPSF_ALPHA_ABS 3

/**
 * |nu| = sqrt(c) |gamma|. Its square is the fraction of the energy that lies inside the band.
 */
#define GPSF_NU_ABS 4

/**
 * The leakage 1 - |nu|^2, with a relative error of at most 1e-10. It is not defined for a function with a weight.
 */
#define GPSF_LEAKAGE 5

/**
 * log10 |gamma|, which is accurate even if gamma underflows.
 */
#define GPSF_LOG10_GAMMA 6

/**
 * log10 of the leakage, which is accurate even if the leakage underflows.
 */
#define GPSF_LOG10_LEAKAGE 7

/**
 * Phi(1), the value at the boundary. It keeps its relative precision however small it is.
 */
#define GPSF_RIM_VALUE 8

/**
 * For gpsf_radial_profile: multiply Phi by its weight (1 - r^2)^mu. This gives the gridding kernel of radio astronomy.
 */
#define GPSF_TAPERED 1

/**
 * For gpsf_radial_profile: divide by Phi(0), so that the result is 1 at the origin. This requires N = 0.
 */
#define GPSF_UNIT_AT_ORIGIN 2

/**
 * For gpsf_quadrature_new: a rule for the integral of f(r) r^(D-1) over [0, 1]. The nodes are radii, in ascending
 * order.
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
 * The Lobatto rule on [-1, 1], for D = 1. It has nodes at -1 and 1.
 */
#define GPSF_RULE_LOBATTO 3

/**
 * The functions of one (D, c, N), for n from 0. Evaluating many of them together is about three times as fast as one
 * by one.
 */
typedef struct gpsf_family gpsf_family;

/**
 * A sum of the functions of a span. A point costs one multiply-add for each Zernike coefficient, and so grows as c^D.
 */
typedef struct gpsf_field gpsf_field;

/**
 * A piecewise fit in single precision.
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
 * Every function psi of one (D, c) whose |nu| is large enough, ordered by N, then n, then the harmonic m.
 */
typedef struct gpsf_span gpsf_span;

/**
 * A stencil in single precision.
 */
typedef struct gpsf_stencil_f32 gpsf_stencil_f32;

/**
 * The weights that a point gives to w cells of a grid. For an offset t in [0, 1], weight j is Phi(-1 + 2 (j + t) / w).
 */
typedef struct gpsf_stencil gpsf_stencil;

/**
 * A table of solved functions, as `gpsf generate` writes it.
 */
typedef struct gpsf_table gpsf_table;

/**
 * The polynomials of a fit, in double precision. The arrays belong to the fit, and last until it is freed.
 *
 * Piece i lies from breaks[i] to breaks[i + 1], and is the sum of coefficients[i * terms + k] x^k.
 *
 * In a piecewise fit the pieces cover [0, 1]. Take the last piece that starts at or before |r|, with x = |r| - breaks[i].
 * Negate the sum if `is_odd` is set and r < 0.
 *
 * In a stencil the pieces cover [-1, 1], with one for each weight, and x = 2t - 1. Multiply the first weight by
 * t^edge_power, and the last by (1 - t)^edge_power. That power is 0 unless the kernel is tapered with a half-integer mu.
 */
typedef struct gpsf_pieces {
  size_t count;
  size_t terms;
  const double *breaks;
  const double *coefficients;
  double edge_power;
  int is_odd;
} gpsf_pieces;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Returns the message of the last call that failed on this thread, or "". The text is valid until another call fails
 * on this thread.
 */
const char *gpsf_last_error(void);

/**
 * Returns the version of the library, such as "0.1.0".
 */
const char *gpsf_version(void);

/**
 * Reads the table file at `path` into memory. Later changes to the file have no effect on the table.
 */
int gpsf_table_open(const char *path, struct gpsf_table **table);

/**
 * Memory-maps the table file at `path`, so that only the parts that you use are read. The file must not change until
 * the table is freed.
 */
int gpsf_table_map(const char *path,
                   struct gpsf_table **table);

/**
 * Copies a table from `size` bytes, which need no alignment.
 */
int gpsf_table_from_memory(const void *bytes, size_t size, struct gpsf_table **table);

/**
 * Opens the built-in table. It has D = 1, 2 and 3 at c = 1, 10 and 20 pi, and their ground states at any c from 1 to
 * 60. Asking it for another function is an error, whereas a NULL table solves that function.
 */
int gpsf_table_builtin(struct gpsf_table **table);

/**
 * Frees the table.
 */
int gpsf_table_free(struct gpsf_table *table);

/**
 * Finds the bandlimit c at which the function (D, N, n) has the fraction `leakage` of its energy outside the band.
 */
int gpsf_bandlimit_for_leakage(const struct gpsf_table *table,
                               int dimension,
                               int order,
                               int index,
                               double leakage,
                               double *bandlimit);

/**
 * Finds the bandlimit c at which the function (D, N, n) has |Phi(1)| = `value`. The classic psi_0(1) is Phi(1) /
 * sqrt(2).
 */
int gpsf_bandlimit_for_rim_value(const struct gpsf_table *table,
                                 int dimension,
                                 int order,
                                 int index,
                                 double value,
                                 double *bandlimit);

/**
 * Creates the function (D, c, N, n). It is copied from the table, or interpolated from a range of bandlimits in the
 * table. If `table` is NULL and the built-in table does not store the function, it is solved.
 */
int gpsf_radial_new(const struct gpsf_table *table,
                    int dimension,
                    double bandlimit,
                    int order,
                    int index,
                    struct gpsf_radial **phi);

/**
 * Like gpsf_radial_new, for the function with the weight (1 - r^2)^mu, where mu is a multiple of 0.5 from 0 to 200.
 * The weight appears in the integral equation and in the norm. With a large weight and a large n, Phi may overflow to
 * infinity near r = 1.
 */
int gpsf_radial_new_with_weight(const struct gpsf_table *table,
                                int dimension,
                                double bandlimit,
                                double weight,
                                int order,
                                int index,
                                struct gpsf_radial **phi);

/**
 * Frees the function.
 */
int gpsf_radial_free(struct gpsf_radial *phi);

/**
 * Evaluates Phi at `count` radii in [-1, 1].
 */
int gpsf_radial_eval(const struct gpsf_radial *phi, size_t count, const double *radii, double *values);

/**
 * Evaluates the derivative Phi' at `count` radii in [-1, 1].
 */
int gpsf_radial_derivative(const struct gpsf_radial *phi, size_t count, const double *radii, double *values);

/**
 * Evaluates the weighted function |r|^((D-1)/2) Phi at `count` radii in [-1, 1].
 */
int gpsf_radial_weighted(const struct gpsf_radial *phi, size_t count, const double *radii, double *values);

/**
 * Evaluates the derivative of the weighted function. For D = 2 and N = 0 it is infinite at the origin.
 */
int gpsf_radial_weighted_derivative(const struct gpsf_radial *phi,
                                    size_t count,
                                    const double *radii,
                                    double *values);

/**
 * Evaluates Phi, tapered or rescaled as `flags` says, at `count` radii in [-1, 1]. `flags` is 0, GPSF_TAPERED,
 * GPSF_UNIT_AT_ORIGIN, or their sum.
 */
int gpsf_radial_profile(const struct gpsf_radial *phi,
                        int flags,
                        size_t count,
                        const double *radii,
                        double *values);

/**
 * Finds the zeros of Phi between 0 and 1, in ascending order. There are n of them, and `count` must equal n.
 */
int gpsf_radial_roots(const struct gpsf_radial *phi, size_t count, double *roots);

/**
 * Evaluates the second derivative Phi'' at `count` radii in [-1, 1].
 */
int gpsf_radial_second_derivative(const struct gpsf_radial *phi,
                                  size_t count,
                                  const double *radii,
                                  double *values);

/**
 * Evaluates Phi with relative precision, in its tails and outside the ball, at `count` radii of up to 1e12. The first
 * call spends some microseconds on set-up, which the handle keeps. It is an error if a value is too large for a double.
 */
int gpsf_radial_extended(const struct gpsf_radial *phi,
                         size_t count,
                         const double *radii,
                         double *values);

/**
 * Like gpsf_radial_extended, for the derivative Phi'.
 */
int gpsf_radial_extended_derivative(const struct gpsf_radial *phi,
                                    size_t count,
                                    const double *radii,
                                    double *values);

/**
 * Evaluates the integral of Phi(s) |s|^(D-1) from 0 to each of `count` radii in [-1, 1].
 */
int gpsf_radial_integral(const struct gpsf_radial *phi, size_t count, const double *radii, double *values);

/**
 * Evaluates alpha Phi(k/c) / i^N at `count` frequencies k. This is the Fourier transform of the function when it is
 * set to zero outside the ball. For D = 1 and N = 0 it is the integral of cos(kx) Phi(x) over [-1, 1]. Frequencies
 * above c take much longer.
 */
int gpsf_radial_fourier_transform(const struct gpsf_radial *phi,
                                  size_t count,
                                  const double *frequencies,
                                  double *values);

/**
 * Gives the number of real spherical harmonics of degree N in D dimensions. It is an error if there are more than a
 * million.
 */
int gpsf_harmonic_count(int dimension,
                        int order,
                        size_t *harmonics);

/**
 * Evaluates the whole function psi, which is Phi times each spherical harmonic, at `count` points in the unit ball.
 * Coordinate j of point i is points[i * D + j]. The value for harmonic m is values[i * harmonics + m], where
 * gpsf_harmonic_count gives `harmonics`. In D = 2 the harmonics are the cosine and the sine. In D = 3 they are m = 0,
 * and then the cosine and sine of each m.
 */
int gpsf_radial_ball(const struct gpsf_radial *phi,
                     size_t count,
                     const double *points,
                     double *values);

/**
 * Like gpsf_radial_ball, for the Cartesian gradient. Its component j for harmonic m at point i is
 * gradients[(i * harmonics + m) * D + j].
 */
int gpsf_radial_ball_gradient(const struct gpsf_radial *phi,
                              size_t count,
                              const double *points,
                              double *gradients);

/**
 * Converts `count` points of D coordinates from float to double. For radii, D is 1. A unit vector in floats can be
 * longer than 1 by 1e-7, which the calls that take doubles refuse. So a point that is outside the unit ball by at most
 * 4 FLT_EPSILON is moved onto its boundary.
 */
int gpsf_widen_points(int dimension,
                      size_t count,
                      const float *points,
                      double *widened);

/**
 * Like gpsf_radial_ball, but with relative precision, and at points inside or outside the ball. See
 * gpsf_radial_extended.
 */
int gpsf_radial_extended_ball(const struct gpsf_radial *phi,
                              size_t count,
                              const double *points,
                              double *values);

/**
 * Like gpsf_radial_ball_gradient, at points inside or outside the ball.
 */
int gpsf_radial_extended_ball_gradient(const struct gpsf_radial *phi,
                                       size_t count,
                                       const double *points,
                                       double *gradients);

/**
 * Gives the eigenvalue that `which` selects, from GPSF_CHI to GPSF_RIM_VALUE.
 */
int gpsf_radial_eigenvalue(const struct gpsf_radial *phi, int which, double *value);

/**
 * Gives the number of coefficients of Phi in the normalised Zernike polynomials, counted from k = 0.
 */
int gpsf_radial_coefficient_count(const struct gpsf_radial *phi, size_t *count);

/**
 * Gives the first `count` Zernike coefficients of Phi. Negligible coefficients are zero.
 */
int gpsf_radial_coefficients(const struct gpsf_radial *phi, size_t count, double *coefficients);

/**
 * Creates the family of all functions of (D, c, N) in the table. If `table` is NULL, it has every function with |nu|
 * of at least 1e-16.
 */
int gpsf_family_new(const struct gpsf_table *table,
                    int dimension,
                    double bandlimit,
                    int order,
                    struct gpsf_family **family);

/**
 * Like gpsf_family_new, for the functions with the weight (1 - r^2)^mu. See gpsf_radial_new_with_weight.
 */
int gpsf_family_new_with_weight(const struct gpsf_table *table,
                                int dimension,
                                double bandlimit,
                                double weight,
                                int order,
                                struct gpsf_family **family);

/**
 * Creates a family with the given number of `functions`, however small their eigenvalues are. For no weight, pass a
 * weight of 0.
 */
int gpsf_family_new_with_size(const struct gpsf_table *table,
                              int dimension,
                              double bandlimit,
                              double weight,
                              int order,
                              size_t functions,
                              struct gpsf_family **family);

/**
 * Creates a copy of function n of the family, for use with the gpsf_radial calls.
 */
int gpsf_family_radial(const struct gpsf_family *family, int index, struct gpsf_radial **phi);

/**
 * Frees the family.
 */
int gpsf_family_free(struct gpsf_family *family);

/**
 * Gives the number of functions in the family, which is at least one.
 */
int gpsf_family_size(const struct gpsf_family *family, size_t *functions);

/**
 * Evaluates Phi for the first `functions` members of the family, at `count` radii in [-1, 1]. Function n at radius i
 * is rows[n * count + i]. The call needs 128 KiB of stack.
 */
int gpsf_family_eval(const struct gpsf_family *family,
                     size_t functions,
                     size_t count,
                     const double *radii,
                     double *rows);

/**
 * Like gpsf_family_eval, for the derivative Phi'.
 */
int gpsf_family_derivative(const struct gpsf_family *family,
                           size_t functions,
                           size_t count,
                           const double *radii,
                           double *rows);

/**
 * Like gpsf_family_eval, for the weighted functions |r|^((D-1)/2) Phi.
 */
int gpsf_family_weighted(const struct gpsf_family *family,
                         size_t functions,
                         size_t count,
                         const double *radii,
                         double *rows);

/**
 * Like gpsf_family_eval, for the derivatives of the weighted functions.
 */
int gpsf_family_weighted_derivative(const struct gpsf_family *family,
                                    size_t functions,
                                    size_t count,
                                    const double *radii,
                                    double *rows);

/**
 * Creates the span of every function with |nu| >= min_nu, which must be at least 1e-300 and below 1. For no weight,
 * pass a weight of 0. If `table` is NULL, any function that the built-in table lacks is solved.
 */
int gpsf_span_new(const struct gpsf_table *table,
                  int dimension,
                  double bandlimit,
                  double weight,
                  double min_nu,
                  struct gpsf_span **span);

/**
 * Frees the span. Its fields stay valid.
 */
int gpsf_span_free(struct gpsf_span *span);

/**
 * Gives the number of functions in the span, which is at least one.
 */
int gpsf_span_size(const struct gpsf_span *span, size_t *functions);

/**
 * Writes N, n and m of function j to indices[3 * j] and the next two places. `functions` must be the size of the span.
 */
int gpsf_span_indices(const struct gpsf_span *span,
                      size_t functions,
                      int *indices);

/**
 * Writes the eigenvalue |nu| of each function. `functions` must be the size of the span.
 */
int gpsf_span_nu_abs(const struct gpsf_span *span, size_t functions, double *values);

/**
 * Evaluates every function at `count` points in the unit ball. Coordinate k of point i is points[i * D + k], and
 * function j there is matrix[i * functions + j]. The calls that evaluate a span or a field need 256 KiB of stack.
 */
int gpsf_span_matrix(const struct gpsf_span *span,
                     size_t count,
                     const double *points,
                     double *matrix);

/**
 * Like gpsf_span_matrix, for the gradients. Component k of function j at point i is
 * matrix[(i * functions + j) * D + k].
 */
int gpsf_span_gradient_matrix(const struct gpsf_span *span,
                              size_t count,
                              const double *points,
                              double *matrix);

/**
 * Multiplies the transpose of that matrix by `values`, which has a number for each point, without storing the matrix.
 * `sums` receives a number for each function.
 */
int gpsf_span_adjoint(const struct gpsf_span *span,
                      size_t count,
                      const double *points,
                      const double *values,
                      double *sums);

/**
 * Creates the sum of the functions of the span, each times its coefficient. `functions` must be the size of the span,
 * and the coefficients must be finite.
 */
int gpsf_field_new(const struct gpsf_span *span,
                   size_t functions,
                   const double *coefficients,
                   struct gpsf_field **field);

/**
 * Frees the field.
 */
int gpsf_field_free(struct gpsf_field *field);

/**
 * Evaluates the field at `count` points in the unit ball. Coordinate k of point i is points[i * D + k].
 */
int gpsf_field_eval(const struct gpsf_field *field, size_t count, const double *points, double *values);

/**
 * Like gpsf_field_eval, for the gradient. Component k at point i is gradients[i * D + k].
 */
int gpsf_field_gradient(const struct gpsf_field *field,
                        size_t count,
                        const double *points,
                        double *gradients);

/**
 * Like gpsf_field_eval, at points inside or outside the ball. Outside it, each function and its rounding error grow to
 * about 1/|nu| times their size inside.
 */
int gpsf_field_extended(const struct gpsf_field *field,
                        size_t count,
                        const double *points,
                        double *values);

/**
 * Like gpsf_field_gradient, at points inside or outside the ball.
 */
int gpsf_field_extended_gradient(const struct gpsf_field *field,
                                 size_t count,
                                 const double *points,
                                 double *gradients);

/**
 * Evaluates Slepian's function psi_j at `count` points with |x| up to 1e12, with relative precision. It has unit norm
 * on [-1, 1], and is positive at 1. `weight` is the exponent mu of a weight (1 - x^2)^mu, and is 0 for the usual
 * function. Each call finds or solves the function, so pass many points at once.
 */
int gpsf_pswf(const struct gpsf_table *table,
              int j,
              double bandlimit,
              double weight,
              size_t count,
              const double *points,
              double *values);

/**
 * Like gpsf_pswf, for the derivative.
 */
int gpsf_pswf_derivative(const struct gpsf_table *table,
                         int j,
                         double bandlimit,
                         double weight,
                         size_t count,
                         const double *points,
                         double *values);

/**
 * Gives the characteristic values of the prolate spheroidal wave equation of order m, as SciPy's pro_cv does, for each
 * of the `functions` degrees n. m is at most 200, n - m is from 0 to 39999, and c is from 0 to 10000.
 */
int gpsf_pro_cv(int m,
                size_t functions,
                const int *degrees,
                double c,
                double *values);

/**
 * Evaluates the prolate spheroidal angular functions and their derivatives at `count` points in [-1, 1], as SciPy's
 * pro_ang1 does. The result for degrees[k] at point i is values[k * count + i]. The degrees share their work, so pass
 * them together. A value that is too large for a double, as it can be for a large m, is an infinity.
 */
int gpsf_pro_ang1(int m,
                  size_t functions,
                  const int *degrees,
                  double c,
                  size_t count,
                  const double *points,
                  double *values,
                  double *derivatives);

/**
 * Like gpsf_pro_ang1, but scaled so that the integral of each square over [-1, 1] is 1.
 */
int gpsf_pro_ang1_unit(int m,
                       size_t functions,
                       const int *degrees,
                       double c,
                       size_t count,
                       const double *points,
                       double *values,
                       double *derivatives);

/**
 * Like gpsf_pro_ang1, for the radial functions of the first kind at points from 1 to 1e12, as SciPy's pro_rad1.
 */
int gpsf_pro_rad1(int m,
                  size_t functions,
                  const int *degrees,
                  double c,
                  size_t count,
                  const double *points,
                  double *values,
                  double *derivatives);

/**
 * Like gpsf_pro_rad1, for the second kind. At 1, and where they overflow, the value is -inf and the derivative is +inf.
 */
int gpsf_pro_rad2(int m,
                  size_t functions,
                  const int *degrees,
                  double c,
                  size_t count,
                  const double *points,
                  double *values,
                  double *derivatives);

/**
 * Computes `count` discrete prolate spheroidal sequences (DPSS), from the one of index `first`, which counts from 0.
 * Each has `length` samples and unit norm, and they are written one after another, with the signs of SciPy's dpss.
 * `half_bandwidth` is the product NW. It must be below length / 2, and at most 32000.
 */
int gpsf_dpss(size_t length,
              double half_bandwidth,
              size_t first,
              size_t count,
              double *tapers);

/**
 * Gives the share of the energy that lies in the band, for each of `count` tapers from gpsf_dpss.
 */
int gpsf_dpss_ratios(size_t length,
                     double half_bandwidth,
                     size_t count,
                     const double *tapers,
                     double *ratios);

/**
 * Writes the function as bytes that any later release can load, for a file or another process. `size` receives the
 * number of bytes. If `capacity` is 0, nothing else is written, so call it once for the size and once for the bytes.
 */
int gpsf_radial_save(const struct gpsf_radial *phi,
                     size_t capacity,
                     void *bytes,
                     size_t *size);

/**
 * Loads a function that gpsf_radial_save wrote. The bytes need no alignment. If they are damaged, it returns
 * GPSF_ERROR_TABLE.
 */
int gpsf_radial_load(const void *bytes, size_t size, struct gpsf_radial **phi);

/**
 * Like gpsf_radial_save, for a family.
 */
int gpsf_family_save(const struct gpsf_family *family, size_t capacity, void *bytes, size_t *size);

/**
 * Loads a family that gpsf_family_save wrote.
 */
int gpsf_family_load(const void *bytes, size_t size, struct gpsf_family **family);

/**
 * Like gpsf_radial_save, for a span. To save a field, save its span and its coefficients.
 */
int gpsf_span_save(const struct gpsf_span *span, size_t capacity, void *bytes, size_t *size);

/**
 * Loads a span that gpsf_span_save wrote.
 */
int gpsf_span_load(const void *bytes, size_t size, struct gpsf_span **span);

/**
 * Creates a piecewise polynomial fit whose error is below tolerance * max|Phi|.
 */
int gpsf_piecewise_new(const struct gpsf_radial *phi, double tolerance, struct gpsf_piecewise **fit);

/**
 * Frees the fit.
 */
int gpsf_piecewise_free(struct gpsf_piecewise *fit);

/**
 * Evaluates the fit of Phi at `count` radii in [-1, 1].
 */
int gpsf_piecewise_eval(const struct gpsf_piecewise *fit, size_t count, const double *radii, double *values);

/**
 * Evaluates the fit of Phi' at `count` radii in [-1, 1].
 */
int gpsf_piecewise_derivative(const struct gpsf_piecewise *fit,
                              size_t count,
                              const double *radii,
                              double *values);

/**
 * Like gpsf_piecewise_new, in single precision. The tolerance must be at least 3e-7.
 */
int gpsf_piecewise_f32_new(const struct gpsf_radial *phi, double tolerance, struct gpsf_piecewise_f32 **fit);

/**
 * Frees the fit.
 */
int gpsf_piecewise_f32_free(struct gpsf_piecewise_f32 *fit);

/**
 * Evaluates the fit of Phi at `count` radii in [-1, 1].
 */
int gpsf_piecewise_f32_eval(const struct gpsf_piecewise_f32 *fit,
                            size_t count,
                            const float *radii,
                            float *values);

/**
 * Evaluates the fit of Phi' at `count` radii in [-1, 1].
 */
int gpsf_piecewise_f32_derivative(const struct gpsf_piecewise_f32 *fit,
                                  size_t count,
                                  const float *radii,
                                  float *values);

/**
 * Shows the polynomials of Phi if `derivative` is 0, and those of Phi' if it is 1.
 */
int gpsf_piecewise_coefficients(const struct gpsf_piecewise *fit, int derivative, struct gpsf_pieces *pieces);

/**
 * Like gpsf_piecewise_coefficients. The numbers are doubles here too.
 */
int gpsf_piecewise_f32_coefficients(const struct gpsf_piecewise_f32 *fit,
                                    int derivative,
                                    struct gpsf_pieces *pieces);

/**
 * Creates a stencil of `width` cells, from 2 to 32, whose error is below tolerance * max|Phi|.
 */
int gpsf_stencil_new(const struct gpsf_radial *phi,
                     int width,
                     double tolerance,
                     struct gpsf_stencil **stencil);

/**
 * Like gpsf_stencil_new, with the `flags` of gpsf_radial_profile.
 */
int gpsf_stencil_new_with_profile(const struct gpsf_radial *phi,
                                  int flags,
                                  int width,
                                  double tolerance,
                                  struct gpsf_stencil **stencil);

/**
 * Frees the stencil.
 */
int gpsf_stencil_free(struct gpsf_stencil *stencil);

/**
 * Gives the distance between rows of weights, which is the width rounded up to a multiple of 4.
 */
int gpsf_stencil_stride(const struct gpsf_stencil *stencil, size_t *stride);

/**
 * Writes a row of values of Phi for each of `count` offsets, so count * stride weights in all. The padding is zero.
 */
int gpsf_stencil_eval(const struct gpsf_stencil *stencil,
                      size_t count,
                      const double *offsets,
                      double *weights);

/**
 * Like gpsf_stencil_eval, for Phi', the derivative in r.
 */
int gpsf_stencil_derivative(const struct gpsf_stencil *stencil,
                            size_t count,
                            const double *offsets,
                            double *weights);

/**
 * Like gpsf_stencil_new, in single precision.
 */
int gpsf_stencil_f32_new(const struct gpsf_radial *phi,
                         int width,
                         double tolerance,
                         struct gpsf_stencil_f32 **stencil);

/**
 * Like gpsf_stencil_f32_new, with the `flags` of gpsf_radial_profile.
 */
int gpsf_stencil_f32_new_with_profile(const struct gpsf_radial *phi,
                                      int flags,
                                      int width,
                                      double tolerance,
                                      struct gpsf_stencil_f32 **stencil);

/**
 * Frees the stencil.
 */
int gpsf_stencil_f32_free(struct gpsf_stencil_f32 *stencil);

/**
 * Gives the distance between rows of weights, which is the width rounded up to a multiple of 4.
 */
int gpsf_stencil_f32_stride(const struct gpsf_stencil_f32 *stencil, size_t *stride);

/**
 * Writes a row of values of Phi for each of `count` offsets, so count * stride weights in all. The padding is zero.
 */
int gpsf_stencil_f32_eval(const struct gpsf_stencil_f32 *stencil,
                          size_t count,
                          const float *offsets,
                          float *weights);

/**
 * Like gpsf_stencil_f32_eval, for Phi', the derivative in r.
 */
int gpsf_stencil_f32_derivative(const struct gpsf_stencil_f32 *stencil,
                                size_t count,
                                const float *offsets,
                                float *weights);

/**
 * Shows the polynomials of Phi if `derivative` is 0, and those of Phi' if it is 1.
 */
int gpsf_stencil_coefficients(const struct gpsf_stencil *stencil, int derivative, struct gpsf_pieces *pieces);

/**
 * Like gpsf_stencil_coefficients. The numbers are doubles here too.
 */
int gpsf_stencil_f32_coefficients(const struct gpsf_stencil_f32 *stencil,
                                  int derivative,
                                  struct gpsf_pieces *pieces);

/**
 * Creates a quadrature rule of one of the GPSF_RULE kinds, with `nodes` nodes: up to 2000 in the radius, or 4000 on
 * the interval. On the ball, each radial node becomes a sphere of points. If the solver does not converge, it returns
 * GPSF_ERROR_TOLERANCE.
 */
int gpsf_quadrature_new(int kind,
                        int dimension,
                        double bandlimit,
                        int nodes,
                        struct gpsf_quadrature **rule);

/**
 * Creates the rule with the fewest nodes whose error (see gpsf_quadrature_error) is at most `tolerance`.
 */
int gpsf_quadrature_new_with_tolerance(int kind,
                                       int dimension,
                                       double bandlimit,
                                       double tolerance,
                                       struct gpsf_quadrature **rule);

/**
 * Frees the rule.
 */
int gpsf_quadrature_free(struct gpsf_quadrature *rule);

/**
 * Gives the number of nodes in the rule.
 */
int gpsf_quadrature_size(const struct gpsf_quadrature *rule, size_t *count);

/**
 * Gives the nodes. `length` must be their number. On the ball it must be D times their number, and coordinate j of
 * point i is nodes[i * D + j].
 */
int gpsf_quadrature_nodes(const struct gpsf_quadrature *rule,
                          size_t length,
                          double *nodes);

/**
 * Gives the weight of each node. `length` must be the number of nodes.
 */
int gpsf_quadrature_weights(const struct gpsf_quadrature *rule, size_t length, double *weights);

/**
 * Gives the largest absolute error of the rule on the plane waves in the band, as measured when the rule was made.
 */
int gpsf_quadrature_error(const struct gpsf_quadrature *rule,
                          double *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GPSF_H */
