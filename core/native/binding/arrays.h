/* Checked passage of arrays between Python and C.
 *
 * Once a check has raised, the later ones do nothing and give false. So a function states all its
 * checks in a row, and then asks `failed()` once. */
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>
#include <stdint.h>

#include "../list.h"

enum kind { BOOLS, INT32S, INT64S, DOUBLES };

struct array {
    const char *name;
    const void *items;
    int32_t rows;
};

/* The buffers that one call holds. */
struct loans {
    Py_buffer buffer[8];
    int count;
};

#define VECTOR (-1) /* as `columns`: the array has one dimension */

struct array borrow(struct loans *, PyObject *, const char *name, enum kind, Py_ssize_t columns);
void give_back(struct loans *);

bool failed(void);
bool require(bool holds, const char *message);
void require_memory(bool enough);
bool require_rows(struct array, int64_t rows);
bool require_indices(struct array, int64_t columns, int64_t limit);
bool require_amounts(struct array, int64_t least, int64_t most);
/* `starts` rises from 0 to `total`, and so has one entry at least. */
bool require_starts(struct array starts, int64_t total);

/* Zeroed bytes for a result, with their address. NULL where a check has failed. */
PyObject *new_bytes(size_t size, void *address);
/* The list as bytes; the list is freed. */
PyObject *list_bytes(struct list *);
/* A tuple that takes over `count` references, or NULL if one of them is NULL. */
PyObject *new_tuple(Py_ssize_t count, PyObject **items);
#define TUPLE(...)                                                                                 \
    new_tuple(sizeof((PyObject *[]){__VA_ARGS__}) / sizeof(PyObject *), (PyObject *[]){__VA_ARGS__})

extern PyMethodDef scoring_methods[], search_methods[], line_methods[], bid_methods[],
    packing_methods[], float_row_methods[];
/* Gives -1 where it has raised. */
int add_tally(PyObject *module);
