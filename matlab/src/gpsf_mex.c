/*
 * The gateway from MATLAB and Octave to the C library:  result = gpsf_mex(command, arguments...). It is not for users to call.
 *
 * A function, a family or a span crosses as its saved bytes, so no object depends on a handle. That is why objects behave as values.
 */
#include <string.h>

#include "arguments.h"

#define LENGTH(array) (sizeof(array) / sizeof *(array))

typedef const mxArray *Arguments[];

/* The handles of the call in progress. An error leaves a call at once, so the next call frees them, or else `clear` does. */
static struct {
    gpsf_table *table;
    gpsf_radial *phi;
    gpsf_family *family;
    gpsf_span *span;
    gpsf_quadrature *rule;
} held;

static void release(void) {
    gpsf_table_free(held.table);
    gpsf_radial_free(held.phi);
    gpsf_family_free(held.family);
    gpsf_span_free(held.span);
    gpsf_quadrature_free(held.rule);
    memset(&held, 0, sizeof held);
}

/* The field of the last call that had one, and copies of the saved span and the coefficients that it was made from.
 * Making a field takes far longer than a point of it does. */
static struct {
    gpsf_field *field;
    mxArray *span, *coefficients;
} kept;

static void forget(void) {
    gpsf_field_free(kept.field);
    if (kept.span) mxDestroyArray(kept.span);
    if (kept.coefficients) mxDestroyArray(kept.coefficients);
    memset(&kept, 0, sizeof kept);
}

static void release_all(void) {
    release();
    forget();
}

static mxArray *lasting_copy(const mxArray *array) {
    mxArray *copy = mxDuplicateArray(array);
    mexMakeArrayPersistent(copy);
    return copy;
}

static int has_same_bytes(const mxArray *copy, const mxArray *array) {
    const size_t count = mxGetNumberOfElements(array);
    return copy && mxGetClassID(copy) == mxGetClassID(array) && mxGetNumberOfElements(copy) == count &&
           memcmp(mxGetData(copy), mxGetData(array), count * mxGetElementSize(array)) == 0;
}

/* An empty name stands for the built-in table and the solver. */
static const gpsf_table *table(const mxArray *path) {
    if (!mxIsEmpty(path)) check(gpsf_table_map(text(path, "the name of the table"), &held.table));
    return held.table;
}

static const gpsf_radial *load_radial(const mxArray *saved) {
    check(gpsf_radial_load(bytes(saved), mxGetNumberOfElements(saved), &held.phi));
    return held.phi;
}

static const gpsf_family *load_family(const mxArray *saved) {
    check(gpsf_family_load(bytes(saved), mxGetNumberOfElements(saved), &held.family));
    return held.family;
}

static mxArray *matrix(size_t rows, size_t columns) {
    return mxCreateUninitNumericMatrix(rows, columns, mxDOUBLE_CLASS, mxREAL);
}

static double *numbers(mxArray *array) { return (double *)mxGetData(array); }

/* Single input gives single output. */
static mxArray *like(const mxArray *input, mxArray *output) { return mxIsSingle(input) ? apply("single", output) : output; }

static mxArray *save_radial(void) {
    size_t size;
    check(gpsf_radial_save(held.phi, 0, NULL, &size));
    mxArray *saved = mxCreateNumericMatrix(size, 1, mxUINT8_CLASS, mxREAL);
    check(gpsf_radial_save(held.phi, size, mxGetData(saved), &size));
    return saved;
}

static mxArray *with_count(mxArray *saved, size_t count) {
    mxArray *cells = mxCreateCellMatrix(1, 2);
    mxSetCell(cells, 0, saved);
    mxSetCell(cells, 1, mxCreateDoubleScalar((double)count));
    return cells;
}

/* table, D, c, weight, N, n */
static mxArray *radial(Arguments in) {
    const int dimension = whole(in[1], "D"), order = whole(in[4], "N"), index = whole(in[5], "n");
    const double bandlimit = real(in[2], "c"), weight = real(in[3], "the weight");
    check(gpsf_radial_new_with_weight(table(in[0]), dimension, bandlimit, weight, order, index, &held.phi));
    return save_radial();
}

