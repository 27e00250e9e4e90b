/* current-to-pbest/1 with an archive, which jade and lshade share. Its mutant is
 * z_i + F (z_pbest - z_i) + F (z_r1 - z_r2): pbest is among the fittest, and r2 may be archived. */
#pragma once

#include "draws.h"
#include "means.h"

/* Of equally fit individuals the first ranks higher, so no two tie. */
INLINE bool ranks_above(const int64_t *fitness, int32_t a, int32_t b) {
    return (fitness[a] > fitness[b]) | ((fitness[a] == fitness[b]) & (a < b));
}

/* Put the fittest `count` individuals first in `ranking`, in no particular order: quickselect. */
static void rank_fittest(const struct search *s, int32_t count) {
    int32_t *ranking = s->ranking;
    for (int32_t i = 0; i < s->population; i++)
        ranking[i] = i;
    int32_t first = 0;
    int32_t end = s->population;
    while (first < count && count < end) {
        int32_t middle = first + (end - first) / 2;
        int32_t pivot = ranking[middle];
        ranking[middle] = ranking[end - 1];
        int32_t above = first;
        for (int32_t k = first; k < end - 1; k++) { /* always swaps: a branch would mispredict */
            int32_t i = ranking[k];
            ranking[k] = ranking[above];
            ranking[above] = i;
            above += ranks_above(s->fitness, i, pivot);
        }
        ranking[end - 1] = ranking[above];
        ranking[above] = pivot;
        if (above < count)
            first = above + 1;
        else
            end = above;
    }
}

INLINE int32_t count_pbest(const struct search *s) {
    int32_t count = rounded_count(s->parameters.p * s->population);
    int32_t fewest = s->parameters.family == LSHADE ? 2 : 1;
    return count > fewest ? count : fewest;
}

/* `ranking` must start with the fittest. Term population + k is row k of the archive. */
INLINE void draw_pbest_terms(const struct search *s, struct neighbours these) {
    ints own = these.first + lane_numbers();
    ints pbest = below(each_draws(these, PBEST), count_pbest(s));
    for (int lane = 0; lane < LANES; lane++)
        pbest[lane] = s->ranking[pbest[lane]];
    ints r1 = below(each_draws(these, PICK), s->population - 1);
    r1 = increment_where(r1 >= own, r1);
    ints r2 = below(each_draws(these, PICK + 1), s->population + s->archived - 2);
    r2 = increment_where(r2 >= least_ints(own, r1), r2);
    r2 = increment_where(r2 >= most_ints(own, r1), r2);
    const ints terms[] = {own, pbest, own, r1, r2};
    for (int t = 0; t < 5; t++)
        AT(ints, s->draws.term[t] + these.first) = terms[t];
}

/* Add the beaten parents, or with follow=code the trials that beat them, and drop random rows of
 * those that do not fit. This is reservoir sampling, which gives the same chances as adding all
 * first, and needs no spare rows. */
static void fill_archive(struct search *s, int32_t improved, uint64_t generation_key) {
    const uint64_t key = derive_key(generation_key, ARCHIVE);
    const int32_t capacity = archive_capacity(s);
    int32_t offered = s->archived;
    for (int32_t k = 0; k < improved; k++) {
        const int32_t i = s->improved[k];
        int32_t row = offered < capacity ? offered : one_below(key, i, offered + 1);
        const double *kept = double_row(s, s->place[i] ^ s->parameters.follow_code);
        if (row < capacity)
            memcpy(archive_row(s, row), kept, s->width * sizeof(double));
        offered++;
    }
    s->archived = offered < capacity ? offered : capacity;
}

/* Drop random rows, until it suits a population that has shrunk. */
static void trim_archive(struct search *s, uint64_t generation_key) {
    const uint64_t key = derive_key(generation_key, EVICTION);
    for (; s->archived > archive_capacity(s); s->archived--)
        memmove(archive_row(s, one_below(key, s->archived, s->archived)),
                archive_row(s, s->archived - 1), s->width * sizeof(double));
}
