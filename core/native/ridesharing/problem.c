/* Turns an encoding into the features and amounts that fitness_kernel.c adds up. */
#include "problem.h"

#include "../arena.h"

static int32_t group_size(const struct encoding *e, int32_t group) {
    return e->starts[group + 1] - e->starts[group];
}

static void lay_out_sum(struct weighted_sum *sum, struct arena *arena) {
    CARVE(sum->low, padded(sum->count));
    CARVE(sum->high, padded(sum->count));
}

static void lay_out(struct problem *p, const struct encoding *e, struct arena *arena) {
    carve(arena, sizeof *p);
    CARVE(p->starts, e->groups + 1);
    CARVE(p->members, (size_t)e->starts[e->groups] + (size_t)e->groups * (PEOPLE_A_STEP - 1));
    CARVE(p->passenger, e->groups);
    CARVE(p->trust_variables, 3 * (size_t)e->trust_violations);
    CARVE(p->paired_clashes, 2 * (size_t)padded(p->clashes.count));
    lay_out_sum(&p->savings, arena);
    lay_out_sum(&p->clashes, arena);
    lay_out_sum(&p->distrust, arena);
}

static void set_amount(struct weighted_sum *sum, int32_t k, int64_t amount) {
    sum->low[k] = (int32_t)(amount % (1 << LIMB_BITS));
    sum->high[k] = (int32_t)(amount / (1 << LIMB_BITS));
    if (sum->high[k])
        sum->has_high_limbs = true;
}

/* False where memory ran out. */
static bool set_repair_groups(struct problem *p, const struct encoding *e) {
    int32_t *bids_of = calloc((size_t)e->people + 1, sizeof *bids_of);
    if (!bids_of)
        return false;
    for (int32_t k = 0; k < e->starts[e->groups]; k++)
        bids_of[e->members[k]]++;
    int32_t end = 0;
    for (int32_t bid = 0; bid < e->groups; bid++) {
        for (int32_t k = e->starts[bid]; k < e->starts[bid + 1]; k++)
            if (bids_of[e->members[k]] > 1)
                p->members[end++] = e->members[k];
        for (; end % PEOPLE_A_STEP; end++)
            p->members[end] = p->members[end - 1];
        p->starts[bid + 1] = end;
    }
    p->groups = e->groups;
    free(bids_of);
    return true;
}

struct sort_key {
    int32_t is_driver, size, group;
};

static int compare_keys(const void *first, const void *second) {
    const struct sort_key *a = first;
    const struct sort_key *b = second;
    if (a->is_driver != b->is_driver)
        return a->is_driver - b->is_driver;
    return a->size != b->size ? a->size - b->size : a->group - b->group;
}

/* Adds a group, and its part in U1 and U2 to `amounts`. Gives the most that this part can be.
 *
 * With w wins among a passenger's bids, and y = 1 where they ride, |w - y| is w - y, plus 2 if they
 * ride with no win: that is the group's feature. A driver's further wins are w, less 1 if they have
 * any: that is theirs. */
static int64_t add_paper_group(struct problem *p, const struct encoding *e, int32_t group,
                               int64_t *amounts) {
    const bool is_driver = group >= e->passengers;
    const int32_t passenger = is_driver ? NO_PASSENGER : e->variables - e->passengers + group;
    const int64_t unit = is_driver ? 1 : 2 * e->seats[group];
    if (group_size(e, group) == 0) {
        if (!is_driver)
            amounts[passenger] += unit;
        return unit;
    }
    int32_t end = p->starts[p->groups];
    for (int32_t k = e->starts[group]; k < e->starts[group + 1]; k++) {
        p->members[end++] = e->members[k];
        amounts[e->members[k]] += unit;
    }
    if (!is_driver)
        amounts[passenger] -= unit;
    amounts[p->variables + p->groups] = is_driver ? -1 : 2 * unit;
    p->passenger[p->groups] = passenger;
    p->starts[++p->groups] = end;
    return unit * group_size(e, group);
}

/* False where memory ran out. */
static bool set_paper_groups(struct problem *p, const struct encoding *e) {
    struct sort_key *keys = malloc(((size_t)e->groups + 1) * sizeof *keys);
    int64_t *amounts = calloc((size_t)p->clashes.count + 1, sizeof *amounts);
    const bool enough = keys && amounts;
    if (enough) {
        for (int32_t g = 0; g < e->groups; g++)
            keys[g] = (struct sort_key){g >= e->passengers, group_size(e, g), g};
        qsort(keys, (size_t)e->groups, sizeof *keys, compare_keys);
        int64_t most = 0;
        for (int32_t k = 0; k < e->groups; k++)
            most += add_paper_group(p, e, keys[k].group, amounts);
        p->clashes.count = p->variables + p->groups;
        for (int32_t n = 0; n < p->clashes.count; n++) {
            set_amount(&p->clashes, n, amounts[n]);
            p->paired_clashes[2 * (size_t)n] = (uint16_t)amounts[n];
            p->paired_clashes[2 * (size_t)n + 1] = (uint16_t)amounts[n];
        }
        if (most > UINT16_MAX)
            p->paired_clashes = NULL;
    }
    free(keys);
    free(amounts);
    return enough;
}

struct problem *problem_new(const struct encoding *e) {
    struct problem p = {.repair = e->repair, .variables = e->variables, .people = e->people};
    p.savings.count = e->variables;
    if (e->repair) { /* the variables; the bids that win; the people who are busy */
        p.savings.first = padded(e->variables);
        p.features = 2 * padded(e->variables) + padded(e->people);
    } else { /* the variables, and straight after them the groups; the trust violations */
        p.clashes.count = e->variables + e->groups;
        p.distrust.first = padded(p.clashes.count);
        p.distrust.count = e->trust_violations;
        p.features = p.distrust.first + padded(p.distrust.count);
    }
    struct arena arena = {0};
    lay_out(&p, e, &arena);
    if (!open_arena(&arena))
        return NULL;
    lay_out(&p, e, &arena);

    for (int32_t n = 0; n < e->variables; n++)
        set_amount(&p.savings, n, e->values[n]);
    for (int32_t k = 0; k < p.distrust.count; k++)
        set_amount(&p.distrust, k, e->shortfalls[k]);
    for (size_t k = 0; k < 3 * (size_t)p.distrust.count; k++)
        p.trust_variables[k] = e->trust_variables[k];
    if (!(e->repair ? set_repair_groups(&p, e) : set_paper_groups(&p, e))) {
        free(arena.block);
        return NULL;
    }
    return memcpy(arena.block, &p, sizeof p);
}