/* table, D, c, weight, N, and a count or []. It gives the cells {bytes, count}. */
static mxArray *family(Arguments in) {
    const int dimension = whole(in[1], "D"), order = whole(in[4], "N");
    const double bandlimit = real(in[2], "c"), weight = real(in[3], "the weight");
    size_t size, count;
    if (mxIsEmpty(in[5])) {
        check(gpsf_family_new_with_weight(table(in[0]), dimension, bandlimit, weight, order, &held.family));
    } else {
        count = (size_t)whole(in[5], "the count");
        check(gpsf_family_new_with_size(table(in[0]), dimension, bandlimit, weight, order, count, &held.family));
    }
    check(gpsf_family_size(held.family, &count));
    check(gpsf_family_save(held.family, 0, NULL, &size));
    mxArray *saved = mxCreateNumericMatrix(size, 1, mxUINT8_CLASS, mxREAL);
    check(gpsf_family_save(held.family, size, mxGetData(saved), &size));
    return with_count(saved, count);
}

/* a family, n */
static mxArray *member(Arguments in) {
    const int index = whole(in[1], "n");
    check(gpsf_family_radial(load_family(in[0]), index, &held.phi));
    return save_radial();
}

static mxArray *shaped_as(const mxArray *array) {
    return mxCreateUninitNumericArray(mxGetNumberOfDimensions(array), (mwSize *)mxGetDimensions(array), mxDOUBLE_CLASS, mxREAL);
}

static const struct {
    const char *name;
    int (*of_radial)(const gpsf_radial *, size_t, const double *, double *);
    int (*of_family)(const gpsf_family *, size_t, size_t, const double *, double *);
    int goes_outside;
} QUANTITIES[] = {
    {"eval", gpsf_radial_eval, gpsf_family_eval, 0},
    {"derivative", gpsf_radial_derivative, gpsf_family_derivative, 0},
    {"weighted", gpsf_radial_weighted, gpsf_family_weighted, 0},
    {"weighted_derivative", gpsf_radial_weighted_derivative, gpsf_family_weighted_derivative, 0},
    {"second_derivative", gpsf_radial_second_derivative, NULL, 0},
    {"extended", gpsf_radial_extended, NULL, 1},
    {"extended_derivative", gpsf_radial_extended_derivative, NULL, 1},
    {"integral", gpsf_radial_integral, NULL, 0},
    {"fourier_transform", gpsf_radial_fourier_transform, NULL, 1},
};

static size_t quantity(const mxArray *name, int is_of_family) {
    const char *wanted = text(name, "the quantity");
    for (size_t i = 0; i < LENGTH(QUANTITIES); i++) {
        if (strcmp(wanted, QUANTITIES[i].name) == 0 && (!is_of_family || QUANTITIES[i].of_family)) return i;
    }
    mexErrMsgIdAndTxt("gpsf:argument", "there is no method '%s'; see help gpsf.%s", wanted, is_of_family ? "family" : "radial");
    return 0;
}

/* a function, a quantity, r */
static mxArray *values(Arguments in) {
    const size_t which = quantity(in[1], 0);
    const double *radii = QUANTITIES[which].goes_outside ? reals(in[2], "r") : in_ball(in[2], 1, "r");
    mxArray *result = shaped_as(in[2]);
    check(QUANTITIES[which].of_radial(load_radial(in[0]), mxGetNumberOfElements(in[2]), radii, numbers(result)));
    return like(in[2], result);
}

/* a function, tapered, unit at the origin, r */
static mxArray *profile(Arguments in) {
    const int flags = (flag(in[1], "tapered") ? GPSF_TAPERED : 0) | (flag(in[2], "unit_at_origin") ? GPSF_UNIT_AT_ORIGIN : 0);
    const double *radii = in_ball(in[3], 1, "r");
    mxArray *result = shaped_as(in[3]);
    check(gpsf_radial_profile(load_radial(in[0]), flags, mxGetNumberOfElements(in[3]), radii, numbers(result)));
    return like(in[3], result);
}

