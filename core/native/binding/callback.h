/* A fitness function in Python, as the kernel calls it. */
#pragma once

#include "arrays.h"

#include "../search/search.h"

/* The fields from `call` to `bounds` are those of Callback, in algorithms/evolution/native.py. The
 * objects among them are borrowed from that tuple. */
struct python_callback {
    struct callback callback; /* first, so that its address is that of the whole */
    PyObject *call;
    double sign, largest;
    PyObject *to_fitness, *empty, *dtype;
    int size;
    PyObject *bounds;
    PyObject *batch; /* owned, between new_batch and evaluate */
};

/* Raises, and gives false, unless the tuple is a Callback. */
bool read_callback(PyObject *tuple, struct python_callback *);
