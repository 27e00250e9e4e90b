/* What searches need of scoring.c. */
#pragma once

#include "arrays.h"

#include "../search/search.h"

/* Raises, and gives NULL, where this processor cannot run it. */
const struct kernel *find_kernel(const char *name);

/* What a search needs of a compiled problem. Raises where the object is none. */
struct space compiled_space(PyObject *capsule, const struct kernel *);

/* A capsule that frees `owned` when it goes. Raises MemoryError where `owned` is NULL. */
PyObject *wrap(void *owned, const char *name);