/* a family, a quantity, how many of its functions, r. Each function has a column. */
static mxArray *columns(Arguments in) {
    const size_t which = quantity(in[1], 1), functions = (size_t)whole(in[2], "the count"), count = mxGetNumberOfElements(in[3]);
    const double *radii = in_ball(in[3], 1, "r");
    mxArray *result = matrix(count, functions);
    check(QUANTITIES[which].of_family(load_family(in[0]), functions, count, radii, numbers(result)));
    return like(in[3], result);
}

/* The coordinates of each point in turn, from a matrix with a row for each. */
static const double *by_point(const mxArray *rows, int dimension, int is_extended) {
    reals(rows, "the points");
    if (mxGetNumberOfDimensions(rows) != 2 || (mxGetN(rows) != (size_t)dimension && mxGetM(rows) + mxGetN(rows) > 0)) {
        mexErrMsgIdAndTxt("gpsf:argument", "the points must be a matrix with a row for each point, and D=%d columns", dimension);
    }
    const mxArray *columns = apply("transpose", rows);
    return is_extended ? reals(columns, "the points") : in_ball(columns, dimension, "the points");
}

/* The next three take: an object, its D, what is said below, extended, gradient, and a row for each point. They give a column
 * for each point, in the order of the C library. */

/* a function, and its N */
static mxArray *ball(Arguments in) {
    const int dimension = whole(in[1], "D"), is_extended = flag(in[3], "extended"), is_gradient = flag(in[4], "gradient");
    const double *points = by_point(in[5], dimension, is_extended);
    size_t harmonics, count = mxGetM(in[5]);
    check(gpsf_harmonic_count(dimension, whole(in[2], "N"), &harmonics));
    mxArray *result = matrix(harmonics * (size_t)(is_gradient ? dimension : 1), count);
    check((is_gradient ? is_extended ? gpsf_radial_extended_ball_gradient : gpsf_radial_ball_gradient
                       : is_extended ? gpsf_radial_extended_ball : gpsf_radial_ball)(load_radial(in[0]), count, points, numbers(result)));
    return like(in[5], result);
}

/* It puts the span in `held.span`, and gives its size. */
static size_t load_span(const mxArray *saved) {
    size_t functions;
    check(gpsf_span_load(bytes(saved), mxGetNumberOfElements(saved), &held.span));
    check(gpsf_span_size(held.span, &functions));
    return functions;
}

/* a span, and nothing */
static mxArray *span_matrix(Arguments in) {
    const int dimension = whole(in[1], "D"), is_gradient = flag(in[4], "gradient");
    const double *points = by_point(in[5], dimension, 0);
    mxArray *result = matrix(load_span(in[0]) * (size_t)(is_gradient ? dimension : 1), mxGetM(in[5]));
    check((is_gradient ? gpsf_span_gradient_matrix : gpsf_span_matrix)(held.span, mxGetM(in[5]), points, numbers(result)));
    return like(in[5], result);
}

/* a span, and the coefficients of a field */
static mxArray *field(Arguments in) {
    const int dimension = whole(in[1], "D"), is_extended = flag(in[3], "extended"), is_gradient = flag(in[4], "gradient");
    const double *points = by_point(in[5], dimension, is_extended), *coefficients = reals(in[2], "the coefficients");
    if (!has_same_bytes(kept.coefficients, in[2]) || !has_same_bytes(kept.span, in[0])) {
        forget();
        load_span(in[0]);
        check(gpsf_field_new(held.span, mxGetNumberOfElements(in[2]), coefficients, &kept.field));
        kept.span = lasting_copy(in[0]);
        kept.coefficients = lasting_copy(in[2]);
    }
    mxArray *result = matrix((size_t)(is_gradient ? dimension : 1), mxGetM(in[5]));
    check((is_gradient ? is_extended ? gpsf_field_extended_gradient : gpsf_field_gradient
                       : is_extended ? gpsf_field_extended : gpsf_field_eval)(kept.field, mxGetM(in[5]), points, numbers(result)));
    return like(in[5], result);
}

