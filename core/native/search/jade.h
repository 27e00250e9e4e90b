/* F and cr in JADE (Zhang and Sanderson, 2009) and in its descendant L-SHADE (Tanabe and Fukunaga,
 * 2014), and what each learns. JADE's means of F and cr are held as a single memory. */
#pragma once

#include "pbest.h"

/* In memory_cr: this memory gives cr = 0, since no normal draw is large enough to undo it. */
#define TERMINAL_CR (-1.0)
#define LAST_POPULATION 4

INLINE void draw_remembered_rates(const struct search *s, struct neighbours these) {
    ints memory = below(each_draws(these, MEMORY), s->parameters.memories);
    floats mean_f = {0};
    floats mean_cr = {0};
    for (int lane = 0; lane < LANES; lane++) {
        mean_f[lane] = (float)s->learned.memory_f[memory[lane]];
        mean_cr[lane] = (float)s->learned.memory_cr[memory[lane]];
    }
    floats normal = normals(each_draws(these, RADIUS), each_draws(these, ANGLE)).first;
    AT(floats, s->draws.cr + these.first) = clip(mean_cr + 0.1f * normal, 0, 1);

    floats scale = {0};
    for (uint64_t attempt = 0; mask_bits(scale <= 0.0f); attempt++) {
        floats drawn = mean_f + 0.1f * cauchy(each_draws(attempt_of(these, SCALE, attempt), SCALE));
        scale = choose_floats(scale <= 0.0f, drawn, scale);
    }
    AT(floats, s->draws.scale + these.first) = least(scale, all_floats(1));
}

static void learn_jade(struct search *s, int32_t improved) {
    struct weighted_sums f = {0};
    struct weighted_sums cr = {0};
    for (int32_t k = 0; k < improved; k++) {
        add_weighted(&f, s->draws.scale[s->improved[k]], 1);
        add_weighted(&cr, s->draws.cr[s->improved[k]], 1);
    }
    if (f.weights == 0)
        return;
    const double c = s->parameters.c;
    s->learned.memory_f[0] = (1 - c) * s->learned.memory_f[0] + c * lehmer_mean(f);
    s->learned.memory_cr[0] = (1 - c) * s->learned.memory_cr[0] + c * plain_mean(cr);
}

static void learn_lshade(struct search *s, int32_t improved) {
    struct weighted_sums f = {0};
    struct weighted_sums cr = {0};
    bool every_cr_zero = true;
    for (int32_t k = 0; k < improved; k++) {
        const int32_t i = s->improved[k];
        const double improvement = improvement_of(s, i);
        add_weighted(&f, s->draws.scale[i], improvement);
        add_weighted(&cr, s->draws.cr[i], improvement);
        every_cr_zero = every_cr_zero && s->draws.cr[i] == 0;
    }
    if (f.weights == 0)
        return;
    struct learned *learned = &s->learned;
    const int32_t k = learned->next_memory;
    /* In the paper a memory is terminal for good; in Tanabe's code, until its next turn. */
    bool stays_terminal = learned->memory_cr[k] == TERMINAL_CR && !s->parameters.follow_code;
    bool terminal = every_cr_zero || stays_terminal;
    learned->memory_f[k] = lehmer_mean(f);
    learned->memory_cr[k] = terminal ? TERMINAL_CR : lehmer_mean(cr);
    learned->next_memory = (k + 1) % s->parameters.memories;
}

static void keep_fittest(struct search *s, int32_t wanted) {
    rank_fittest(s, wanted);
    /* Survivors from beyond the new end take the places of those that go. */
    const int32_t *survivor = s->ranking;
    for (int32_t k = wanted; k < s->population; k++) {
        int32_t gone = s->ranking[k];
        if (gone >= wanted)
            continue;
        while (*survivor < wanted)
            survivor++;
        s->place[gone] = s->place[*survivor];
        s->fitness[gone] = s->fitness[*survivor];
        survivor++;
    }
}

/* Drop the least fit individual, and give its place to the last. */
static void drop_one(struct search *s) {
    const int32_t last = s->population - 1;
    int32_t gone = 0;
    int64_t lowest = INT64_MAX;
    for (int32_t i = 0; i <= last; i++) {
        if (s->fitness[i] <= lowest) { /* of equals, the last ranks lowest */
            lowest = s->fitness[i];
            gone = i;
        }
    }
    s->place[gone] = s->place[last];
    s->fitness[gone] = s->fitness[last];
}

/* lshade: the least fit go, so that the population falls in a straight line over the budget. */
static void shrink_population(struct search *s, uint64_t key) {
    const double spent = (double)s->evaluations / (double)s->parameters.evaluations;
    const int32_t initial = s->parameters.population;
    const int32_t wanted = rounded_count(initial + (LAST_POPULATION - initial) * spent);
    if (wanted >= s->population)
        return;
    if (wanted == s->population - 1) /* as is usual, and then no ranking is needed */
        drop_one(s);
    else
        keep_fittest(s, wanted);
    s->population = wanted;
    trim_archive(s, key);
}
