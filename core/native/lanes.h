/* Vectors of the widest kind that this translation unit may use.
 *
 * Every operation here is exact or correctly rounded, so the width never shows in a result. */
#pragma once

#include <stdint.h>
#include <string.h>

#if defined(LANES)
/* Plain vectors of a given width, to test the logic of a path that this processor cannot run. */
#elif defined(__AVX512F__)
#define LANES 16
#define X86(name) _mm512_##name
#elif defined(__AVX2__)
#define LANES 8
#define X86(name) _mm256_##name
#define AVX2
#elif defined(__SSE2__)
#define LANES 4
#define X86(name) _mm_##name
#else
#define LANES 4
#endif

#ifdef X86
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

/* The name that this translation unit gives to what it exports, such as avx2_kernel. */
#define ON_THIS_PATH(name) JOIN(CPU_PATH, name)
#define JOIN(path, name) JOIN_EXPANDED(path, name)
#define JOIN_EXPANDED(path, name) path##_##name

/* Stops the compiler from vectorising a loop that is too short to gain by it. */
#define KEEP_SCALAR(variable) __asm__("" : "+r"(variable))

typedef float floats __attribute__((vector_size(4 * LANES), may_alias));
typedef int32_t ints __attribute__((vector_size(4 * LANES), may_alias));
typedef uint32_t words __attribute__((vector_size(4 * LANES), may_alias));

/* The same vectors, cut into more lanes or fewer. */
#define DOUBLE_LANES (LANES / 2)
typedef double doubles __attribute__((vector_size(4 * LANES), may_alias));
typedef int16_t halves __attribute__((vector_size(4 * LANES), may_alias));
typedef uint16_t unsigned_halves __attribute__((vector_size(4 * LANES), may_alias));
typedef int64_t longs __attribute__((vector_size(4 * LANES), may_alias));
typedef long long x86_ints __attribute__((vector_size(4 * LANES), may_alias)); /* as __m256i */

/* The vector that starts at an aligned element of an array. */
#define AT(type, address) (*(type *)(address))

INLINE int32_t round_to_lanes(int32_t count) { return (count + LANES - 1) / LANES * LANES; }

INLINE floats all_floats(float x) { return x - (floats){0}; }
INLINE ints all_ints(int32_t x) { return x + (ints){0}; }

/* A vector with each lane converted to another type. GCC 8 has no built-in function for that. */
#if defined(__clang__) || __GNUC__ > 8
#define CONVERT(x, type) __builtin_convertvector(x, type)
#else
#define CONVERT(x, type)                                                                           \
    ({                                                                                             \
        type converted = {0};                                                                      \
        for (size_t lane = 0; lane < sizeof converted / sizeof converted[0]; lane++)               \
            converted[lane] = (x)[lane];                                                           \
        converted;                                                                                 \
    })
#endif

#ifdef X86
INLINE floats to_floats(ints x) { return X86(cvtepi32_ps)((x86_ints)x); }
INLINE ints to_ints(floats x) { return (ints)X86(cvttps_epi32)(x); }
#else
INLINE floats to_floats(ints x) { return CONVERT(x, floats); }
INLINE ints to_ints(floats x) { return CONVERT(x, ints); }
#endif

INLINE ints lane_numbers(void) {
    ints numbers = {0};
    for (int lane = 0; lane < LANES; lane++)
        numbers[lane] = lane;
    return numbers;
}

/* A mask holds -1 in a lane for true and 0 for false, as comparisons give it. */
INLINE ints choose(ints mask, ints yes, ints no) { return (mask & yes) | (~mask & no); }

INLINE floats choose_floats(ints mask, floats yes, floats no) {
    return (floats)choose(mask, (ints)yes, (ints)no);
}

INLINE ints increment_where(ints mask, ints x) { return x - mask; }

#ifdef AVX2
INLINE ints least_ints(ints a, ints b) { return (ints)_mm256_min_epi32((__m256i)a, (__m256i)b); }
INLINE ints most_ints(ints a, ints b) { return (ints)_mm256_max_epi32((__m256i)a, (__m256i)b); }
#else
INLINE ints least_ints(ints a, ints b) { return choose(a < b, a, b); }
INLINE ints most_ints(ints a, ints b) { return choose(a > b, a, b); }
#endif