/* a span, its D, a row for each point, a value for each point */
static mxArray *adjoint(Arguments in) {
    const double *points = by_point(in[2], whole(in[1], "D"), 0), *samples = reals(in[3], "the values");
    const size_t count = mxGetM(in[2]), given = mxGetNumberOfElements(in[3]);
    if (given != count) mexErrMsgIdAndTxt("gpsf:argument", "there are %.0f values, and there must be %.0f", (double)given, (double)count);
    mxArray *result = matrix(load_span(in[0]), 1);
    check(gpsf_span_adjoint(held.span, count, points, samples, numbers(result)));
    return result;
}

/* table, D, c, weight, min_nu. It gives the cells {bytes, count}. */
static mxArray *span(Arguments in) {
    const int dimension = whole(in[1], "D");
    const double bandlimit = real(in[2], "c"), weight = real(in[3], "the weight"), min_nu = real(in[4], "min_nu");
    size_t size, count;
    check(gpsf_span_new(table(in[0]), dimension, bandlimit, weight, min_nu, &held.span));
    check(gpsf_span_size(held.span, &count));
    check(gpsf_span_save(held.span, 0, NULL, &size));
    mxArray *saved = mxCreateNumericMatrix(size, 1, mxUINT8_CLASS, mxREAL);
    check(gpsf_span_save(held.span, size, mxGetData(saved), &size));
    return with_count(saved, count);
}

/* a span, and whether |nu| is wanted in place of N, n and m. Each function has a column. */
static mxArray *span_members(Arguments in) {
    const size_t functions = load_span(in[0]);
    const int is_nu = flag(in[1], "the kind");
    mxArray *result = is_nu ? matrix(1, functions) : mxCreateNumericMatrix(3, functions, mxINT32_CLASS, mxREAL);
    check(is_nu ? gpsf_span_nu_abs(held.span, functions, numbers(result)) : gpsf_span_indices(held.span, functions, mxGetData(result)));
    return result;
}

/* a function, its n */
static mxArray *roots(Arguments in) {
    const size_t count = (size_t)whole(in[1], "n");
    mxArray *result = matrix(count, 1);
    check(gpsf_radial_roots(load_radial(in[0]), count, numbers(result)));
    return result;
}

/* How many functions `saved` holds. After this, `select_function` puts each of them in `held.phi`. */
static size_t load_either(const mxArray *saved, const mxArray *is_family) {
    size_t count = 1;
    if (whole(is_family, "the kind")) {
        check(gpsf_family_size(load_family(saved), &count));
    } else {
        load_radial(saved);
    }
    return count;
}

static const gpsf_radial *select_function(size_t index) {
    if (held.family) {
        gpsf_radial_free(held.phi);
        check(gpsf_family_radial(held.family, (int)index, &held.phi));
    }
    return held.phi;
}

/* a function or a family, whether it is a family, a name. Each function has a column. */
static mxArray *eigenvalues(Arguments in) {
    static const char *const NAMES[] = {
        [GPSF_CHI] = "chi",
        [GPSF_GAMMA] = "gamma",
        [GPSF_BETA] = "beta",
        [GPSF_ALPHA_ABS] = "alpha_abs",
        [GPSF_NU_ABS] = "nu_abs",
        [GPSF_LEAKAGE] = "leakage",
        [GPSF_LOG10_GAMMA] = "log10_gamma",
        [GPSF_LOG10_LEAKAGE] = "log10_leakage",
        [GPSF_RIM_VALUE] = "rim_value",
    };
    const char *wanted = text(in[2], "the property");
    size_t which = 0;
    while (which < LENGTH(NAMES) && strcmp(wanted, NAMES[which]) != 0) which++;
    if (which == LENGTH(NAMES)) {
        mexErrMsgIdAndTxt("gpsf:argument", "there is no property '%s', and a method needs its arguments; see help gpsf.radial", wanted);
    }
    const size_t count = load_either(in[0], in[1]);
    mxArray *result = matrix(1, count);
    for (size_t n = 0; n < count; n++) check(gpsf_radial_eigenvalue(select_function(n), (int)which, numbers(result) + n));
    return result;
}

