/* Python as the caller of a search: its signals, and a function that says when to stop. */
#pragma once

#include "arrays.h"

#include "../search/search.h"

struct python_caller {
    struct caller caller;  /* first, so that its address is that of the whole */
    PyObject *says_stop;   /* borrowed; None where only a signal's exception can stop the search */
    PyThreadState *thread; /* NULL while the search holds the GIL */
    double ask_at;
};

struct python_caller new_caller(PyObject *says_stop);
