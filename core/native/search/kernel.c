/* The generation loop of every family, compiled once for each instruction set.
 *
 * A generation draws its random numbers, makes a trial for each individual, scores the trials,
 * learns from those that succeeded, and lets them replace their parents. */
#include "bits_first.h"
#include "jade.h"
#include "out_of_order.h"
#include "progress.h"
#include "sansde.h"
#include "sansde2008.h"

INLINE bool uses_pbest(const struct search *s) {
    return s->parameters.strategy[0] == CURRENT_TO_PBEST;
}

static void draw_generation(const struct search *s, uint64_t key) {
    if (uses_pbest(s))
        rank_fittest(s, count_pbest(s));
    for (int32_t first = 0; first < s->population; first += LANES) {
        const struct neighbours these = {first, AT(const words, s->salt + first), key};
        draw_keys(s, these);
        switch (s->parameters.family) {
        case DE:
            draw_de_rates(s, these);
            break;
        case SANSDE:
            draw_sansde_rates(s, these);
            break;
        case SANSDE2008:
            draw_sansde2008_rates(s, these);
            break;
        default:
            draw_remembered_rates(s, these);
        }
        if (uses_pbest(s))
            draw_pbest_terms(s, these);
        else
            draw_terms(s, these);
        if (s->in_doubles)
            draw_crossovers(s, these);
    }
}

/* The evaluations of this generation that fall within the budget: those of the first individuals.
 * A trial needs its parent's redraw, so an odd last evaluation is a redraw. */
static struct batch within_budget(const struct search *s) {
    const bool redrawn = s->parameters.parent_redrawn && s->generation > 0;
    const int64_t whole = redrawn ? 2 * s->population : s->population;
    const int64_t left = s->parameters.evaluations - s->evaluations;
    const int32_t allowed = (int32_t)(left < whole ? left : whole);
    if (redrawn)
        return (struct batch){.redraws = allowed - allowed / 2, .trials = allowed / 2};
    return (struct batch){.trials = allowed};
}

/* Score the trials, all at once, and compare each with its parent. */
static struct batch try_together(struct search *s, struct batch batch, bool bits_first) {
    batch = score_batch(s, batch);
    int32_t *restrict success = s->success;
    for (int32_t i = 0; i < batch.trials; i++)
        success[i] = beats(&s->parameters, s->trial_fitness[i], s->fitness[i]);
    if (bits_first)
        make_successful_rows(s, batch.trials);
    for (int32_t i = 0; s->parameters.stored == STORED_BITS && i < batch.trials; i++)
        if (success[i])
            store_bits(s, i);
    return batch;
}

static struct batch try_in_turn(struct search *s, struct batch batch) {
    /* z_best keeps its fitness until its own turn, though its redraw is scored before. */
    struct best best = {s->best, s->fitness[s->best]};
    batch.redraws = score_batch(s, (struct batch){.redraws = batch.redraws}).redraws;
    if (s->on_bits)
        clear_bits(s, s->bits, (struct slice){0, batch.trials});
    if (!is_compiled(s))
        batch.trials = try_one_by_one(s, batch.trials, best);
    else
        for (struct slice slice = {0}; next_slice(s, &slice, &batch.trials);)
            best = try_out_of_order(s, slice, best);
    return batch;
}

static struct batch try_first_population(struct search *s, struct batch batch, uint64_t key) {
    draw_salts(s, key);
    if (s->parameters.f_drawn_run)
        s->parameters.f = draw_run_scale(key);
    for (struct slice slice = {0}; next_slice(s, &slice, &batch.trials);) {
        if (s->in_doubles)
            make_first_real_trials(s, slice, key);
        else
            make_first_bit_trials(s, slice, key);
    }
    return try_together(s, batch, false);
}

/* Fill in trial_fitness and success. Gives the part of the batch that was scored before any stop.
 */
static struct batch try_trials(struct search *s, struct batch batch, uint64_t key) {
    if (s->generation == 0)
        return try_first_population(s, batch, key);
    draw_generation(s, key);
    for (struct slice slice = {0}; next_slice(s, &slice, &batch.redraws);)
        redraw_parents(s, slice);
    if (s->parameters.update_immediate)
        return try_in_turn(s, batch);
    const bool bits_first = suits_bits_first(s);
    for (struct slice slice = {0}; next_slice(s, &slice, &batch.trials);) {
        if (s->on_bits)
            clear_bits(s, s->bits, slice);
        if (s->in_doubles)
            make_real_trials(s, slice);
        else if (bits_first)
            make_bits_first(s, slice);
        else
            make_bit_trials(s, slice);
    }
    return try_together(s, batch, bits_first);
}

static void learn(struct search *s, int32_t trials, uint64_t key) {
    const int32_t improved = uses_pbest(s) ? list_improved(s, trials) : 0;
    switch (s->parameters.family) {
    case SANSDE:
        learn_sansde(s, trials);
        break;
    case SANSDE2008:
        learn_sansde2008(s, trials);
        break;
    case JADE:
        learn_jade(s, improved);
        break;
    case LSHADE:
        learn_lshade(s, improved);
        break;
    }
    if (uses_pbest(s))
        fill_archive(s, improved, key);
}

static void select_survivors(struct search *s, uint64_t key) {
    int64_t *restrict fitness = s->fitness;
    const int64_t *restrict trial = s->trial_fitness;
    const int32_t *restrict success = s->success;
    int32_t *restrict place = s->place;
    for (int32_t i = 0, padded = round_to_lanes(s->population); i < padded; i++) {
        place[i] ^= success[i];
        fitness[i] = trial[i] > fitness[i] ? trial[i] : fitness[i];
    }
    if (s->parameters.family == LSHADE && s->generation > 0)
        shrink_population(s, key);
}

INLINE bool has_ended(const struct search *s) {
    return s->stopped || s->evaluations >= s->parameters.evaluations;
}

static void advance(struct search *s, int64_t count, struct list *improvements) {
    const uint64_t run_key = derive_key(0, s->parameters.seed);
    const bool best_matters = uses_best(&s->parameters) && !uses_pbest(s);
    for (; count > 0 && !has_ended(s); count--, s->generation++) {
        const uint64_t key = derive_key(run_key, (uint64_t)s->generation);
        const struct batch batch = try_trials(s, within_budget(s), key);
        record_batch(s, batch, improvements);
        if (s->stopped)
            break;
        if (s->generation > 0)
            learn(s, batch.trials, key);
        select_survivors(s, key);
        if (best_matters)
            s->best = first_with(s->fitness, highest(s->fitness, s->population));
        ask_now_and_then(s);
    }
}

/* The fraction of all draws that set the bit, found by bisection. */
static double sigmoid(float x, float vmax) {
    float limit = sigmoid_limit(vmax);
    bool narrow = limit <= NARROW_RANGE;
    uint32_t below = 0;
    uint32_t origin = narrow ? 1u << 31 : 0; /* the narrow sigmoid reads draws as signed */
    for (uint32_t step = 1u << 31; step; step /= 2) {
        words draws = (words)all_ints((int32_t)((below + step) ^ origin));
        if (sigmoid_bits(clip(all_floats(x), -limit, limit), draws, narrow)[0])
            below += step;
    }
    return below * 0x1p-32;
}

#define NAME_OF_EXPANDED(path) #path
#define NAME_OF(path) NAME_OF_EXPANDED(path)
const struct kernel ON_THIS_PATH(kernel) = {NAME_OF(CPU_PATH), advance, sigmoid};
