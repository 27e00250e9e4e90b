/* Long trials that seldom succeed: their bits come first, and only those that succeed get a row.
 *
 * The bits are exactly those of `make_bit_trial`. With no row to write, one loop can make them. */
#pragma once

#include "bit_trials.h"

/* Shorter trials gain less than the loop below takes to get under way. */
#define LONG_TRIAL 256

/* Whether to make this generation in that way. A success is then made twice, so there must have
 * been few in the last. */
INLINE bool suits_bits_first(const struct search *s) {
    if (s->in_doubles || s->variables < LONG_TRIAL)
        return false;
    int32_t successes = 0;
    for (int32_t i = 0; i < s->population; i++)
        successes += s->success[i];
    return 8 * successes <= s->population;
}

/* Individual i's bits. From a salt to a bit is a long chain of steps, each waiting for the last,
 * and the processor cannot look far enough ahead to overlap such chains. So each turn of the loop
 * takes four vectors of coordinates one stage further, as on an assembly line. */
INLINE void make_trial_bits(const struct search *s, int32_t i, const float *const *term,
                            bool two_differences, bool narrow) {
    const float *parent = float_row(s, s->place[i]);
    uint32_t *block = block_of(s, s->bits, i);
    const float scale = s->draws.scale[i];
    const float limit = sigmoid_limit(s->parameters.vmax); /* never wider than a row's own */
    const ints crossover = crossover_limit(s, i);
    const uint32_t key_low = s->draws.key_low[i];
    const uint32_t key_high = s->draws.key_high[i];
    const size_t last = (size_t)round_to_lanes(s->variables) - LANES;
#define BEGUN(n) begin_hash(AT(const words, s->salt + (n)), key_low)
#define CLIPPED(n, drawn)                                                                          \
    clip(cross_over(drawn, crossover, mutant_at(term, n, scale, two_differences),                  \
                    AT(const floats, parent + (n))),                                               \
         -limit, limit)
    words drawn = finish_hash(BEGUN(0), key_high);
    words next_drawn = finish_hash(BEGUN(LANES), key_high);
    words begun = BEGUN(2 * LANES);
    floats u = CLIPPED(0, drawn);
    for (size_t n = 0; n < last; n += LANES) {
        const words next_begun = BEGUN(n + 3 * LANES);
        const words finished = finish_hash(begun, key_high);
        const floats next_u = CLIPPED(n + LANES, next_drawn);
        AT(ints, block + n) |= bit_of(i) & sigmoid_bits(u, drawn, narrow);
        u = next_u;
        drawn = next_drawn;
        next_drawn = finished;
        begun = next_begun;
    }
    AT(ints, block + last) |= bit_of(i) & sigmoid_bits(u, drawn, narrow);
#undef CLIPPED
#undef BEGUN
}

INLINE void make_trial_bits_of(const struct search *s, int32_t first, uint32_t set,
                               bool two_differences, bool narrow) {
    FOR_EACH_IN(set, k) {
        const float *term[TERMS];
        find_terms(s, first + (int32_t)k, two_differences, term);
        make_trial_bits(s, first + (int32_t)k, term, two_differences, narrow);
    }
}

/* The bits of a slice of trials, from the population as it stands. */
static void make_bits_first(const struct search *shared, struct slice slice) {
    const struct search s = *shared; /* a copy, which the stores below cannot alias */
    for (int32_t first = slice.first; first < slice.end; first += BLOCK) {
        const uint32_t everyone = block_up_to(first, slice.end);
        const uint32_t with_two = with_two_differences(&s, first);
        BY_RANGE(&s, make_trial_bits_of, &s, first, everyone & with_two, true);
        BY_RANGE(&s, make_trial_bits_of, &s, first, everyone & ~with_two, false);
    }
}

/* The rows of those that succeeded, among the first `trials`. */
static void make_successful_rows(const struct search *s, int32_t trials) {
    for (int32_t i = 0; i < trials; i++) {
        if (!s->success[i])
            continue;
        const int32_t first = i - i % BLOCK;
        const uint32_t own = UINT32_C(1) << i % BLOCK;
        const uint32_t with_two = with_two_differences(s, first);
        BY_RANGE(s, make_bit_trials_of, s, first, own & with_two, true);
        BY_RANGE(s, make_bit_trials_of, s, first, own & ~with_two, false);
    }
}