/* a function or a family, whether it is a family. Each function has a column. */
static mxArray *coefficients(Arguments in) {
    const size_t count = load_either(in[0], in[1]);
    size_t terms, most = 0;
    for (size_t n = 0; n < count; n++) {
        check(gpsf_radial_coefficient_count(select_function(n), &terms));
        if (terms > most) most = terms;
    }
    mxArray *result = matrix(most, count);
    for (size_t n = 0; n < count; n++) check(gpsf_radial_coefficients(select_function(n), most, numbers(result) + n * most));
    return result;
}

/* a kind, D, c, and either nodes and [], or [] and a tolerance. It gives the cells {a column for each node, weights, error}. */
static mxArray *quadrature(Arguments in) {
    const int kind = whole(in[0], "the kind"), dimension = whole(in[1], "D");
    const double bandlimit = real(in[2], "c");
    if (mxIsEmpty(in[3])) {
        check(gpsf_quadrature_new_with_tolerance(kind, dimension, bandlimit, real(in[4], "the tolerance"), &held.rule));
    } else {
        check(gpsf_quadrature_new(kind, dimension, bandlimit, whole(in[3], "nodes"), &held.rule));
    }
    size_t count, coordinates = kind == GPSF_RULE_BALL ? (size_t)dimension : 1;
    check(gpsf_quadrature_size(held.rule, &count));
    mxArray *parts[] = {matrix(coordinates, count), matrix(count, 1), matrix(1, 1)}, *cells = mxCreateCellMatrix(1, 3);
    check(gpsf_quadrature_nodes(held.rule, coordinates * count, numbers(parts[0])));
    check(gpsf_quadrature_weights(held.rule, count, numbers(parts[1])));
    check(gpsf_quadrature_error(held.rule, numbers(parts[2])));
    for (size_t i = 0; i < LENGTH(parts); i++) mxSetCell(cells, (mwIndex)i, parts[i]);
    return cells;
}

/* table, D, N, n, whether the goal is a leakage, the goal */
static mxArray *bandlimit(Arguments in) {
    const int dimension = whole(in[1], "D"), order = whole(in[2], "N"), index = whole(in[3], "n"), is_leakage = whole(in[4], "the kind");
    const double goal = real(in[5], is_leakage ? "the leakage" : "the rim value");
    double found;
    check((is_leakage ? gpsf_bandlimit_for_leakage : gpsf_bandlimit_for_rim_value)(table(in[0]), dimension, order, index, goal, &found));
    return mxCreateDoubleScalar(found);
}

/* table, a row of j, c, weight, derivative, x. Each j has a column. */
static mxArray *pswf(Arguments in) {
    const size_t functions = mxGetNumberOfElements(in[1]), count = mxGetNumberOfElements(in[5]);
    const int *indices = wholes(in[1], "j");
    const double *points = reals(in[5], "x");
    const double bandlimit = real(in[2], "c"), weight = real(in[3], "the weight");
    const int is_derivative = flag(in[4], "derivative");
    const gpsf_table *source = table(in[0]);
    mxArray *result = matrix(count, functions);
    for (size_t i = 0; i < functions; i++) {
        check((is_derivative ? gpsf_pswf_derivative : gpsf_pswf)(source, indices[i], bandlimit, weight, count, points, numbers(result) + i * count));
    }
    return like(in[5], result);
}

/* m, an array of n, c */
static mxArray *pro_cv(Arguments in) {
    mxArray *result = shaped_as(in[1]);
    check(gpsf_pro_cv(whole(in[0], "m"), mxGetNumberOfElements(in[1]), wholes(in[1], "n"), real(in[2], "c"), numbers(result)));
    return result;
}

