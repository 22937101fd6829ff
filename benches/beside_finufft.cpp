// Times our kernels beside FINUFFT's, which are the same functions. It needs your own built copy of FINUFFT, and our C library. In one line:
//
//   c++ -std=c++17 -O3 -march=native -ffp-contract=fast -IFINUFFT/include -IXSIMD/include -IPREFIX/include
//       benches/beside_finufft.cpp FINUFFT/build/src/common/libfinufft_common.a PREFIX/lib/libgpsf.a -lpthread -ldl
//
// It calls FINUFFT's internal functions, as they were at its commit 9810998d.
#include <finufft/simd.hpp>
#include <gpsf.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

using finufft::common::PSWF0;

constexpr size_t POINTS = 16384;
// Rows to a call, so that they stay in the first cache.
constexpr size_t BATCH = 128;

static void check(int status) {
    if (status == GPSF_OK) return;
    std::fprintf(stderr, "%s\n", gpsf_last_error());
    std::exit(1);
}

// Keeps the compiler from dropping the stores to this memory.
static void keep(const void *memory) { asm volatile("" : : "r"(memory) : "memory"); }

template <class T> static std::vector<T> uniform_points() {
    std::mt19937 random(1);
    std::vector<T> points(POINTS);
    std::generate(points.begin(), points.end(), [&] { return std::uniform_real_distribution<T>(0, 1)(random); });
    return points;
}

template <class Job> static double nanoseconds(Job job) {
    const auto start = std::chrono::steady_clock::now();
    job();
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

// The two jobs take turns, and each keeps its fastest time.
template <class Ours, class Theirs> static void compare(const char *title, size_t items, Ours ours, Theirs theirs) {
    double our_time = INFINITY, their_time = INFINITY;
    for (int round = 0; round < 500; round++) {
        our_time = std::min(our_time, nanoseconds(ours) / items);
        their_time = std::min(their_time, nanoseconds(theirs) / items);
    }
    std::printf("| %s | %.2f ns | %.2f ns | %.2f |\n", title, our_time, their_time, their_time / our_time);
}

// FINUFFT's polynomials for a kernel of width W, with TERMS terms each.
template <class T, int W, int TERMS> struct TheirStencil {
    using Layout = finufft::spreadinterp::KernelBufferLayout<T, W>;
    alignas(64) T coefficients[TERMS * Layout::stride] = {};

    explicit TheirStencil(const PSWF0 &kernel) {
        for (int cell = 0; cell < W; cell++) {
            const auto piece = [&](double z) { return kernel((z + 2 * cell + 1 - W) / W); };
            const auto fit = finufft::kernel::poly_fit<double>(piece, TERMS);
            for (int term = 0; term < TERMS; term++) coefficients[term * Layout::stride + cell] = T(fit[term]);
        }
    }

    void row(T offset, T *weights) const {
        using finufft::spreadinterp::evaluate_kernel_vector;
        evaluate_kernel_vector<W, TERMS, T, typename Layout::simd_type>(weights, coefficients, offset - T(W) / 2);
    }
};

// Our stencil of the same kernel, as a function that fills rows. It is never freed.
template <class T> static auto our_stencil(double c, int width, double tolerance) {
    gpsf_radial *phi;
    check(gpsf_radial_new(nullptr, 1, c, 0, 0, &phi));
    if constexpr (sizeof(T) == sizeof(float)) {
        gpsf_stencil_f32 *stencil;
        check(gpsf_stencil_f32_new_with_profile(phi, GPSF_UNIT_AT_ORIGIN, width, tolerance, &stencil));
        return [=](size_t count, const T *t, T *rows) { check(gpsf_stencil_f32_eval(stencil, count, t, rows)); };
    } else {
        gpsf_stencil *stencil;
        check(gpsf_stencil_new_with_profile(phi, GPSF_UNIT_AT_ORIGIN, width, tolerance, &stencil));
        return [=](size_t count, const T *t, T *rows) { check(gpsf_stencil_eval(stencil, count, t, rows)); };
    }
}

// FINUFFT gets the fewest terms that reach the tolerance, and its code is inlined, as in its own loops.
template <class T, int W, int TERMS = 3> static void stencils(double tolerance) {
    const double c = 0.75 * M_PI * W - 0.05;
    const PSWF0 kernel(c);
    const TheirStencil<T, W, TERMS> theirs(kernel);
    const auto ours = our_stencil<T>(c, W, tolerance);
    const auto offsets = uniform_points<T>();
    constexpr size_t STRIDE = TheirStencil<T, W, TERMS>::Layout::stride;
    alignas(64) static T rows[BATCH * 16];

    const auto error_of = [&](auto fill) {
        double largest = 0;
        for (const T t : offsets) {
            fill(t);
            for (int j = 0; j < W; j++) largest = std::max(largest, std::abs(rows[j] - kernel(2 * (j + double(t)) / W - 1)));
        }
        return largest;
    };
    if (error_of([&](T t) { theirs.row(t, rows); }) > tolerance) {
        if constexpr (TERMS < W + 3) return stencils<T, W, TERMS + 1>(tolerance);
        std::printf("FINUFFT misses the tolerance in the next two rows\n");
    }
    if (error_of([&](T t) { ours(1, &t, rows); }) > tolerance) std::printf("gpsf misses the tolerance in the next two rows\n");

    for (const size_t batch : {BATCH, size_t(1)}) {
        const auto our_job = [&] {
            for (size_t start = 0; start < POINTS; start += batch) ours(batch, &offsets[start], rows);
        };
        const auto their_job = [&] {
            for (size_t start = 0; start < POINTS; start += BATCH) {
                for (size_t i = 0; i < BATCH; i++) theirs.row(offsets[start + i], rows + i * STRIDE);
                keep(rows);
            }
        };
        char title[80];
        std::snprintf(title, sizeof title, "stencil f%zu, w = %d, %.0e, %zu rows a call", 8 * sizeof(T), W, tolerance, batch);
        compare(title, POINTS, our_job, their_job);
    }
}

static void values() {
    const double c = 30.58;
    const PSWF0 kernel(c);
    gpsf_radial *phi;
    gpsf_piecewise *fit;
    check(gpsf_radial_new(nullptr, 1, c, 0, 0, &phi));
    check(gpsf_piecewise_new(phi, 1e-12, &fit));

    const auto radii = uniform_points<double>();
    std::vector<double> output(POINTS);
    const auto theirs = [&] {
        std::transform(radii.begin(), radii.end(), output.begin(), kernel);
        keep(output.data());
    };
    compare("values", POINTS, [&] { check(gpsf_radial_eval(phi, POINTS, radii.data(), output.data())); }, theirs);
    compare("piecewise", POINTS, [&] { check(gpsf_piecewise_eval(fit, POINTS, radii.data(), output.data())); }, theirs);

    gpsf_table *table;
    check(gpsf_table_builtin(&table));
    const auto interpolate = [&] {
        check(gpsf_radial_free(phi));
        check(gpsf_radial_new(table, 1, c, 0, 0, &phi));
    };
    const auto solve = [&] {
        const PSWF0 solved(c);
        keep(&solved);
    };
    compare("making the function, ours from a range of bandlimits", 1, interpolate, solve);
}

int main() {
    std::printf("| work | ours | FINUFFT's | theirs over ours |\n|---|---|---|---|\n");
    values();
    stencils<float, 4>(1e-3);
    stencils<float, 7>(1e-6);
    stencils<double, 7>(1e-6);
    stencils<double, 10>(1e-9);
    stencils<double, 13>(1e-12);
}
