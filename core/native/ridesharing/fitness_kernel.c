/* Deb's fitness of a block of 32 bit vectors, compiled once for each instruction set.
 *
 * A feasible vector scores its savings F >= 0, and any other scores minus its violations, so one
 * integer comparison gives Deb's order.
 *
 * ANDs and ORs of a block's words make further words, such as "this passenger rides, and no winning
 * bid carries them". Variables and further words together are the features, and savings and
 * violations are then each a weighted sum of features, with one feature to a lane. */
#include "../lanes.h"
#include "problem.h"

INLINE int64_t sum_limbs(const uint32_t *features, const int32_t *limbs, int32_t count,
                         uint32_t k) {
    const words own = (words)all_ints(1) << k;
    int64_t total = 0;
    for (int32_t n = 0; n < count;) {
        ints sum = {0};
        for (int32_t end = n + 32 * LANES < count ? n + 32 * LANES : count; n < end; n += LANES)
            sum += ((AT(const words, features + n) & own) == own) & AT(const ints, limbs + n);
        total += add_lanes_wide(sum);
    }
    return total;
}

/* For vector k. */
INLINE int64_t add_up(const struct weighted_sum *sum, const uint32_t *block, uint32_t k) {
    int64_t total = sum_limbs(block + sum->first, sum->low, sum->count, k);
    if (sum->has_high_limbs)
        total += sum_limbs(block + sum->first, sum->high, sum->count, k) * (1 << LIMB_BITS);
    return total;
}

/* The clashes of vectors k and k + 16, in the two halves of each lane. A half may wrap round on
 * the way, since the final count fits. */
INLINE void count_two(const struct problem *p, const uint32_t *block, uint32_t k,
                      int64_t *clashes) {
    const unsigned_halves own = (unsigned_halves)((words)all_ints(0x10001) << k);
    unsigned_halves sum = {0};
#pragma GCC unroll 4
    for (size_t n = 0; n < (size_t)p->clashes.count; n += LANES) {
        unsigned_halves is_set =
            (unsigned_halves)((AT(const unsigned_halves, block + n) & own) == own);
        sum += is_set & AT(const unsigned_halves, p->paired_clashes + 2 * n);
    }
    const uint32_t both = add_halves(sum);
    clashes[k] = both & 0xffff;
    clashes[k + 16] = both >> 16;
}

/* U1 and U2. problem.c says how a group's feature gives them. */
INLINE void count_clashes(const struct problem *p, uint32_t *block, uint32_t wanted,
                          int64_t *clashes) {
    uint32_t *features = block + p->variables;
    const int32_t *member = p->members;
    for (int32_t group = 0, groups = p->groups; group < groups; group++) {
        uint32_t any_win = block[*member++];
        for (const int32_t *end = p->members + p->starts[group + 1]; member < end; member++) {
            any_win |= block[*member];
            KEEP_SCALAR(any_win);
        }
        const int32_t passenger = p->passenger[group];
        features[group] = passenger == NO_PASSENGER ? any_win : block[passenger] & ~any_win;
    }
    if (p->paired_clashes) {
        FOR_EACH_IN((wanted | wanted >> 16) & 0xffff, k)
        count_two(p, block, k, clashes);
    } else {
        FOR_EACH_IN(wanted, k)
        clashes[k] = add_up(&p->clashes, block, k);
    }
}

/* The features of U4, U5 and U6. Gives the vectors that have any. */
INLINE uint32_t find_distrust(const struct problem *p, uint32_t *block) {
    uint32_t *features = block + p->distrust.first;
    const int32_t *v = p->trust_variables;
    uint32_t any = 0;
    for (int32_t k = 0, count = p->distrust.count; k < count; k++, v += 3) {
        features[k] = block[v[0]] & block[v[1]] & block[v[2]];
        any |= features[k];
    }
    return any;
}

INLINE void score_paper(const struct problem *p, uint32_t *block, uint32_t wanted,
                        const int64_t *to_beat, int64_t *fitness) {
    int64_t clashes[BLOCK];
    count_clashes(p, block, wanted, clashes);
    if (to_beat) { /* Most trials lose by their clashes alone. */
        uint32_t beaten = 0;
        FOR_EACH_IN(wanted, k) {
            fitness[k] = -MILLION * clashes[k];
            beaten |= (uint32_t)((clashes[k] > 0) & (fitness[k] < to_beat[k])) << k;
        }
        wanted &= ~beaten;
        if (!wanted)
            return;
    }
    FOR_EACH_IN(wanted, k) {
        const int64_t savings = add_up(&p->savings, block, k); /* equation (1) */
        const int64_t violation = MILLION * clashes[k] + (savings < 0 ? -savings : 0); /* with U3 */
        fitness[k] = violation ? -violation : savings;
    }
    FOR_EACH_IN(wanted & find_distrust(p, block), k) {
        const int64_t shortfall = add_up(&p->distrust, block, k);
        if (shortfall)
            fitness[k] = (fitness[k] < 0 ? fitness[k] : 0) - shortfall;
    }
}

/* Let a bid win in the vectors that want it, wherever its people are free. Gives those vectors. */
INLINE uint32_t take(const int32_t *first, const int32_t *end, uint32_t wanting, uint32_t *busy) {
    for (const int32_t *person = first; person < end; person += PEOPLE_A_STEP) {
        for (int k = 0; k < PEOPLE_A_STEP; k++)
            wanting &= ~busy[person[k]];
        KEEP_SCALAR(wanting);
    }
    /* For a ride's few people, marking them in vain costs less than a mispredicted branch. */
    if (end - first <= 4 || wanting)
        for (const int32_t *person = first; person < end; person += PEOPLE_A_STEP)
            for (int k = 0; k < PEOPLE_A_STEP; k++)
                busy[person[k]] |= wanting;
    return wanting;
}

INLINE void score_repaired(const struct problem *p, uint32_t *block, uint32_t wanted,
                           int64_t *fitness) {
    const int32_t bids = p->variables;
    const int32_t *starts = p->starts;
    const int32_t *members = p->members;
    uint32_t *wins = block + p->savings.first;
    uint32_t *busy = wins + p->savings.first;
    memset(busy, 0, (size_t)p->people * sizeof *busy);
    for (int32_t b = 0; b < bids; b++)
        wins[b] = take(members + starts[b], members + starts[b + 1], wanted & block[b], busy);
    for (int32_t b = 0; b < bids; b++)
        wins[b] |= take(members + starts[b], members + starts[b + 1], wanted & ~wins[b], busy);
    FOR_EACH_IN(wanted, k)
    fitness[k] = add_up(&p->savings, block, k);
}

/* A `score_block`. On return, the solutions that were scored start at feature p->savings.first. */
void ON_THIS_PATH(score_rides)(const void *problem, uint32_t *block, uint32_t wanted,
                               const int64_t *to_beat, int64_t *fitness) {
    const struct problem *p = problem;
    if (p->repair)
        score_repaired(p, block, wanted, fitness);
    else
        score_paper(p, block, wanted, to_beat, fitness);
}