/* the number of a function below, m, an array of n, c, x. It gives the cells {values, derivatives}. */
static mxArray *spheroidal(Arguments in) {
    static int (*const FUNCTIONS[])(int, size_t, const int *, double, size_t, const double *, double *, double *) = {
        gpsf_pro_ang1, gpsf_pro_ang1_unit, gpsf_pro_rad1, gpsf_pro_rad2};
    const size_t which = (size_t)whole(in[0], "the kind") % LENGTH(FUNCTIONS);
    const size_t functions = mxGetNumberOfElements(in[2]), count = mxGetNumberOfElements(in[4]);
    const int m = whole(in[1], "m"), *degrees = wholes(in[2], "n");
    const double c = real(in[3], "c"), *points = reals(in[4], "x");
    mxArray *parts[2], *cells = mxCreateCellMatrix(1, 2);
    for (size_t i = 0; i < LENGTH(parts); i++) parts[i] = functions == 1 ? shaped_as(in[4]) : matrix(count, functions);
    check(FUNCTIONS[which](m, functions, degrees, c, count, points, numbers(parts[0]), numbers(parts[1])));
    for (size_t i = 0; i < LENGTH(parts); i++) mxSetCell(cells, (mwIndex)i, like(in[4], parts[i]));
    return cells;
}

/* N, NW, the first index from 0, a count. Each taper has a column. */
static mxArray *dpss(Arguments in) {
    const size_t length = (size_t)whole(in[0], "N"), first = (size_t)whole(in[2], "K"), count = (size_t)whole(in[3], "K");
    const double half_bandwidth = real(in[1], "NW");
    /* A request for no taper checks the limits, before the array is made. */
    check(gpsf_dpss(length, half_bandwidth, first + count, 0, NULL));
    mxArray *result = matrix(length, count);
    check(gpsf_dpss(length, half_bandwidth, first, count, numbers(result)));
    return result;
}

/* those tapers, NW */
static mxArray *dpss_ratios(Arguments in) {
    mxArray *result = matrix(mxGetN(in[0]), 1);
    check(gpsf_dpss_ratios(mxGetM(in[0]), real(in[1], "NW"), mxGetN(in[0]), reals(in[0], "the tapers"), numbers(result)));
    return result;
}

static const struct {
    const char *name;
    int arguments;
    mxArray *(*run)(Arguments);
} COMMANDS[] = {
    {"radial", 6, radial},
    {"family", 6, family},
    {"member", 2, member},
    {"values", 3, values},
    {"profile", 4, profile},
    {"columns", 4, columns},
    {"ball", 6, ball},
    {"span", 5, span},
    {"span_members", 2, span_members},
    {"span_matrix", 6, span_matrix},
    {"adjoint", 4, adjoint},
    {"field", 6, field},
    {"roots", 2, roots},
    {"eigenvalues", 3, eigenvalues},
    {"coefficients", 2, coefficients},
    {"quadrature", 5, quadrature},
    {"bandlimit", 6, bandlimit},
    {"pswf", 6, pswf},
    {"pro_cv", 3, pro_cv},
    {"spheroidal", 5, spheroidal},
    {"dpss", 4, dpss},
    {"dpss_ratios", 2, dpss_ratios},
};

void mexFunction(int outputs, mxArray *out[], int inputs, const mxArray *in[]) {
    mexAtExit(release_all);
    release();
    const char *name = inputs > 0 ? text(in[0], "the command") : "";
    for (size_t i = 0; i < LENGTH(COMMANDS); i++) {
        if (strcmp(name, COMMANDS[i].name) == 0 && inputs == 1 + COMMANDS[i].arguments && outputs <= 1) {
            out[0] = COMMANDS[i].run(in + 1);
            release();
            return;
        }
    }
    mexErrMsgIdAndTxt("gpsf:argument", "gpsf_mex is not meant to be called directly; see help gpsf.radial");
}
