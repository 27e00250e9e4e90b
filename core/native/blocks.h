/* Bit vectors in blocks, the form in which a fitness that is written in C scores them.
 *
 * A block has a word for each variable, and bit k of every word belongs to vector k. So one AND or
 * OR serves all of its vectors. In a set of them, likewise, bit k stands for vector k. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BLOCK 32  /* vectors in a block */
#define WIDEST 16 /* lanes, on any CPU path; arrays are aligned and padded to this */

#define FOR_EACH_IN(set, k)                                                                        \
    for (uint32_t rest = (set), k; rest && (k = (uint32_t)__builtin_ctz(rest), true);              \
         rest &= rest - 1)

/* Write the fitness of each wanted vector, and leave the others' as it is. With `to_beat`, a vector
 * that is less fit than its entry there may get any fitness that is less too. */
typedef void score_block(const void *problem, uint32_t *block, uint32_t wanted,
                         const int64_t *to_beat, int64_t *fitness);

/* A problem whose fitness is a whole number, computed in C. */
struct compiled {
    const void *problem;
    score_block *score;
    int32_t block_words; /* the variables' words, and after them the room that `score` needs */
};
