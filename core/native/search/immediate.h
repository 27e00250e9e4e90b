/* update=immediate: each trial sees the successes of the individuals before it. */
#pragma once

#include "real_trials.h"
#include "scoring.h"

/* z_best, as it changes during a generation. */
struct best {
    int32_t index;
    int64_t fitness;
};

/* The row of term t of individual i's mutant. `place` flips only when the generation ends, so an
 * earlier individual's success is applied here, and a later individual is still its old self. */
INLINE int32_t row_in_turn(const struct search *s, int32_t i, int t, int32_t best) {
    int32_t r = s->draws.term[t][i];
    r = r == BEST_AT_THE_TIME ? best : r;
    return s->place[r] ^ (s->success[r] & (r < i));
}

INLINE void make_bit_trial_in_turn(const struct search *s, int32_t i, int32_t best,
                                   bool two_differences, bool narrow) {
    const float *term[TERMS];
    for (int t = 0; t < (two_differences ? 5 : 3); t++)
        term[t] = float_row(s, row_in_turn(s, i, t, best));
    make_bit_trial(s, i, term, two_differences, narrow);
}

INLINE void make_real_trial_in_turn(const struct search *s, int32_t i, int32_t best) {
    const double *term[TERMS] = {0};
    for (int t = 0; t < s->terms; t++)
        term[t] = double_row(s, row_in_turn(s, i, t, best));
    make_real_trial(s, i, term, s->terms);
}

/* For a set of individuals, in the block from `first` on. */
INLINE void compare_with_parents(const struct search *s, int32_t first, uint32_t set) {
    uint32_t successes = 0;
    FOR_EACH_IN(set, k) {
        const int32_t i = first + (int32_t)k;
        s->success[i] = beats(&s->parameters, s->trial_fitness[i], s->fitness[i]);
        successes |= (uint32_t)s->success[i] << k;
    }
    if (s->parameters.stored == STORED_BITS)
        FOR_EACH_IN(successes, k)
    store_bits(s, first + (int32_t)k);
}

/* Individual i has had its turn. Says whether it has taken over as z_best. */
INLINE bool follow_best(const struct search *s, int32_t i, struct best *best) {
    if (i == best->index) {
        best->fitness = s->success[i] ? s->trial_fitness[i] : s->fitness[i];
        return false;
    }
    if (s->trial_fitness[i] <= best->fitness || !s->success[i])
        return false;
    *best = (struct best){i, s->trial_fitness[i]};
    return true;
}

/* For a callback, which must see no trial that is then thrown away. Gives how many were scored
 * before any stop. */
static int32_t try_one_by_one(struct search *s, int32_t trials, struct best best) {
    for (int32_t i = 0; i < trials; i++) {
        if (must_stop(s))
            return i;
        if (s->in_doubles)
            make_real_trial_in_turn(s, i, best.index);
        else if (s->terms > 3)
            BY_RANGE(s, make_bit_trial_in_turn, s, i, best.index, true);
        else
            BY_RANGE(s, make_bit_trial_in_turn, s, i, best.index, false);
        if (score_batch(s, (struct batch){.first_trial = i, .trials = 1}).trials == 0)
            return i;
        compare_with_parents(s, i - i % BLOCK, UINT32_C(1) << i % BLOCK);
        follow_best(s, i, &best);
    }
    return trials;
}