#ifdef X86
INLINE floats least(floats a, floats b) { return X86(min_ps)(a, b); }
INLINE floats most(floats a, floats b) { return X86(max_ps)(a, b); }
INLINE floats root(floats x) { return X86(sqrt_ps)(x); }
#else
INLINE floats least(floats a, floats b) { return choose_floats(a < b, a, b); }
INLINE floats most(floats a, floats b) { return choose_floats(a > b, a, b); }
INLINE floats root(floats x) {
    for (int lane = 0; lane < LANES; lane++)
        x[lane] = __builtin_sqrtf(x[lane]);
    return x;
}
#endif

INLINE floats clip(floats x, float low, float high) {
    return least(most(x, all_floats(low)), all_floats(high));
}

/* `yes` in the lanes where a < b, and `no` in the others. */
INLINE floats choose_below(ints a, ints b, floats yes, floats no) {
#if defined(X86) && LANES == 16
    return _mm512_mask_blend_ps(_mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b), no, yes);
#elif defined(AVX2)
    return _mm256_blendv_ps(no, yes, (floats)(a < b));
#else
    return choose_floats(a < b, yes, no);
#endif
}

/* Bit k of the result says whether lane k of a mask is true. */
INLINE uint32_t mask_bits(ints mask) {
#if defined(X86) && LANES == 16
    return _mm512_cmplt_epi32_mask((__m512i)mask, (__m512i)all_ints(0));
#elif defined(X86)
    return (uint32_t)X86(movemask_ps)((floats)mask);
#else
    ints bits = mask & all_ints(1) << lane_numbers();
    uint32_t all = 0;
    for (int lane = 0; lane < LANES; lane++)
        all |= (uint32_t)bits[lane];
    return all;
#endif
}

INLINE int64_t add_lanes_wide(ints x) {
    int32_t lanes[LANES];
    memcpy(lanes, &x, sizeof lanes);
    int64_t total = 0;
    for (int lane = 0; lane < LANES; lane++)
        total += lanes[lane];
    return total;
}

/* The sum of the lanes' low halves and that of their high halves, each modulo 2^16, as one word. */
INLINE uint32_t add_halves(unsigned_halves x) {
    typedef uint16_t eight __attribute__((vector_size(16)));
    typedef uint32_t four __attribute__((vector_size(16)));
    eight parts[LANES / 4];
    memcpy(parts, &x, sizeof parts);
    eight sum = parts[0];
    for (int k = 1; k < LANES / 4; k++)
        sum += parts[k];
    four lanes = (four)sum;
    sum += (eight)(four){lanes[2], lanes[3], lanes[2], lanes[3]};
    lanes = (four)sum;
    sum += (eight)(four){lanes[1], lanes[1], lanes[1], lanes[1]};
    return ((four)sum)[0];
}

INLINE doubles choose_doubles(longs mask, doubles yes, doubles no) {
#ifdef AVX2
    return _mm256_blendv_pd(no, yes, (doubles)mask);
#else
    return (doubles)((mask & (longs)yes) | (~mask & (longs)no));
#endif
}

INLINE doubles clip_doubles(doubles x, doubles low, doubles high) {
#ifdef X86
    return X86(min_pd)(X86(max_pd)(x, low), high);
#else
    x = choose_doubles((longs)(x > low), x, low);
    return choose_doubles((longs)(x < high), x, high);
#endif
}

/* A mask for doubles, from DOUBLE_LANES halves that are each 0 or -1. */
INLINE longs widen_mask(const int16_t *mask) {
#ifdef AVX2
    return (longs)_mm256_cvtepi16_epi64(_mm_loadl_epi64((const __m128i *)mask));
#else
    typedef int16_t few_halves __attribute__((vector_size(2 * DOUBLE_LANES), may_alias));
    return CONVERT(AT(const few_halves, mask), longs);
#endif
}
