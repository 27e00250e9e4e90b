/* A case in one encoding, laid out for scoring bit vectors. Money is in millionths. */
#pragma once

#include "../blocks.h"

#define MILLION 1000000

/* An amount is held in two limbs, so that 32 of them add up in a 32-bit lane without overflow. */
#define LIMB_BITS 26
#define MAX_AMOUNT ((INT64_C(1) << (2 * LIMB_BITS - 1)) - 1)

/* A case as Python gives it. Group g holds members[starts[g]] up to members[starts[g + 1]].
 *
 * In the paper's encoding the variables are the bids, then the passengers. Each passenger has a
 * group of the bids that carry them, and each further group holds the bids of one driver. A lack of
 * trust counts its shortfall when its three variables (a bid, two riders) are all set.
 *
 * In the repair encoding the variables are the trusted bids, best first, and each has a group of
 * the people whom it takes. */
struct encoding {
    bool repair;
    int32_t variables, groups, passengers, people, trust_violations;
    const int64_t *values, *shortfalls;
    const int32_t *starts, *members, *seats;
    const int32_t *trust_variables; /* three for each violation */
};

/* A sum of `count` neighbouring features, each times its amount. See fitness_kernel.c. */
struct weighted_sum {
    int32_t first, count;
    bool has_high_limbs;
    int32_t *low, *high;
};

#define NO_PASSENGER (-1)
#define PEOPLE_A_STEP 2

/* The same, as fitness_kernel.c needs it. Its groups are the encoding's, with these changes.
 *
 * Paper: empty groups are left out, and the rest are sorted by kind and size, so that the processor
 * can predict the loop over their members.
 *
 * Repair: a person in only one bid stands in no other's way, and is left out. A group repeats its
 * last person until its size is a multiple of PEOPLE_A_STEP. */
struct problem {
    bool repair;
    int32_t variables, groups, people;
    int32_t features; /* with room for whatever else scoring needs */
    int32_t *starts, *members;
    int32_t *passenger; /* each group's variable, or NO_PASSENGER for a driver's */
    int32_t *trust_variables;
    struct weighted_sum savings, clashes, distrust;
    /* The clashes' amounts modulo 2^16, each twice. NULL where a count could exceed that. */
    uint16_t *paired_clashes;
};

/* NULL where memory ran out. Release with free(). */
struct problem *problem_new(const struct encoding *);
