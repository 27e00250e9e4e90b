/* One run of differential evolution, and the kernels that advance it.
 *
 * de and sansde keep z in 32-bit floats when they search bits (bit_trials.h). Every other search
 * keeps it in 64-bit floats, within bounds (real_trials.h). */
#pragma once

#include "../blocks.h"
#include "../list.h"

#define STRATEGIES 6 /* those that a user can name */
#define PICKS 5      /* r1 to r5 */
#define TERMS 7      /* a mutant is t0 + F (t1 - t2) + F (t3 - t4) + F (t5 - t6), or fewer */
#define MAX_POPULATION 100000
#define MAX_MEMORIES 1000

enum family { DE, SANSDE, SANSDE2008, JADE, LSHADE };
enum stored { STORED_RAW, STORED_CLIPPED, STORED_BITS };

/* The parameters of docs/algorithms.md. Each open point is 0 at its default. */
struct parameters {
    int family;
    int population, strategies, strategy[STRATEGIES];
    long long evaluations, learning;
    float vmax, cr;
    double f; /* negative where F is drawn for each trial */
    int stored, init_unit, update_immediate, parent_redrawn, ties_stay;
    double p, archive, c;
    int memories;
    int f_drawn_run; /* generation 0 draws `f`, which is then fixed */
    int follow_code; /* lshade: as Tanabe's code has it, where that departs from the paper */
    double target;   /* the run ends at the first evaluation that is this fit */
    unsigned long long seed;
};

/* A fitness that is computed elsewhere, for a batch of vectors at a time. */
struct callback {
    /* Room for a batch, in rows with no padding: a double for each real, or a byte for each bit.
     * NULL where that failed. */
    void *(*new_batch)(struct callback *, int32_t count);
    /* Score that batch, from its first vector on. Gives how many were scored, which is 0 where it
     * failed. Fewer than `count` end the search. */
    int32_t (*evaluate)(struct callback *, int32_t count, double *fitness);
};

/* Whoever advances a search. It is asked about once a millisecond, or after each slower step. */
struct caller {
    bool (*says_stop)(struct caller *);
};

/* What is searched. */
struct space {
    int32_t variables;
    struct compiled compiled; /* all zero where a callback gives the fitness */
    const double *bounds;     /* low and high for each variable; NULL where they are bits */
};

/* What the latest generation drew. Each array has one entry an individual. */
struct draws {
    float *scale, *cr;
    int32_t *choice;    /* an index into parameters.strategy */
    int32_t *is_cauchy; /* sansde2008: 1 where F came from the Cauchy distribution, else 0 */
    int32_t *pick[PICKS], *term[TERMS];
    uint32_t *key_low, *key_high; /* of the trial's coordinates */
    /* Of bits that are drawn apart from any crossover: a parent's, or a 64-bit trial's. */
    uint32_t *bits_key_low, *bits_key_high;
};

/* Sums of w, w x and w x², with each weight w taken relative to the largest. See means.h. */
struct weighted_sums {
    double largest, weights, values, squares;
};

struct learned {
    int64_t successes[STRATEGIES], trials[STRATEGIES]; /* by strategy */
    double probability[STRATEGIES];                    /* of choosing each strategy */
    double fp, crm, cr_sum;
    int64_t scale_successes[2], scale_trials[2]; /* sansde2008: by is_cauchy */
    struct weighted_sums successful_cr;          /* sansde2008 */
    double *memory_f, *memory_cr;                /* lshade; jade has one of each */
    int32_t next_memory;
};

/* An evaluation that raised the best fitness. Python reads an array of these as float64. */
struct improvement {
    double generation, evaluations, fitness;
};

struct search {
    struct compiled compiled;
    struct callback *callback; /* only during `advance` */
    struct caller *caller;     /* likewise */
    const struct kernel *kernel;
    struct parameters parameters;
    bool on_bits, in_doubles;
    int32_t variables;
    int32_t population;               /* as it is now: lshade's shrinks */
    int32_t width, padded_population; /* the variables and the first population, padded */
    int32_t picks, terms;             /* the most that any of its strategies needs */
    int64_t generation; /* the next to be made; generation 0 is the initial population */
    int64_t evaluations, invalid_evaluations;
    bool stopped;                /* for good, and perhaps within a generation */
    int32_t slice_size, unasked; /* in individuals: see stopping.h */

    /* Individual i lives in row place[i], and its trial in row place[i] ^ 1. So a success flips a
     * bit, and copies nothing. The archive's rows follow all of those. */
    void *rows;
    int32_t *place;
    int32_t archived;
    int32_t *ranking;  /* individuals, for jade and lshade to find the fittest among */
    int32_t *improved; /* individuals, for those two to learn from: see means.h */
    int32_t *success;  /* 1 where the latest trial beat its parent, else 0 */
    /* Whole numbers even from a callback: see scoring.h. A trial that lost may be less fit than
     * its entry says: see `to_beat` in blocks.h. */
    int64_t *fitness, *trial_fitness;
    /* Those of the trials and of the parents, in blocks of 32 individuals: see blocks.h. */
    uint32_t *bits, *redrawn_bits;
    int32_t block_words;
    uint32_t *salt;  /* a distinct random word for each index */
    uint32_t *noise; /* the draws of one trial that await the sigmoid */
    double *low, *high;
    int16_t *from_parent; /* for each trial and coordinate: 0 where it crosses over, else -1 */
    float *rounded;       /* one 64-bit trial on its way to the sigmoid */
    double *batch_fitness;
    struct draws draws;
    struct learned learned;

    int32_t best; /* z_best: the first of the fittest individuals */
    /* The fittest vector ever scored, laid out as for a callback. After redraws, no individual need
     * be as fit. */
    int64_t best_fitness;
    void *best_vector;
};

/* kernel.c, compiled for one instruction set. */
struct kernel {
    const char *name;
    /* Make `count` generations, or fewer if the budget ends or the search is stopped. Appends a
     * `struct improvement` for each evaluation that beats all before it. */
    void (*advance)(struct search *, int64_t count, struct list *improvements);
    double (*sigmoid)(float x, float vmax);
};

/* The kernels that this processor can run, fastest first, then NULL. */
const struct kernel *const *usable_kernels(void);

/* NULL where memory ran out. Release with free(). */
struct search *search_new(struct space, const struct kernel *, struct parameters);

static inline bool is_compiled(const struct search *s) { return s->compiled.score != NULL; }

static inline float *float_row(const struct search *s, int32_t row) {
    return (float *)s->rows + (size_t)row * (size_t)s->width;
}

static inline double *double_row(const struct search *s, int32_t row) {
    return (double *)s->rows + (size_t)row * (size_t)s->width;
}

static inline double *archive_row(const struct search *s, int32_t k) {
    return double_row(s, 2 * s->parameters.population + k);
}

static inline int32_t rounded_count(double count) { return (int32_t)(count + 0.5); }

static inline int32_t archive_capacity(const struct search *s) {
    return rounded_count(s->parameters.archive * s->population);
}

static inline size_t vector_bytes(const struct search *s) {
    return (size_t)s->variables * (s->on_bits ? 1 : sizeof(double));
}
