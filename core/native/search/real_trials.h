/* Mutation and crossover in 64-bit floats, within bounds, for one individual at a time.
 *
 * Each lane holds one coordinate. */
#pragma once

#include "bit_trials.h"

/* The bits of individual i's trial, where the search is on bits. */
static void draw_trial_bits(const struct search *s, int32_t i) {
    const double *trial = double_row(s, s->place[i] ^ 1);
    for (int32_t n = 0; n < s->width; n++)
        s->rounded[n] = (float)trial[n];
    BY_RANGE(s, draw_bits, s, i, s->rounded, s->bits);
}

/* Generation 0: each trial is uniform within the bounds. */
static void make_first_real_trials(const struct search *s, struct slice slice,
                                   uint64_t generation_key) {
    for (int32_t i = slice.first; i < slice.end; i++) {
        const uint64_t key = derive_key(generation_key, (uint64_t)(START + 2 * i));
        double *trial = double_row(s, s->place[i] ^ 1);
        for (int32_t n = 0; n < s->variables; n++) {
            double z = s->low[n] + one_uniform(key, n) * (s->high[n] - s->low[n]);
            trial[n] = z < s->high[n] ? z : s->high[n]; /* rounding could carry it past */
        }
        if (s->on_bits) {
            const uint64_t bits_key = derive_key(generation_key, (uint64_t)(START + 2 * i + 1));
            s->draws.bits_key_low[i] = (uint32_t)bits_key;
            s->draws.bits_key_high[i] = (uint32_t)(bits_key >> 32);
            draw_trial_bits(s, i);
        }
    }
}

/* A row has twice the room that it needs, so that it is whole vectors of halves on every path. */
INLINE int16_t *from_parent_row(const struct search *s, int32_t i) {
    return s->from_parent + 2 * (size_t)i * (size_t)s->width;
}

/* Which coordinates cross over. Each half of a hash decides one, and one more always does. */
INLINE void draw_crossovers(const struct search *s, struct neighbours these) {
    const words forced = each_draws(these, FORCED_COORDINATE);
    for (int lane = 0; lane < LANES && these.first + lane < s->population; lane++) {
        const int32_t i = these.first + lane;
        /* Draws have 15 bits, so that this fits a signed half for cr = 0 and for cr = 1. */
        const int16_t last_to_cross = (int16_t)((int32_t)(s->draws.cr[i] * 0x1p15f + 0.5f) - 1);
        const uint32_t key_low = s->draws.key_low[i];
        const uint32_t key_high = s->draws.key_high[i];
        int16_t *from_parent = from_parent_row(s, i);
        for (int32_t n = 0; n < s->variables; n += 2 * LANES) {
            halves drawn = (halves)hash(AT(const words, s->salt + n / 2), key_low, key_high);
            AT(halves, from_parent + n) = (drawn & 0x7fff) > last_to_cross;
        }
        from_parent[(uint64_t)forced[lane] * (uint64_t)s->variables >> 32] = 0;
    }
}

/* `terms` must be a constant where this is called, so that the loop over them unrolls. */
INLINE void make_real_trial(const struct search *s, int32_t i, const double *const *term,
                            int terms) {
    const double *parent = double_row(s, s->place[i]);
    double *trial = double_row(s, s->place[i] ^ 1);
    const int16_t *from_parent = from_parent_row(s, i);
    const double scale = s->parameters.f < 0 ? s->draws.scale[i] : s->parameters.f;
    for (size_t n = 0; n < (size_t)s->variables; n += DOUBLE_LANES) {
#define Z(row) AT(const doubles, row + n)
        doubles v = Z(term[0]);
        for (int t = 1; t < terms; t += 2)
            v += scale * (Z(term[t]) - Z(term[t + 1]));
        doubles within = clip_doubles(v, Z(s->low), Z(s->high));
        v = choose_doubles((longs)(within != v), 0.5 * (Z(parent) + within), v);
        AT(doubles, trial + n) = choose_doubles(widen_mask(from_parent + n), Z(parent), v);
#undef Z
    }
}

INLINE void make_real_trials_with(const struct search *shared, struct slice slice, int terms) {
    const struct search s = *shared; /* a copy, which the stores below cannot alias */
    for (int32_t i = slice.first; i < slice.end; i++) {
        const double *term[TERMS];
        for (int t = 0; t < terms; t++) {
            int32_t r = s.draws.term[t][i];
            bool archived = t == 4 && r >= s.population; /* only pbest.h's r2 can be */
            term[t] = archived ? archive_row(&s, r - s.population) : double_row(&s, s.place[r]);
        }
        make_real_trial(&s, i, term, terms);
        if (s.on_bits)
            draw_trial_bits(shared, i);
    }
}

/* A slice of trials, from the population as it stands. */
static void make_real_trials(const struct search *s, struct slice slice) {
    if (s->terms == 3)
        make_real_trials_with(s, slice, 3);
    else if (s->terms == 5)
        make_real_trials_with(s, slice, 5);
    else
        make_real_trials_with(s, slice, 7);
}
