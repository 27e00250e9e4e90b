/* What every kernel shares: the choice among them, and their memory. */
#include "search.h"

#include "../arena.h"
#include "strategies.h"

/* About a millisecond's work. An individual's own draws take as long as some 32 coordinates. */
#define SLICE_WORDS 1000000

extern const struct kernel avx512_kernel, avx2_kernel, baseline_kernel;

const struct kernel *const *usable_kernels(void) {
#ifdef X86_KERNELS
    static const struct kernel *const all[] = {&avx512_kernel, &avx2_kernel, &baseline_kernel,
                                               NULL};
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw"))
        return all;
    return all + (__builtin_cpu_supports("avx2") ? 1 : 2);
#else
    static const struct kernel *const all[] = {&baseline_kernel, NULL};
    return all;
#endif
}

static void lay_out_draws(struct draws *draws, struct arena *arena, size_t individuals) {
    CARVE(draws->scale, individuals);
    CARVE(draws->cr, individuals);
    CARVE(draws->choice, individuals);
    CARVE(draws->is_cauchy, individuals);
    CARVE(draws->key_low, individuals);
    CARVE(draws->key_high, individuals);
    CARVE(draws->bits_key_low, individuals);
    CARVE(draws->bits_key_high, individuals);
    for (int k = 0; k < PICKS; k++)
        CARVE(draws->pick[k], individuals);
    for (int t = 0; t < TERMS; t++)
        CARVE(draws->term[t], individuals);
}

static void lay_out(struct search *s, struct arena *arena) {
    const size_t individuals = (size_t)s->padded_population;
    const size_t width = (size_t)s->width;
    const size_t rows = 2 * (size_t)s->population + (size_t)archive_capacity(s);
    carve(arena, sizeof *s);
    s->rows = carve(arena, rows * width * (s->in_doubles ? sizeof(double) : sizeof(float)));
    s->best_vector = carve(arena, vector_bytes(s));
    CARVE(s->place, individuals);
    CARVE(s->ranking, individuals);
    CARVE(s->improved, individuals);
    CARVE(s->success, individuals);
    CARVE(s->fitness, individuals);
    CARVE(s->trial_fitness, individuals);
    CARVE(s->batch_fitness, 2 * individuals);
    /* bits_first.h reads two vectors past the last that it needs. */
    CARVE(s->salt, (width > individuals ? width : individuals) + 2 * WIDEST);
    CARVE(s->learned.memory_f, (size_t)s->parameters.memories);
    CARVE(s->learned.memory_cr, (size_t)s->parameters.memories);
    lay_out_draws(&s->draws, arena, individuals);
    if (s->on_bits) {
        CARVE(s->bits, individuals / BLOCK * (size_t)s->block_words);
        CARVE(s->redrawn_bits, individuals / BLOCK * (size_t)s->block_words);
        CARVE(s->noise, width);
    }
    if (s->in_doubles) {
        CARVE(s->low, width);
        CARVE(s->high, width);
        CARVE(s->rounded, width);
        CARVE(s->from_parent, (size_t)s->population * 2 * width);
    }
}

static void set_start(struct search *s, const double *bounds) {
    const struct parameters *parameters = &s->parameters;
    for (int32_t i = 0; i < s->population; i++) {
        s->place[i] = 2 * i;
        s->fitness[i] = INT64_MIN; /* so that every trial of generation 0 succeeds */
    }
    for (int32_t k = 0; k < parameters->strategies; k++) {
        int32_t picks = picks_needed(parameters->strategy[k]);
        int32_t terms = terms_needed(parameters->strategy[k]);
        s->picks = picks > s->picks ? picks : s->picks;
        s->terms = terms > s->terms ? terms : s->terms;
        s->learned.probability[k] = 1.0 / parameters->strategies;
    }
    for (int32_t k = 0; k < parameters->memories; k++) {
        s->learned.memory_f[k] = 0.5;
        s->learned.memory_cr[k] = 0.5;
    }
    for (size_t n = 0; s->in_doubles && n < (size_t)s->variables; n++) {
        s->low[n] = bounds ? bounds[2 * n] : -parameters->vmax;
        s->high[n] = bounds ? bounds[2 * n + 1] : parameters->vmax;
    }
}

struct search *search_new(struct space space, const struct kernel *kernel,
                          struct parameters parameters) {
    struct search s = {
        .compiled = space.compiled,
        .kernel = kernel,
        .parameters = parameters,
        .on_bits = !space.bounds,
        .in_doubles = space.bounds || (parameters.family != DE && parameters.family != SANSDE),
        .variables = space.variables,
        .population = parameters.population,
        /* A case can have no variables, and a row still needs room for its forced crossover. */
        .width = padded(space.variables ? space.variables : 1),
        .padded_population = (int32_t)round_up((size_t)parameters.population, BLOCK),
        .learned = {.fp = 0.5, .crm = 0.5},
        .best_fitness = INT64_MIN,
    };
    s.block_words = s.compiled.block_words > s.width ? s.compiled.block_words : s.width;
    s.slice_size = (int32_t)round_up(1 + SLICE_WORDS / ((size_t)s.block_words + 32), BLOCK);
    struct arena arena = {0};
    lay_out(&s, &arena);
    if (!open_arena(&arena))
        return NULL;
    lay_out(&s, &arena);
    set_start(&s, space.bounds);
    return memcpy(arena.block, &s, sizeof s);
}
