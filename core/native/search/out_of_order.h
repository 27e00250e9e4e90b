/* update=immediate on a compiled problem.
 *
 * Much of the work of scoring is the same for one trial as for a block of them. So they are made
 * out of order, as a processor runs instructions. A trial is ready once the earlier individuals
 * among its terms have been scored, and ready trials are scored together. z_best depends on every
 * earlier trial, so it is guessed not to change, and the trials that used it are made again when it
 * does. A draw depends only on its address, so the outcome is exactly that of going in order. */
#pragma once

#include "immediate.h"

/* Neighbouring individuals. In a set, bit k stands for individual first + k. */
struct block {
    int32_t first, size;
    uint32_t pending;                                   /* those still to be made and scored */
    uint32_t with_two;                                  /* those with two differences */
    uint32_t use_best;                                  /* those with z_best as a term */
    _Alignas(4 * WIDEST) uint32_t earlier_terms[BLOCK]; /* a set for each of them */
};

INLINE uint32_t all_after(int32_t k) { return ~UINT32_C(1) << k; }

INLINE void open_block(struct block *block, const struct search *s, int32_t first) {
    int32_t left = s->population - first;
    *block = (struct block){.first = first, .size = left < BLOCK ? left : BLOCK};
    block->pending = block_up_to(first, s->population);
    block->with_two = with_two_differences(s, first);
    for (int32_t k = 0; k < block->size; k += LANES) {
        ints own = first + k + lane_numbers();
        words earlier = {0};
        for (int t = 0; t < s->terms; t++) {
            ints term = AT(const ints, s->draws.term[t] + first + k);
            words as_set = (words)all_ints(1) << (words)(term & (BLOCK - 1));
            earlier |= as_set & (words)((term >= first) & (term < own));
            block->use_best |= mask_bits(term == BEST_AT_THE_TIME) << k;
        }
        AT(words, block->earlier_terms + k) = earlier & (words)(own < s->population);
    }
    block->use_best &= block->pending;
}

/* Those that have one of `set` as an earlier term. */
INLINE uint32_t dependants(const struct block *block, uint32_t set) {
    uint32_t independent = 0;
    for (int k = 0; k < BLOCK; k += LANES)
        independent |= mask_bits((AT(const words, block->earlier_terms + k) & set) == 0) << k;
    return ~independent;
}

INLINE uint32_t ready_trials(const struct block *block, int32_t best) {
    uint32_t waiting = dependants(block, block->pending);
    int32_t k = best - block->first;
    if (k >= 0 && k < BLOCK && block->pending >> k & 1)
        waiting |= block->use_best & all_after(k);
    return block->pending & ~waiting;
}

/* Individual k has become z_best, so the later trials that rest on the old one are void. */
INLINE void void_guesses(const struct search *s, struct block *block, int32_t k) {
    const uint32_t were_pending = block->pending;
    uint32_t voided = block->use_best & all_after(k);
    while (voided & ~block->pending) {
        block->pending |= voided;
        voided = dependants(block, voided);
    }
    if (block->pending != were_pending)
        for (int32_t n = 0; n < s->variables; n += LANES)
            AT(words, block_of(s, s->bits, block->first) + n) &= ~block->pending;
}

INLINE void try_ready_trials(const struct search *s, struct block *block, int32_t best,
                             bool narrow) {
    const int32_t first = block->first;
    const uint32_t ready = ready_trials(block, best);
    FOR_EACH_IN(ready & block->with_two, k)
    make_bit_trial_in_turn(s, first + (int32_t)k, best, true, narrow);
    FOR_EACH_IN(ready & ~block->with_two, k)
    make_bit_trial_in_turn(s, first + (int32_t)k, best, false, narrow);
    s->compiled.score(s->compiled.problem, block_of(s, s->bits, first), ready, s->fitness + first,
                      s->trial_fitness + first);
    compare_with_parents(s, first, ready);
    block->pending &= ~ready;
}

/* Gives z_best as the slice leaves it. */
static struct best try_out_of_order(const struct search *shared, struct slice slice,
                                    struct best best) {
    const struct search s = *shared; /* a copy, which the stores below cannot alias */
    const bool best_matters = uses_best(&s.parameters);
    for (int32_t first = slice.first; first < slice.end; first += BLOCK) {
        struct block block;
        open_block(&block, &s, first);
        int32_t settled = 0; /* those before this one are final */
        while (block.pending) {
            BY_RANGE(&s, try_ready_trials, &s, &block, best.index);
            if (!best_matters)
                continue;
            for (; settled < block.size && !(block.pending >> settled & 1); settled++)
                if (follow_best(&s, first + settled, &best))
                    void_guesses(&s, &block, settled);
        }
    }
    return best;
}
