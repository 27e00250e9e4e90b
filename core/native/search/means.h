/* Means of successful F and cr, weighted by how much each trial improved on its parent.
 *
 * An improvement can be as small as 1e-300, or infinite, where the parent had no valid fitness. So
 * weights are kept relative to the largest so far, and no sum overflows or vanishes. */
#pragma once

#include <float.h>

#include "scoring.h"

INLINE bool has_improved(const struct search *s, int32_t i) {
    return s->trial_fitness[i] > s->fitness[i];
}

/* List in `improved` those of the first `trials` that improved on their parents, and count them.
 * Loops over that list have no branch to mispredict. */
INLINE int32_t list_improved(const struct search *s, int32_t trials) {
    int32_t count = 0;
    for (int32_t i = 0; i < trials; i++) {
        s->improved[count] = i;
        count += has_improved(s, i);
    }
    return count;
}

INLINE double improvement_of(const struct search *s, int32_t i) {
    double gain = as_fitness(s, s->trial_fitness[i]) - as_fitness(s, s->fitness[i]);
    if (gain > DBL_MAX)
        return DBL_MAX;
    return gain < DBL_MIN ? DBL_MIN : gain;
}

INLINE void add_weighted(struct weighted_sums *sums, double x, double weight) {
    if (weight > sums->largest) {
        double shrink = sums->largest / weight;
        *sums = (struct weighted_sums){weight, sums->weights * shrink, sums->values * shrink,
                                       sums->squares * shrink};
    }
    weight /= sums->largest;
    sums->weights += weight;
    sums->values += weight * x;
    sums->squares += weight * x * x;
}

INLINE double plain_mean(struct weighted_sums sums) { return sums.values / sums.weights; }

INLINE double lehmer_mean(struct weighted_sums sums) {
    return sums.values > 0 ? sums.squares / sums.values : 0;
}
