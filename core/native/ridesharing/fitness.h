/* A case's fitness, as the searches and Python ask for it. fitness_kernel.c computes it. */
#pragma once

#include "problem.h"

/* The problem as a search takes it, on a CPU path that this processor can run. */
struct compiled compiled_rides(const struct problem *, const char *cpu_path);

/* Score `count` vectors of one byte a variable, and write the solution that each stands for. False
 * where memory ran out. */
bool evaluate(const struct problem *, const char *cpu_path, size_t count, const uint8_t *vectors,
              int64_t *fitness, uint8_t *solutions);
