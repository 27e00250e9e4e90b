/* F and cr in de and sansde, and what sansde learns: Table 4 of Hsieh (2024). */
#pragma once

#include "draws.h"

/* f_drawn=run: the F of the whole run, from generation 0's key. */
INLINE double draw_run_scale(uint64_t key) { return 2 * one_uniform(derive_key(key, SCALE), 0); }

INLINE void draw_de_rates(const struct search *s, struct neighbours these) {
    floats scale = all_floats((float)s->parameters.f);
    if (s->parameters.f < 0)
        scale = 2.0f * uniform(each_draws(these, SCALE));
    AT(floats, s->draws.scale + these.first) = scale;
    AT(floats, s->draws.cr + these.first) = all_floats(s->parameters.cr);
}

INLINE void draw_sansde_rates(const struct search *s, struct neighbours these) {
    struct normals normal = normals(each_draws(these, RADIUS), each_draws(these, ANGLE));
    ints is_normal = uniform(each_draws(these, COIN)) < (float)s->learned.fp;
    AT(floats, s->draws.scale + these.first) =
        choose_floats(is_normal, 0.5f + 0.3f * normal.first, uniform(each_draws(these, SCALE)));
    AT(floats, s->draws.cr + these.first) =
        clip((float)s->learned.crm + 0.1f * normal.second, 0, 1);
}

static void adapt_once(struct learned *learned, int32_t strategies) {
    double rate[STRATEGIES] = {0};
    double rates = 0;
    double successes = 0;
    for (int32_t k = 0; k < strategies; k++) {
        if (learned->trials[k])
            rate[k] = (double)learned->successes[k] / (double)learned->trials[k];
        rates += rate[k];
        successes += (double)learned->successes[k];
    }
    if (successes == 0)
        return;
    for (int32_t k = 0; k < strategies; k++)
        learned->probability[k] = rate[k] / rates;
    if (strategies == 2)
        learned->fp = learned->probability[0];
    learned->crm = learned->cr_sum / successes;
}

static void learn_sansde(struct search *s, int32_t trials) {
    if (s->generation > s->parameters.learning)
        return;
    struct learned *learned = &s->learned;
    for (int32_t i = 0; i < trials; i++) {
        learned->trials[s->draws.choice[i]]++;
        learned->successes[s->draws.choice[i]] += s->success[i];
        learned->cr_sum += s->draws.cr[i] * (float)s->success[i]; /* a branch would mispredict */
    }
    if (s->generation == s->parameters.learning)
        adapt_once(learned, s->parameters.strategies);
}
