#include "fitness.h"

#include "../arena.h"

score_block avx512_score_rides, avx2_score_rides, baseline_score_rides;

static score_block *score_on(const char *cpu_path) {
#ifdef X86_KERNELS
    if (strcmp(cpu_path, "avx512") == 0)
        return avx512_score_rides;
    if (strcmp(cpu_path, "avx2") == 0)
        return avx2_score_rides;
#endif
    return baseline_score_rides;
}

struct compiled compiled_rides(const struct problem *p, const char *cpu_path) {
    return (struct compiled){p, score_on(cpu_path), p->features};
}

bool evaluate(const struct problem *p, const char *cpu_path, size_t count, const uint8_t *vectors,
              int64_t *fitness, uint8_t *solutions) {
    const size_t variables = (size_t)p->variables;
    const size_t bytes = ((size_t)p->features + WIDEST) * sizeof(uint32_t);
    score_block *const score = score_on(cpu_path);
    struct arena arena = {.used = bytes};
    if (!open_arena(&arena))
        return false;
    uint32_t *block = carve(&arena, bytes);
    const uint32_t *solved = block + p->savings.first;
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t used = count - first < BLOCK ? count - first : BLOCK;
        memset(block, 0, variables * sizeof *block);
        for (size_t k = 0; k < used; k++)
            for (size_t n = 0; n < variables; n++)
                block[n] |= (uint32_t)(vectors[(first + k) * variables + n] != 0) << k;
        score(p, block, UINT32_MAX >> (BLOCK - used), NULL, fitness + first);
        for (size_t k = 0; k < used; k++)
            for (size_t n = 0; n < variables; n++)
                solutions[(first + k) * variables + n] = solved[n] >> k & 1;
    }
    free(arena.block);
    return true;
}
