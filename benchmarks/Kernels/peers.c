/* The peers, built for one layout: K delay bins, M Doppler bins, L taps, order Q.
   Each repeats its call here, so that none pays for the call from .NET. */
#include <cblas.h>
#include <complex.h>
#include <libxsmm.h>

enum { K = DELAY_BINS, M = DOPPLER_BINS, L = TAPS, Q = ORDER };
typedef float complex cf;
static const cf one = 1, zero = 0;
#define PEER(name, ...) \
    void name(const cf *restrict a, const cf *restrict x, cf *restrict y, int times) \
    { while (times--) { __VA_ARGS__; __asm__ volatile("" ::: "memory"); } }

/* x points at the pilot's first sample: the frame is read in place, as an L by M matrix. */
PEER(cgemm_by_tap, cblas_cgemm(CblasColMajor, CblasNoTrans, CblasTrans, Q, L, M, &one, a, Q, x, K, &zero, y, Q))
PEER(cgemm_by_coefficient, cblas_cgemm(CblasColMajor, CblasNoTrans, CblasTrans, L, Q, M, &one, x, K, a, Q, &zero, y, L))
PEER(cgemv_dense, cblas_cgemv(CblasRowMajor, CblasNoTrans, Q * L, K * M, &one, a, K * M, x, 1, &zero, y, 1))
PEER(cgemm_reconstruct, cblas_cgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, K * M, L, Q, &one, a, K * M, x, Q, &zero, y, K * M))

PEER(fixed_loop,
    for (int q = 0; q < Q; q++) {
        float re[2 * L] = {0}, im[2 * L] = {0};
        for (int m = 0; m < M; m++)
            for (int i = 0; i < 2 * L; i++) {
                re[i] += crealf(a[q + m * Q]) * ((const float *)(x + m * K))[i];
                im[i] += cimagf(a[q + m * Q]) * ((const float *)(x + m * K))[i];
            }
        for (int l = 0; l < L; l++) y[q * L + l] = CMPLXF(re[2 * l] - im[2 * l + 1], re[2 * l + 1] + im[2 * l]);
    })

/* The real product of 2Q by M and M by 2L, either way round. Its four parts are not joined, which is in its favour. */
static libxsmm_smmfunction xsmm(int rows, int columns, int lda, int ldb)
{
    const float alpha = 1, beta = 0;
    const int flags = LIBXSMM_GEMM_FLAG_TRANS_B, prefetch = LIBXSMM_PREFETCH_NONE;
    libxsmm_init();
    libxsmm_set_target_arch(__builtin_cpu_supports("avx512f") ? "skx" : "hsw");
    return libxsmm_smmdispatch(rows, columns, M, &lda, &ldb, &rows, &alpha, &beta, &flags, &prefetch);
}

static libxsmm_smmfunction by_tap, by_coefficient;
PEER(xsmm_by_tap, (by_tap ? by_tap : (by_tap = xsmm(2 * Q, 2 * L, 2 * Q, 2 * K)))((const float *)a, (const float *)x, (float *)y))
PEER(xsmm_by_coefficient, (by_coefficient ? by_coefficient : (by_coefficient = xsmm(2 * L, 2 * Q, 2 * K, 2 * Q)))((const float *)x, (const float *)a, (float *)y))

/* The core's own limits: 256 independent multiply-adds, and 256 floats from the first-level cache, in the widest registers. */
#ifdef __AVX512F__
typedef float widest __attribute__((vector_size(64)));
#else
typedef float widest __attribute__((vector_size(32)));
#endif
enum { SUMS = sizeof(widest) / 4, ROUNDS = 256 / SUMS / (sizeof(widest) / sizeof(float)) };

void multiply_adds(const cf *a, const cf *x, cf *y, int times)
{
    widest factor = (widest){0} + crealf(*a), sums[SUMS];
    for (int i = 0; i < SUMS; i++) sums[i] = (widest){0} + crealf(x[i]);
    for (long left = (long)times * ROUNDS; left--;)
#pragma GCC unroll 16
        for (int i = 0; i < SUMS; i++) sums[i] = sums[i] * factor + factor;
    for (int i = 0; i < SUMS; i++) y[i] = sums[i][0] + sums[i][sizeof(widest) / sizeof(float) - 1];
}

static volatile widest cached[SUMS * ROUNDS] = {{1}};
PEER(loads, _Pragma("GCC unroll 32") for (int i = 0; i < SUMS * ROUNDS; i++) (void)cached[i])
