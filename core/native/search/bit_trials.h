/* Mutation, crossover and the drawing of bits in 32-bit floats, for one individual at a time.
 *
 * Each lane holds one coordinate. `narrow` and `two_differences` must be constants where these
 * are called, so that each combination compiles to a loop with no test in it. */
#pragma once

#include "draws.h"
#include "stopping.h"

/* With stored=raw, z grows without bound; this keeps it finite. */
#define SATURATION 1e30f

INLINE float sigmoid_limit(float vmax) { return vmax < SIGMOID_RANGE ? vmax : SIGMOID_RANGE; }

INLINE float storage_limit(const struct parameters *parameters) {
    return parameters->stored == STORED_CLIPPED ? parameters->vmax : SATURATION;
}

INLINE float *trial_row(const struct search *s, int32_t i) { return float_row(s, s->place[i] ^ 1); }

/* Where individual i's bits are: its block among `bits`, and its bit in each word of that. */
INLINE uint32_t *block_of(const struct search *s, uint32_t *bits, int32_t i) {
    return bits + (size_t)i / BLOCK * (size_t)s->block_words;
}

INLINE ints bit_of(int32_t i) { return all_ints((int32_t)(UINT32_C(1) << (uint32_t)i % BLOCK)); }

/* The set of those from `first` on, in its block, that come before individual `end`. */
INLINE uint32_t block_up_to(int32_t first, int32_t end) {
    return end - first >= BLOCK ? UINT32_MAX : (UINT32_C(1) << (end - first)) - 1;
}

/* Drawing only ever sets bits, so they must be cleared beforehand. */
INLINE void clear_bits(const struct search *s, uint32_t *bits, struct slice slice) {
    for (int32_t first = slice.first; first < slice.end; first += BLOCK)
        memset(block_of(s, bits, first), 0, (size_t)s->width * sizeof *bits);
}

/* Table 3: set an individual's bit in these words, each with the sigmoid of its coordinate. */
INLINE void binarise(uint32_t *words_of_block, ints bit, floats u, words drawn, float limit,
                     bool narrow) {
    AT(ints, words_of_block) |= bit & sigmoid_bits(clip(u, -limit, limit), drawn, narrow);
}

/* Generation 0: each trial is uniform, and has no parent to beat. */
static void make_first_bit_trials(const struct search *s, struct slice slice, uint64_t key) {
    const float vmax = s->parameters.vmax;
    const float limit = storage_limit(&s->parameters);
    for (int32_t i = slice.first; i < slice.end; i++) {
        for (int32_t n = 0; n < s->variables; n += LANES) {
            words salt = AT(words, s->salt + n);
            floats z = uniform(draw_for(salt, key, START + 2 * i));
            if (!s->parameters.init_unit)
                z = (2.0f * z - 1.0f) * vmax;
            AT(floats, trial_row(s, i) + n) = clip(z, -limit, limit);
            binarise(block_of(s, s->bits, i) + n, bit_of(i), z,
                     draw_for(salt, key, START + 2 * i + 1), sigmoid_limit(vmax),
                     vmax <= NARROW_RANGE);
        }
    }
}

INLINE floats mutant_at(const float *const *term, size_t n, float scale, bool two_differences) {
#define Z(t) AT(const floats, term[t] + n)
    floats v = Z(0) + scale * (Z(1) - Z(2));
    if (two_differences)
        v += scale * (Z(3) - Z(4));
    return v;
#undef Z
}

/* Individual i's cr, on the scale of half a hash. */
INLINE ints crossover_limit(const struct search *s, int32_t i) {
    return all_ints((int32_t)(s->draws.cr[i] * 0x1p16f + 0.5f));
}

INLINE floats cross_over(words drawn, ints limit, floats mutant, floats parent) {
    return choose_below((ints)(drawn & 0xffff), limit, mutant, parent);
}

/* Individual i's trial and its bits, from the rows of the mutant's terms.
 *
 * One hash serves a coordinate: its low half decides the crossover, and its high half the bit. */
