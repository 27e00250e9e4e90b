/* What each individual draws for a generation, in every family: keys, a strategy, and the r's.
 *
 * Each lane holds one individual. */
#pragma once

#include "random.h"
#include "strategies.h"

/* Stands among the terms for z_best, where that can change during a generation. */
#define BEST_AT_THE_TIME (-1)

/* The numbers are part of each draw's address, so a change in one changes every result. */
enum purpose {
    KEY_LOW,
    KEY_HIGH,
    STRATEGY,
    COIN,
    SCALE,
    RADIUS,
    ANGLE,
    PICK,
    BITS_KEY_LOW = PICK + PICKS,
    BITS_KEY_HIGH,
    FORCED_COORDINATE,
    MEMORY,
    PBEST,
    ARCHIVE,
    EVICTION,
    CROSSOVER_RATE,
    /* And upwards, two an individual. Generation 0 has these in place of all from BITS_KEY_LOW. */
    START = PICK + PICKS
};

/* LANES neighbouring individuals in one generation. */
struct neighbours {
    int32_t first;
    words salt;
    uint64_t key;
};

INLINE words draw_for(words salt, uint64_t generation_key, int purpose) {
    return draw(salt, derive_key(generation_key, (uint64_t)purpose));
}

INLINE words each_draws(struct neighbours these, int purpose) {
    return draw_for(these.salt, these.key, purpose);
}

/* For draws that are repeated until they are in range: each attempt has addresses of its own. */
INLINE struct neighbours attempt_of(struct neighbours these, int purpose, uint64_t attempt) {
    these.key = derive_key(derive_key(these.key, (uint64_t)purpose), attempt);
    return these;
}

static void draw_salts(const struct search *s, uint64_t key) {
    int32_t indices = s->width > s->padded_population ? s->width : s->padded_population;
    for (int32_t n = 0; n < indices; n += LANES) {
        words once = draw_for((words)(n + lane_numbers()), key, KEY_LOW);
        AT(words, s->salt + n) = draw_for(once, key, KEY_HIGH);
    }
}

INLINE void draw_keys(const struct search *s, struct neighbours these) {
    AT(words, s->draws.key_low + these.first) = each_draws(these, KEY_LOW);
    AT(words, s->draws.key_high + these.first) = each_draws(these, KEY_HIGH);
    if (s->parameters.parent_redrawn || (s->in_doubles && s->on_bits)) {
        AT(words, s->draws.bits_key_low + these.first) = each_draws(these, BITS_KEY_LOW);
        AT(words, s->draws.bits_key_high + these.first) = each_draws(these, BITS_KEY_HIGH);
    }
}

/* The r's. Each is drawn among those left, then steps over the ones taken, in rising order. */
INLINE void draw_picks(const struct search *s, struct neighbours these, ints *pick) {
    ints taken[PICKS + 1] = {pick[SELF]};
#pragma GCC unroll 5
    for (int k = 0; k < PICKS; k++) {
        if (k == s->picks)
            break;
        ints r = below(each_draws(these, PICK + k), s->population - 1 - k);
        for (int j = 0; j <= k; j++)
            r = increment_where(r >= taken[j], r);
        pick[R1 + k] = r;
        AT(ints, s->draws.pick[k] + these.first) = r;
        for (int j = 0; j <= k; j++) { /* insert it */
            ints larger = most_ints(r, taken[j]);
            taken[j] = least_ints(r, taken[j]);
            r = larger;
        }
        taken[k + 1] = r;
    }
}

/* A strategy, and so the individuals that make up the mutant. */
INLINE void draw_terms(const struct search *s, struct neighbours these) {
    ints pick[TERM_KINDS];
    pick[SELF] = these.first + lane_numbers();
    pick[BEST] = all_ints(s->parameters.update_immediate ? BEST_AT_THE_TIME : s->best);
    draw_picks(s, these, pick);

    ints choice = {0};
    for (int t = 0; t < s->terms; t++)
        AT(ints, s->draws.term[t] + these.first) = pick[FORMULA[s->parameters.strategy[0]][t]];
    double cumulative = 0;
    for (int32_t k = 1; k < s->parameters.strategies; k++) {
        cumulative += s->learned.probability[k - 1];
        ints beyond = uniform(each_draws(these, STRATEGY)) > (float)cumulative;
        choice = increment_where(beyond, choice);
        for (int t = 0; t < s->terms; t++) {
            ints *term = &AT(ints, s->draws.term[t] + these.first);
            *term = choose(beyond, pick[FORMULA[s->parameters.strategy[k]][t]], *term);
        }
    }
    AT(ints, s->draws.choice + these.first) = choice;
}
