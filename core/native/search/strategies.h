/* The mutation strategies, as the terms of v = t0 + F (t1 - t2) + F (t3 - t4) + F (t5 - t6). */
#pragma once

#include "search.h"

enum term { SELF, BEST, R1, R2, R3, R4, R5, TERM_KINDS };

/* Those that only one family uses, and that no spec can name. */
enum { CURRENT_TO_BEST_2 = STRATEGIES + 1, CURRENT_TO_PBEST };

/* Terms that are left out are SELF, and F (z_i - z_i) is exactly zero. Strategy 2 draws its two
 * individuals as r1 and r2: the paper calls them r2 and r3, and leaves r1 unused. */
static const enum term FORMULA[][TERMS] = {
    [1] = {R1, R2, R3},               /* rand/1 */
    [2] = {BEST, R1, R2},             /* best/1 */
    [3] = {R1, R2, R3, R4, R5},       /* rand/2 */
    [4] = {BEST, R1, R2, R3, R4},     /* best/2 */
    [5] = {SELF, BEST, SELF, R1, R2}, /* current-to-best/1 */
    [6] = {SELF, R1, SELF, R2, R3},   /* current-to-rand/1 */
    [CURRENT_TO_BEST_2] = {SELF, BEST, SELF, R1, R2, R3, R4},
    [CURRENT_TO_PBEST] = {SELF, BEST, SELF, R1, R2}, /* pbest.h draws its BEST and R2 */
};

/* How many individuals other than i a strategy draws. */
static inline int32_t picks_needed(int32_t strategy) {
    int32_t picks = 0;
    for (int t = 0; t < TERMS; t++)
        if (FORMULA[strategy][t] >= R1)
            picks++;
    return picks;
}

static inline int32_t terms_needed(int32_t strategy) {
    int32_t terms = TERMS;
    while (FORMULA[strategy][terms - 1] == SELF)
        terms--;
    return terms;
}

static inline bool uses_best(const struct parameters *parameters) {
    for (int32_t k = 0; k < parameters->strategies; k++)
        for (int t = 0; t < TERMS; t++)
            if (FORMULA[parameters->strategy[k]][t] == BEST)
                return true;
    return false;
}
