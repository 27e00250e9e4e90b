/* Counter-based random numbers: a draw is a function of the seed and of its own address
 * (generation, purpose, individual or coordinate), never of the draws made before it. */
#pragma once

#include <stdbool.h>

#include "../lanes.h"

/* The SplitMix64 finaliser. It turns an address into a key. */
INLINE uint64_t derive_key(uint64_t parent, uint64_t child) {
    uint64_t x = parent + (child + 1) * 0x9e3779b97f4a7c15u;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9u;
    x = (x ^ x >> 27) * 0x94d049bb133111ebu;
    return x ^ x >> 31;
}

/* The two rounds of `hash`. The multipliers are lowbias32's. */
INLINE words begin_hash(words salt, uint32_t key_low) { return (salt ^ key_low) * 0x7feb352du; }

INLINE words finish_hash(words x, uint32_t key_high) {
    x = (x ^ x >> 15 ^ key_high) * 0x846ca68bu;
    return x ^ x >> 16;
}

/* 32 random bits for each salt. One-to-one for a given key. */
INLINE words hash(words salt, uint32_t key_low, uint32_t key_high) {
    return finish_hash(begin_hash(salt, key_low), key_high);
}

INLINE words draw(words salt, uint64_t key) {
    return hash(salt, (uint32_t)key, (uint32_t)(key >> 32));
}

/* Uniform on the open interval (0, 1). */
INLINE floats uniform(words bits) { return to_floats((ints)(bits >> 8 | 1)) * 0x1p-24f; }

/* Uniform on 0 to count - 1. */
INLINE ints below(words bits, int32_t count) { return to_ints(uniform(bits) * (float)count); }

/* Single draws, for work that goes one item at a time: on [0, 1), and on 0 to count - 1. */
INLINE double one_uniform(uint64_t key, int32_t index) {
    return (double)(int64_t)(derive_key(key, (uint64_t)index) >> 11) * 0x1p-53;
}

INLINE int32_t one_below(uint64_t key, int32_t index, int32_t count) {
    return (int32_t)((derive_key(key, (uint64_t)index) >> 32) * (uint64_t)count >> 32);
}

/* The natural logarithm of a positive number, by the series of artanh. Here and below, a series
 * stands in for libm, whose last bits differ from one system to the next. */
INLINE floats logarithm(floats x) {
    floats exponent = to_floats(((ints)x >> 23) - 127);
    floats mantissa = (floats)(((ints)x & 0x007fffff) | 0x3f800000);
    floats s = (mantissa - 1.0f) / (mantissa + 1.0f);
    floats q = s * s;
    floats series = 2.0f + q * (2.0f / 3 + q * (2.0f / 5 + q * (2.0f / 7 + q * (2.0f / 9))));
    return exponent * 0.69314718f + s * series;
}

struct angle {
    floats sine, cosine;
};

/* Uniform between -90 and 90 degrees, where the Taylor series are short. The cosine is positive. */
INLINE struct angle half_turn(words bits) {
    floats x = (uniform(bits) - 0.5f) * 3.14159265f;
    floats q = x * x;
    struct angle angle; /* GCC 8 refuses these as initialisers, here and in `normals` */
    angle.sine = x * (1.0f - q * (1.0f / 6 - q * (1.0f / 120 - q * (1.0f / 5040 - q / 362880))));
    angle.cosine = 1.0f - q * (0.5f - q * (1.0f / 24 - q * (1.0f / 720 - q * (1.0f / 40320))));
    return angle;
}

/* Standard Cauchy. The series' error cuts its tails at about 40,000. */
INLINE floats cauchy(words bits) {
    struct angle angle = half_turn(bits);
    return angle.sine / angle.cosine;
}

struct normals {
    floats first, second;
};

/* Two independent standard normals, by Box and Muller. Doubling the angle gives the full turn. */
INLINE struct normals normals(words radius_bits, words angle_bits) {
    floats radius = root(most(-2.0f * logarithm(uniform(radius_bits)), all_floats(0)));
    struct angle half = half_turn(angle_bits);
    struct normals pair;
    pair.first = radius * (half.cosine * half.cosine - half.sine * half.sine);
    pair.second = radius * 2.0f * half.sine * half.cosine;
    return pair;
}

/* Beyond this, the sigmoid is closer to 0 or 1 than any draw can tell. */
#define SIGMOID_RANGE 30.0f

/* 1 + exp(-x), the reciprocal of the sigmoid, to 0.3% for |x| <= SIGMOID_RANGE. The whole part
 * of the power of two goes into the float's exponent, and a parabola gives the rest. */
INLINE floats inverse_sigmoid(floats x) {
    ints power = to_ints(x * (-1.44269504f * 0x1p23f));
    floats fraction = to_floats(power & 0x007fffff);
    floats parabola = 1.0f + fraction * (0.6602f * 0x1p-23f + fraction * (0.3398f * 0x1p-46f));
    return 1.0f + (floats)((ints)parabola + (power & ~0x007fffff));
}

/* Up to here, which is the paper's Vmax, a ratio of two short polynomials is quicker. */
#define NARROW_RANGE 4.0f

/* A mask that is true with probability sigmoid(x). Neither way divides. */
INLINE ints sigmoid_bits(floats x, words bits, bool narrow) {
    if (!narrow)
        return to_floats((ints)(bits >> 1)) * inverse_sigmoid(x) < 0x1p31f;
    /* sigmoid(x) - 1/2 = x (x^2 + a) / (k (x^2 + b)), fitted to within 3e-4. */
    floats square = x * x;
    floats centred = to_floats((ints)bits) * (27.71449f * 0x1p-32f);
    return centred * (square + 10.48576f) < x * (square + 72.46965f);
}
