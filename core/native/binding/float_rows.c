/* Making and freeing a float for each coordinate takes several times as long as a search does to
 * make the vector. So a float that nothing else holds is overwritten, which no Python code can see.
 * The stable ABI does not say where a float keeps its value, so we check that first. */
#include "float_rows.h"

static double *value_in(PyObject *number) { return (double *)(number + 1); }

/* Whether a float is nothing but an object's header, and then its value. */
static bool floats_are_plain(void) {
    PyObject *size = PyObject_GetAttrString((PyObject *)&PyFloat_Type, "__basicsize__");
    PyObject *sample = size ? PyFloat_FromDouble(0.1) : NULL;
    const bool are_plain = sample && PyLong_AsSize_t(size) == sizeof(PyObject) + sizeof(double) &&
                           *value_in(sample) == PyFloat_AsDouble(sample);
    Py_XDECREF(size);
    Py_XDECREF(sample);
    return are_plain;
}

const struct float_rows *open_float_rows(PyObject *capsule) {
    return PyCapsule_GetPointer(capsule, "float rows");
}

PyObject *fill_row(const struct float_rows *table, Py_ssize_t i, const double *values) {
    PyObject *row = i < table->count ? PyList_GetItem(table->rows, i) : NULL;
    if (!row || Py_REFCNT(row) > 1)
        return NULL;
    PyObject *const *floats = table->floats + i * table->columns;
    for (Py_ssize_t n = 0; n < table->columns; n++) {
        if (Py_REFCNT(floats[n]) > 1)
            return NULL;
        *value_in(floats[n]) = values[n];
    }
    return row;
}

static void free_float_rows(PyObject *capsule) {
    const struct float_rows *table = open_float_rows(capsule);
    Py_XDECREF(table->rows);
    free((void *)table);
}

static void make_rows(struct float_rows *table) {
    table->rows = PyList_New(table->count);
    for (Py_ssize_t i = 0; i < table->count && !failed(); i++) {
        PyObject **floats = table->floats + i * table->columns;
        for (Py_ssize_t n = 0; n < table->columns; n++)
            floats[n] = PyFloat_FromDouble(0.5);
        PyList_SetItem(table->rows, i, new_tuple(table->columns, floats));
    }
}

static PyObject *new_float_rows(PyObject *module, PyObject *args) {
    int count, columns;
    if (!PyArg_ParseTuple(args, "ii", &count, &columns) ||
        !require(count >= 0 && columns > 0 && (int64_t)count * columns < INT32_MAX,
                 "there can be no such rows"))
        return NULL;
    if (!floats_are_plain())
        count = 0; /* so that no vector fits */
    struct float_rows *table =
        calloc(1, sizeof *table + (size_t)count * (size_t)columns * sizeof *table->floats);
    require_memory(table != NULL);
    PyObject *capsule = failed() ? NULL : PyCapsule_New(table, "float rows", free_float_rows);
    if (!capsule) {
        free(table);
        return NULL;
    }
    table->count = count;
    table->columns = columns;
    make_rows(table);
    if (failed())
        Py_CLEAR(capsule);
    return capsule;
}

static PyObject *fill_float_rows(PyObject *module, PyObject *args) {
    PyObject *capsule, *array;
    if (!PyArg_ParseTuple(args, "OO", &capsule, &array))
        return NULL;
    const struct float_rows *table = open_float_rows(capsule);
    if (!table)
        return NULL;
    struct loans loans = {0};
    const struct array vectors = borrow(&loans, array, "vectors", DOUBLES, table->columns);
    const double *values = vectors.items;
    Py_ssize_t filled = 0;
    while (filled < vectors.rows && fill_row(table, filled, values + filled * table->columns))
        filled++;
    give_back(&loans);
    if (failed())
        return NULL;
    return filled == vectors.rows ? PyList_GetSlice(table->rows, 0, filled) : Py_NewRef(Py_None);
}

PyMethodDef float_row_methods[] = {
    {"new_float_rows", new_float_rows, METH_VARARGS, NULL},
    {"fill_float_rows", fill_float_rows, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
