/* What a generation's evaluations add to a run: its count, its trace, and its best vector. */
#pragma once

#include "scoring.h"

INLINE int64_t highest(const int64_t *fitness, int32_t count) {
    int64_t top = INT64_MIN;
    for (int32_t i = 0; i < count; i++)
        top = fitness[i] > top ? fitness[i] : top;
    return top;
}

INLINE int32_t first_with(const int64_t *fitness, int64_t wanted) {
    int32_t i = 0;
    while (fitness[i] != wanted)
        i++;
    return i;
}

/* Note each of `count` evaluations that beats all before it; `earlier` came before the first. Gives
 * how many count, since the one that reaches the target is the run's last. */
static int32_t note_improvements(struct search *s, const int64_t *fitness, int32_t count,
                                 int64_t earlier, struct list *improvements) {
    for (int32_t i = 0; i < count; i++) {
        if (fitness[i] <= s->best_fitness)
            continue;
        s->best_fitness = fitness[i];
        const struct improvement noted = {(double)s->generation, (double)(earlier + i + 1),
                                          as_fitness(s, fitness[i])};
        append(improvements, &noted, sizeof noted);
        if (noted.fitness >= s->parameters.target) {
            s->stopped = true;
            return i + 1;
        }
    }
    return count;
}

/* For a batch that holds a new best. Gives the part of it that counts. */
static struct batch keep_best(struct search *s, struct batch batch, struct list *improvements) {
    const int64_t best_before = s->best_fitness;
    batch.redraws = note_improvements(s, s->fitness, batch.redraws, s->evaluations, improvements);
    if (s->best_fitness > best_before && as_fitness(s, s->best_fitness) >= s->parameters.target)
        batch.trials = 0;
    batch.trials = note_improvements(s, s->trial_fitness, batch.trials,
                                     s->evaluations + batch.redraws, improvements);
    /* Where a trial and a redraw tie, the solution is the trial's. Stored runs depend on that. */
    if (highest(s->trial_fitness, batch.trials) == s->best_fitness)
        write_vector(s, s->bits, first_with(s->trial_fitness, s->best_fitness), s->best_vector);
    else
        write_vector(s, s->redrawn_bits, first_with(s->fitness, s->best_fitness), s->best_vector);
    return batch;
}

INLINE int32_t count_invalid(const int64_t *fitness, int32_t count) {
    int32_t invalid = 0;
    for (int32_t i = 0; i < count; i++)
        invalid += fitness[i] == as_whole_number(-INFINITY);
    return invalid;
}

/* Nearly every generation asks only this, which is quicker than finding the highest. */
INLINE bool any_above(const int64_t *fitness, int32_t count, int64_t best) {
    int64_t any = 0;
    for (int32_t i = 0; i < count; i++)
        any |= fitness[i] > best;
    return any;
}

/* Evaluations are numbered as a callback sees them: a generation's redraws, and then its trials. */
INLINE void record_batch(struct search *s, struct batch batch, struct list *improvements) {
    if (any_above(s->trial_fitness, batch.trials, s->best_fitness) ||
        any_above(s->fitness, batch.redraws, s->best_fitness))
        batch = keep_best(s, batch, improvements);
    s->evaluations += batch.redraws + batch.trials;
    if (!is_compiled(s))
        s->invalid_evaluations += count_invalid(s->fitness, batch.redraws) +
                                  count_invalid(s->trial_fitness, batch.trials);
}
