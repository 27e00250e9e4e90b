/* Rows of Python floats that are filled again and again, for a library that reads those fastest. */
#pragma once

#include "arrays.h"

struct float_rows {
    PyObject *rows; /* a list of tuples */
    Py_ssize_t count, columns;
    PyObject *floats[]; /* borrowed from the tuples, row by row */
};

/* Raises, and gives NULL, unless it is a capsule from `new_float_rows`. */
const struct float_rows *open_float_rows(PyObject *capsule);

/* Give row i these values, and lend its tuple. NULL, with nothing raised, where there is no such
 * row, or where something else still holds it or one of its floats. */
PyObject *fill_row(const struct float_rows *, Py_ssize_t i, const double *values);