INLINE void make_bit_trial(const struct search *s, int32_t i, const float *const *term,
                           bool two_differences, bool narrow) {
    const float *parent = float_row(s, s->place[i]);
    float *trial = trial_row(s, i);
    uint32_t *block = block_of(s, s->bits, i);
    const float scale = s->draws.scale[i];
    const float limit = storage_limit(&s->parameters);
    const ints crossover = crossover_limit(s, i);
    const uint32_t key_low = s->draws.key_low[i];
    const uint32_t key_high = s->draws.key_high[i];
#define Z(row) AT(const floats, row + n)
    for (size_t n = 0; n < (size_t)s->variables; n += LANES) {
        floats v = mutant_at(term, n, scale, two_differences);
        words drawn = hash(AT(const words, s->salt + n), key_low, key_high);
        AT(words, s->noise + n) = drawn;
        AT(floats, trial + n) = cross_over(drawn, crossover, clip(v, -limit, limit), Z(parent));
    }
    /* A loop of its own: together, the two need more registers than AVX2 has. */
    for (size_t n = 0; n < (size_t)s->variables; n += LANES)
        binarise(block + n, bit_of(i), Z(trial), AT(const words, s->noise + n),
                 sigmoid_limit(s->parameters.vmax), narrow);
#undef Z
}

/* Individual i's bits among `bits`, drawn from a row that has not just crossed over. */
INLINE void draw_bits(const struct search *s, int32_t i, const float *row, uint32_t *bits,
                      bool narrow) {
    const uint32_t key_low = s->draws.bits_key_low[i];
    const uint32_t key_high = s->draws.bits_key_high[i];
    uint32_t *block = block_of(s, bits, i);
    for (size_t n = 0; n < (size_t)s->variables; n += LANES) {
        words drawn = hash(AT(const words, s->salt + n), key_low, key_high);
        binarise(block + n, bit_of(i), AT(const floats, row + n), drawn,
                 sigmoid_limit(s->parameters.vmax), narrow);
    }
}

/* The set of those, in the block from `first` on, whose mutant has a second difference. */
INLINE uint32_t with_two_differences(const struct search *s, int32_t first) {
    uint32_t with_one = 0;
    for (int32_t k = 0; k < BLOCK && s->terms > 3; k += LANES) {
        ints same = AT(const ints, s->draws.term[3] + first + k) ==
                    AT(const ints, s->draws.term[4] + first + k);
        with_one |= mask_bits(same) << k;
    }
    return s->terms > 3 ? ~with_one : 0;
}

/* The rows that make up individual i's mutant, in the population as it stands. */
INLINE void find_terms(const struct search *s, int32_t i, bool two_differences,
                       const float **term) {
    for (int t = 0; t < (two_differences ? 5 : 3); t++)
        term[t] = float_row(s, s->place[s->draws.term[t][i]]);
}

INLINE void make_bit_trials_of(const struct search *s, int32_t first, uint32_t set,
                               bool two_differences, bool narrow) {
    FOR_EACH_IN(set, k) {
        const int32_t i = first + (int32_t)k;
        const float *term[TERMS];
        find_terms(s, i, two_differences, term);
        make_bit_trial(s, i, term, two_differences, narrow);
    }
}

/* Calls a function with its last argument, `narrow`, as a constant. */
#define BY_RANGE(s, function, ...)                                                                 \
    ((s)->parameters.vmax <= NARROW_RANGE ? function(__VA_ARGS__, true)                            \
                                          : function(__VA_ARGS__, false))

/* A slice of trials, from the population as it stands. */
static void make_bit_trials(const struct search *shared, struct slice slice) {
    const struct search s = *shared; /* a copy, which the stores below cannot alias */
    for (int32_t first = slice.first; first < slice.end; first += BLOCK) {
        const uint32_t everyone = block_up_to(first, slice.end);
        const uint32_t with_two = with_two_differences(&s, first);
        BY_RANGE(&s, make_bit_trials_of, &s, first, everyone & with_two, true);
        BY_RANGE(&s, make_bit_trials_of, &s, first, everyone & ~with_two, false);
    }
}

/* parent=redrawn: new bits from each individual's own z, which stays as it is. Nothing changes a
 * parent before its own comparison, so all can be redrawn when the generation begins. */
static void redraw_parents(const struct search *shared, struct slice slice) {
    const struct search s = *shared;
    clear_bits(&s, s.redrawn_bits, slice);
    for (int32_t i = slice.first; i < slice.end; i++)
        BY_RANGE(&s, draw_bits, &s, i, float_row(&s, s.place[i]), s.redrawn_bits);
}

/* stored=bits: individual i's trial becomes +Vmax or -Vmax, by the bits drawn from it. */
INLINE void store_bits(const struct search *s, int32_t i) {
    const uint32_t *block = block_of(s, s->bits, i);
    const floats vmax = all_floats(s->parameters.vmax);
    float *trial = trial_row(s, i);
    for (size_t n = 0, variables = (size_t)s->variables; n < variables; n += LANES) {
        ints is_clear = (AT(const ints, block + n) & bit_of(i)) == 0;
        AT(floats, trial + n) = choose_floats(is_clear, -vmax, vmax);
    }
}
