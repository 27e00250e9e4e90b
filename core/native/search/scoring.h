/* The fitness of trials and of redrawn parents, from a compiled problem or from a callback. */
#pragma once

#include <math.h>

#include "bit_trials.h"

/* Which vectors to score: the first `redraws` parents, and `trials` trials from `first_trial` on.
 */
struct batch {
    int32_t redraws, first_trial, trials;
};

/* The bits of a double, read as an integer, rise with its size; negative ones need turning round.
 * So a callback's fitness can be compared as the whole numbers of a compiled problem are. */
INLINE int64_t turn_negative(int64_t bits) { return bits < 0 ? bits ^ INT64_MAX : bits; }

INLINE int64_t as_whole_number(double fitness) {
    fitness += 0.0; /* -0.0 becomes 0.0, so that the two tie */
    int64_t bits;
    memcpy(&bits, &fitness, sizeof bits);
    return turn_negative(bits);
}

INLINE double as_fitness(const struct search *s, int64_t whole_number) {
    if (is_compiled(s))
        return (double)whole_number;
    int64_t bits = turn_negative(whole_number);
    double fitness;
    memcpy(&fitness, &bits, sizeof fitness);
    return fitness;
}

/* Individual i's vector among `bits`, or else its real trial, laid out as for a callback. */
INLINE void write_vector(const struct search *s, uint32_t *bits, int32_t i, char *restrict to) {
    if (!s->on_bits) {
        memcpy(to, double_row(s, s->place[i] ^ 1), vector_bytes(s));
        return;
    }
    const uint32_t *block = block_of(s, bits, i);
    const uint32_t own = UINT32_C(1) << i % BLOCK;
    for (size_t n = 0, variables = (size_t)s->variables; n < variables; n++)
        to[n] = (block[n] & own) != 0;
}

INLINE void take_fitness(const double *restrict from, int32_t count, int64_t *restrict to) {
    for (int32_t k = 0; k < count; k++)
        to[k] = as_whole_number(from[k]);
}

static struct batch score_by_callback(struct search *s, struct batch batch) {
    const int32_t count = batch.redraws + batch.trials;
    char *vector = s->callback->new_batch(s->callback, count);
    int32_t scored = 0;
    if (vector) {
        for (int32_t i = 0; i < batch.redraws; i++, vector += vector_bytes(s))
            write_vector(s, s->redrawn_bits, i, vector);
        for (int32_t k = 0; k < batch.trials; k++, vector += vector_bytes(s))
            write_vector(s, s->bits, batch.first_trial + k, vector);
        scored = s->callback->evaluate(s->callback, count, s->batch_fitness);
    }
    if (scored < count) {
        s->stopped = true;
        batch.redraws = scored < batch.redraws ? scored : batch.redraws;
        batch.trials = scored - batch.redraws;
    }
    take_fitness(s->batch_fitness, batch.redraws, s->fitness);
    take_fitness(s->batch_fitness + batch.redraws, batch.trials,
                 s->trial_fitness + batch.first_trial);
    return batch;
}

/* Score the first `count` individuals. Gives how many were scored before any stop. */
INLINE int32_t score_blocks(struct search *s, uint32_t *bits, int32_t count, const int64_t *to_beat,
                            int64_t *fitness) {
    for (struct slice slice = {0}; next_slice(s, &slice, &count);)
        for (int32_t first = slice.first; first < slice.end; first += BLOCK)
            s->compiled.score(s->compiled.problem, block_of(s, bits, first),
                              block_up_to(first, slice.end), to_beat ? to_beat + first : NULL,
                              fitness + first);
    return count;
}

/* Gives the part of the batch that was scored: all of it, unless the search has been stopped. Only
 * a callback's batch may start after trial 0. */
static struct batch score_batch(struct search *s, struct batch batch) {
    if (!is_compiled(s))
        return batch.redraws + batch.trials > 0 ? score_by_callback(s, batch) : batch;
    batch.redraws = score_blocks(s, s->redrawn_bits, batch.redraws, NULL, s->fitness);
    batch.trials = score_blocks(s, s->bits, batch.trials, s->fitness, s->trial_fitness);
    return batch;
}

INLINE bool beats(const struct parameters *parameters, int64_t trial, int64_t parent) {
    return parameters->ties_stay ? trial > parent : trial >= parent;
}
